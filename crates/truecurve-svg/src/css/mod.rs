//! The syntax of CSS: values, selectors and style sheets. Which properties there are is `style`'s business.

mod calc;
mod color;
mod conditions;
mod declaration;
mod index;
mod input;
mod length;
mod number;
mod rules;
pub(crate) mod selector;
mod sheet;
mod units;
mod value;

pub(crate) use color::{ColorValue, MixMethod};
pub(crate) use conditions::Environment;
pub(crate) use declaration::{Declaration, declarations};
pub(crate) use index::{Match, RuleIndex};
pub(crate) use input::{Input, Token};
pub(crate) use length::{Angle, Length, NonNegative, Percentage, Time};
pub(crate) use number::leading_number;
pub(crate) use sheet::{FontFace, Keyframe, Origin, Rule, Sheet};
pub(crate) use value::{CommaList, Context, FontShares, OrAuto, OrNone, Url, Value, keywords};

//! What the table of properties expands to.

use crate::css::Input;
use std::borrow::Cow;

/// The longhands that a shorthand sets, each with the text of its value.
pub(crate) type Longhands<'a> = Vec<(&'static str, Cow<'a, str>)>;

/// A name that sets several properties. Those that `expand` leaves out get their initial values.
pub(super) struct Shorthand {
    pub name: &'static str,
    /// With spaces between them.
    pub longhands: &'static str,
    /// Gives `None` if the value is invalid. So it is if any input is left over.
    pub expand: for<'a> fn(&mut Input<'a>) -> Option<Longhands<'a>>,
}

/// Declares groups of properties. A group is shared between elements until one of its properties is set.
macro_rules! properties {
    ($($kind:ident $group:ident: $Group:ident {
        $($place:ident $name:literal $(| $alias:literal)* $field:ident: $Type:ty = $initial:expr;)+
    })+) => {
        $(
            #[derive(Debug, Clone)]
            pub(super) struct $Group {
                $(pub $field: $Type),+
            }
        )+

        #[derive(Debug, Clone)]
        pub(super) struct Groups {
            $(pub $group: std::sync::Arc<$Group>),+
        }

        /// A longhand.
        #[allow(non_camel_case_types, reason = "each is named as its method of `Style` is")]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum Property {
            $($($field),+),+
        }

        impl Property {
            pub const ALL: &[Self] = &[$($(Self::$field),+),+];

            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($($name $(| $alias)* => Some(Self::$field),)+)+
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                [$($($name),+),+][self as usize]
            }

            pub fn is_inherited(self) -> bool {
                [$($({ let _ = $name; properties!(@$kind) }),+),+][self as usize]
            }

            /// Whether an SVG element can also have it as an attribute.
            pub fn is_attribute(self) -> bool {
                [$($(properties!(@$place)),+),+][self as usize]
            }
        }

        impl Groups {
            pub fn initial() -> Self {
                Self { $($group: $Group { $($field: $initial),+ }.into()),+ }
            }

            /// What a child starts from.
            pub fn for_child(&self, initial: &Self) -> Self {
                Self { $($group: if properties!(@$kind) { &self.$group } else { &initial.$group }.clone()),+ }
            }

            pub fn copy(&mut self, property: Property, from: &Self) {
                match property {
                    $($(Property::$field => unshare(&mut self.$group).$field.clone_from(&from.$group.$field),)+)+
                }
            }

            /// Changes nothing, and gives `None`, if the value is invalid.
            pub fn set(&mut self, property: Property, text: &str, context: &Context, parent: &Self) -> Option<()> {
                match property {
                    $($(Property::$field => {
                        let value = read(text, context, &parent.$group.$field)?;
                        unshare(&mut self.$group).$field = value;
                    })+)+
                }
                Some(())
            }
        }

        #[allow(dead_code, reason = "the cascade reads some properties before there is a `Style`")]
        impl super::Style {
            $($(
                pub fn $field(&self) -> &$Type {
                    &self.0.groups.$group.$field
                }
            )+)+
        }

        // These two are kept out of line, or they would be compiled again for every property.
        #[inline(never)]
        fn unshare<T: Clone>(group: &mut std::sync::Arc<T>) -> &mut T {
            std::sync::Arc::make_mut(group)
        }

        #[inline(never)]
        fn read<T: $crate::css::Value>(text: &str, context: &Context, parents: &T) -> Option<T> {
            Some($crate::css::Input::new(text).parse_all::<T>(context)?.relative_to(parents))
        }
    };
    (@inherited) => { true };
    (@reset) => { false };
    (@attribute) => { true };
    (@css) => { false };
}
pub(super) use properties;

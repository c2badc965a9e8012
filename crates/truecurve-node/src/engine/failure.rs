//! Why a request failed, in the words that JavaScript throws.

use serde::Serialize;
use truecurve_svg::Error;

/// It becomes an exception, with these properties.
#[derive(Serialize)]
pub struct Failure {
    message: String,
    /// The limit that was passed, by its name among the options.
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), limit: None }
    }

    pub fn internal(cause: &str) -> Self {
        Self::new(format!("truecurve has a fault, which is worth reporting: {cause}"))
    }

    pub fn out_of_memory(bytes: usize) -> Self {
        Self::new(format!("a result of {bytes} bytes does not fit in memory"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit { name, max, .. } => {
                let name = camel_case(name);
                let message =
                    format!("the limit `{name}` of {max} is exceeded; raise it in the option `limits`");
                Self { message, limit: Some(name) }
            }
            Error::Draw(truecurve::Error::DeadlinePassed) => Self {
                message: "drawing took longer than the option `timeout` allows".into(),
                limit: Some("timeout".into()),
            },
            Error::Empty => Self::new("the SVG is empty"),
            Error::Syntax { .. } => Self::new(format!("the SVG is not well-formed: {error}")),
            error => Self::new(error.to_string()),
        }
    }
}

impl From<truecurve::Error> for Failure {
    fn from(error: truecurve::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<truecurve_text::Error> for Failure {
    fn from(error: truecurve_text::Error) -> Self {
        Error::from(error).into()
    }
}

/// The name in JavaScript of what Rust calls `snake_case`.
fn camel_case(snake_case: &str) -> String {
    let mut words = snake_case.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |name, word| name + &word[..1].to_ascii_uppercase() + &word[1..])
}

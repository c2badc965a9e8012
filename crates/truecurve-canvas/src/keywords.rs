//! Enums whose variants have names in JavaScript.

/// Declares such an enum. The first variant is the default.
macro_rules! keywords {
    (
        $(#[$meta:meta])* $visibility:vis $name:ident {
            $(#[$first_doc:meta])* $first:ident = $first_word:literal
            $(, $(#[$doc:meta])* $variant:ident = $word:literal)* $(,)?
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        $visibility enum $name {
            $(#[$first_doc])* #[default] $first,
            $($(#[$doc])* $variant),*
        }

        #[allow(dead_code, reason = "not every enum is both read and written")]
        impl $name {
            /// The variants. A tape gives one by its place here.
            pub const ALL: &[Self] = &[Self::$first, $(Self::$variant),*];

            /// Its name in JavaScript.
            pub fn name(self) -> &'static str {
                [$first_word, $($word),*][self as usize]
            }

            /// The variant with exactly this name.
            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == name)
            }
        }
    };
}
pub(crate) use keywords;

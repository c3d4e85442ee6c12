//! How names and comparisons are written in an action system.

use std::borrow::Cow;
use std::fmt::Write;

use crate::ast::Comparison;

/// `name` as a Prolog atom, in quotes if it needs them.
pub fn atom(name: &str) -> Cow<'_, str> {
    let plain = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '_');
    if plain {
        return name.into();
    }
    let mut quoted = String::from('\'');
    for character in name.chars() {
        match character {
            '\'' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => {
                // Writing to a string cannot fail.
                let _ = write!(quoted, "\\x{:x}\\", u32::from(character));
            }
            _ => quoted.push(character),
        }
    }
    quoted.push('\'');
    quoted.into()
}

impl Comparison {
    /// How the comparison is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Eq => "#=",
            Self::Ne => r"#\=",
            Self::Lt => "#<",
            Self::Le => "#=<",
            Self::Gt => "#>",
            Self::Ge => "#>=",
        }
    }
}

//! The standard library has no type for regular expressions.

use std::fmt;

use super::{Fields, FromWire, Result, ToWire, Wire};

pub const REGEXP_MARK: &str = "regexp";

/// A regular expression in JavaScript's syntax. The server checks it when it is passed to a call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegExp {
    /// The pattern, without slashes around it.
    pub source: String,
    /// Letters such as `i` and `g`.
    pub flags: String,
}

impl RegExp {
    /// What JavaScript writes as `/source/flags`.
    pub fn new(source: impl Into<String>, flags: impl Into<String>) -> Self {
        Self {
            source: source.into(),
            flags: flags.into(),
        }
    }
}

impl fmt::Display for RegExp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "/{}/{}", self.source, self.flags)
    }
}

impl ToWire for RegExp {
    fn to_wire(&self) -> Wire {
        let fields = Fields::default()
            .with("source", &self.source)
            .with("flags", &self.flags);
        Wire::Object(fields).marked(REGEXP_MARK)
    }
}

impl FromWire for RegExp {
    fn from_wire(wire: Wire) -> Result<Self> {
        let mut fields = Fields::from_wire(wire.unmarked())?;
        Ok(Self {
            source: fields.take("source")?,
            flags: fields.take("flags")?,
        })
    }
}

//! The form that every value takes between its Rust type and JSON.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bytes::Bytes;
use super::callback::Closure;
use super::{CancellationToken, Error, ErrorCode, Handle, Result};

/// It owns the handles and tokens in it, so none is released while a frame still needs it, and all
/// are released even if the value is never decoded.
#[derive(Clone)]
pub enum Wire {
    Null,
    Bool(bool),
    Int(i64),
    Number(f64),
    String(String),
    Array(Vec<Wire>),
    Object(Fields),
    Handle(Handle),
    Closure(Closure),
    Token(CancellationToken),
    Bytes(Bytes),
    Error(Error),
    /// What cannot be sent. The call fails with this error.
    Refused(Error),
    /// A value with the id of its type.
    Marked(String, Box<Wire>),
}

pub trait ToWire {
    fn to_wire(&self) -> Wire;
}

pub trait FromWire: Sized {
    fn from_wire(wire: Wire) -> Result<Self>;
}

impl PartialEq for Wire {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Int(a), Self::Number(b)) | (Self::Number(b), Self::Int(a)) => *a as f64 == *b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Array(a), Self::Array(b)) => a == b,
            (Self::Object(a), Self::Object(b)) => a == b,
            (Self::Handle(a), Self::Handle(b)) => a == b,
            (Self::Closure(a), Self::Closure(b)) => Arc::ptr_eq(a, b),
            (Self::Token(a), Self::Token(b)) => a == b,
            (Self::Bytes(a), Self::Bytes(b)) => a == b,
            (Self::Error(a), Self::Error(b)) => a == b,
            (Self::Marked(_, a), b) | (b, Self::Marked(_, a)) => **a == *b,
            _ => false,
        }
    }
}

impl Wire {
    pub fn array(items: impl IntoIterator<Item: ToWire>) -> Self {
        Self::Array(items.into_iter().map(|item| item.to_wire()).collect())
    }

    /// What is marked already, as a date is, stays marked once.
    pub fn marked(self, type_id: &str) -> Self {
        match self {
            Self::Marked(..) => self,
            _ => Self::Marked(type_id.to_owned(), Box::new(self)),
        }
    }

    pub fn unmarked(self) -> Self {
        match self {
            Self::Marked(_, value) => *value,
            _ => self,
        }
    }

    pub fn mismatch(&self, expected: &str) -> Error {
        let actual = match self {
            Self::Null => "no value",
            Self::Bool(_) => "a boolean",
            Self::Int(_) | Self::Number(_) => "a number",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Object(_) => "an object",
            Self::Handle(handle) => handle.type_name(),
            Self::Closure(_) => "a callback",
            Self::Token(_) => "a cancellation token",
            Self::Bytes(_) => "bytes",
            Self::Error(_) | Self::Refused(_) => "an error",
            Self::Marked(type_id, _) => type_id,
        };
        unexpected(expected, actual)
    }
}

pub fn unexpected(expected: &str, actual: &str) -> Error {
    let advice = "If the library has changed, generate the SDK again.";
    let message = format!("Expected {expected}, but got {actual}. {advice}");
    Error::new(ErrorCode::TypeMismatch, message)
}

/// The fields of a DTO, the entries of a record, or a callback's arguments.
#[derive(Clone, Default, PartialEq)]
pub struct Fields(pub(super) BTreeMap<String, Wire>);

impl Fields {
    pub fn with(mut self, key: &str, value: &impl ToWire) -> Self {
        self.0.insert(key.to_owned(), value.to_wire());
        self
    }

    pub fn with_optional(self, key: &str, value: &Option<impl ToWire>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    pub fn take<T: FromWire>(&mut self, key: &str) -> Result<T> {
        T::from_wire(self.0.remove(key).unwrap_or(Wire::Null))
    }

    pub fn take_optional<T: FromWire>(&mut self, key: &str) -> Result<Option<T>> {
        self.0.remove(key).map(T::from_wire).transpose()
    }
}

impl ToWire for Fields {
    fn to_wire(&self) -> Wire {
        Wire::Object(self.clone())
    }
}

impl FromWire for Fields {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Object(fields) => Ok(fields),
            other => Err(other.mismatch("an object")),
        }
    }
}

//! The library's `unknown`.

use std::collections::BTreeMap;
use std::time::SystemTime;

use serde_json::Value as Json;

use super::time::DATE_MARK;
use super::url::URL_MARK;
use super::{FromWire, Handle, HandleType, Result, ToWire, Url, Wire};

/// Past this, an `f64` no longer holds every whole number.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// Any JSON, which may also hold handles, dates and URLs.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum AnyValue {
    /// `null` or `undefined`.
    #[default]
    Null,
    /// A boolean.
    Bool(bool),
    /// A number.
    Number(f64),
    /// A string.
    String(String),
    /// An array.
    Array(Vec<AnyValue>),
    /// A plain object.
    Object(BTreeMap<String, AnyValue>),
    /// One of the library's objects.
    Handle(Handle),
    /// A date.
    Date(SystemTime),
    /// A URL.
    Url(Url),
}

impl AnyValue {
    /// The value as plain JSON, with dates and URLs as text. `None` if it holds a handle, or a
    /// number that JSON cannot.
    pub fn to_json(&self) -> Option<Json> {
        match self {
            Self::Null => Some(Json::Null),
            Self::Bool(value) => Some((*value).into()),
            Self::Number(value) if value.fract() == 0.0 && value.abs() <= MAX_SAFE_INTEGER => {
                Some((*value as i64).into())
            }
            Self::Number(value) => serde_json::Number::from_f64(*value).map(Json::Number),
            Self::Array(items) => items.iter().map(Self::to_json).collect(),
            Self::Object(entries) => entries
                .iter()
                .map(|(key, value)| Some((key, value.to_json()?)))
                .collect(),
            Self::String(_) | Self::Date(_) | Self::Url(_) => {
                String::from_wire(self.to_wire().unmarked())
                    .ok()
                    .map(Json::String)
            }
            Self::Handle(_) => None,
        }
    }
}

impl From<Json> for AnyValue {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(value) => Self::Bool(value),
            Json::Number(value) => Self::Number(number_of(&value)),
            Json::String(text) => Self::String(text),
            Json::Array(items) => items.into(),
            Json::Object(entries) => {
                let entries = entries.into_iter().map(|(key, value)| (key, value.into()));
                Self::Object(entries.collect())
            }
        }
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for AnyValue {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from! {
    bool => Bool,
    f64 => Number,
    i32 => Number,
    u32 => Number,
    &str => String,
    String => String,
    BTreeMap<String, AnyValue> => Object,
    Handle => Handle,
    SystemTime => Date,
    Url => Url,
}

/// A number that an `f64` would round becomes NaN, which no call accepts.
impl From<i64> for AnyValue {
    fn from(value: i64) -> Self {
        Self::Number(exactly(value.into()))
    }
}

fn exactly(whole: i128) -> f64 {
    let rounded = whole as f64;
    if rounded as i128 == whole {
        rounded
    } else {
        f64::NAN
    }
}

fn number_of(number: &serde_json::Number) -> f64 {
    let signed = number.as_i64().map(i128::from);
    let whole = signed.or(number.as_u64().map(i128::from));
    whole.map(exactly).or(number.as_f64()).unwrap_or(f64::NAN)
}

impl<T: Into<AnyValue>> From<Vec<T>> for AnyValue {
    fn from(items: Vec<T>) -> Self {
        Self::Array(items.into_iter().map(T::into).collect())
    }
}

impl<T: HandleType> From<&T> for AnyValue {
    fn from(object: &T) -> Self {
        Self::Handle(object.as_handle().clone())
    }
}

impl ToWire for AnyValue {
    fn to_wire(&self) -> Wire {
        match self {
            Self::Null => Wire::Null,
            Self::Bool(value) => value.to_wire(),
            Self::Number(value) => value.to_wire(),
            Self::String(text) => text.to_wire(),
            Self::Array(items) => items.to_wire(),
            Self::Object(entries) => entries.to_wire(),
            Self::Handle(handle) => handle.to_wire(),
            Self::Date(date) => date.to_wire(),
            Self::Url(url) => url.to_wire(),
        }
    }
}

impl FromWire for AnyValue {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Null => Ok(Self::Null),
            Wire::Bool(value) => Ok(Self::Bool(value)),
            Wire::String(text) => Ok(Self::String(text)),
            Wire::Handle(handle) => Ok(Self::Handle(handle)),
            Wire::Int(_) | Wire::Number(_) => f64::from_wire(wire).map(Self::Number),
            Wire::Array(_) => Vec::from_wire(wire).map(Self::Array),
            Wire::Object(_) => BTreeMap::from_wire(wire).map(Self::Object),
            Wire::Marked(mark, date) if mark == DATE_MARK => {
                SystemTime::from_wire(*date).map(Self::Date)
            }
            Wire::Marked(mark, url) if mark == URL_MARK => Url::from_wire(*url).map(Self::Url),
            other => Err(other.mismatch("data or a handle")),
        }
    }
}

//! The library's `unknown`.
//!
//! Its later variants are behind the feature `extended-values`, because a program that was written
//! without them may match on all the others.

use std::collections::BTreeMap;
use std::time::SystemTime;

use serde_json::Value as Json;

use super::bigint::BIGINT_MARK;
use super::bytes::BYTES_MARK;
use super::regexp::REGEXP_MARK;
use super::thrown::ERROR_MARK;
use super::time::DATE_MARK;
use super::url::URL_MARK;
use super::{
    BigInt, Error, ErrorCode, FromWire, Handle, HandleType, RegExp, Result, ToWire, Url, Wire,
};

/// Past this, an `f64` no longer holds every whole number.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;
/// The bits of a NaN that stands for a whole number which an `f64` would round. It is never sent.
const ROUNDED: u64 = 0x7ff8_0000_0bad_0bad;

const SET_MARK: &str = "Set<any>";
const MAP_MARK: &str = "Map<any,any>";

/// Any JSON, which may also hold handles, dates, URLs and the like.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "extended-values", non_exhaustive)]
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
    /// A `bigint`.
    #[cfg(feature = "extended-values")]
    BigInt(BigInt),
    /// Bytes.
    #[cfg(feature = "extended-values")]
    Bytes(Vec<u8>),
    /// A regular expression.
    #[cfg(feature = "extended-values")]
    RegExp(RegExp),
    /// An error.
    #[cfg(feature = "extended-values")]
    Error(Error),
    /// A `Set`.
    #[cfg(feature = "extended-values")]
    Set(Vec<AnyValue>),
    /// A `Map` with a key that is not text.
    #[cfg(feature = "extended-values")]
    Map(Vec<(AnyValue, AnyValue)>),
}

impl AnyValue {
    /// The value as plain JSON, with dates and URLs as text. `None` if it holds anything else
    /// that JSON lacks.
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
            _ => None,
        }
    }
}

impl From<Json> for AnyValue {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(value) => Self::Bool(value),
            Json::Number(value) => number_of(&value),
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

#[cfg(feature = "extended-values")]
value_from! {
    BigInt => BigInt,
    Vec<u8> => Bytes,
    RegExp => RegExp,
    Error => Error,
}

impl From<i64> for AnyValue {
    fn from(value: i64) -> Self {
        whole(value.into())
    }
}

/// Beyond 2^53 it is a `bigint`.
#[cfg(feature = "extended-values")]
fn whole(number: i128) -> AnyValue {
    match number as f64 {
        small if small.abs() <= MAX_SAFE_INTEGER => AnyValue::Number(small),
        _ => AnyValue::BigInt(number.into()),
    }
}

#[cfg(not(feature = "extended-values"))]
fn whole(number: i128) -> AnyValue {
    match number as f64 {
        exact if exact as i128 == number => AnyValue::Number(exact),
        _ => AnyValue::Number(f64::from_bits(ROUNDED)),
    }
}

fn rounded() -> Error {
    let message = "The library would round this whole number. Send it as a string, or turn on the SDK's feature 'extended-values'.";
    Error::new(ErrorCode::InvalidArgument, message)
}

fn number_of(number: &serde_json::Number) -> AnyValue {
    let signed = number.as_i64().map(i128::from);
    match signed.or(number.as_u64().map(i128::from)) {
        Some(number) => whole(number),
        None => AnyValue::Number(number.as_f64().unwrap_or(f64::NAN)),
    }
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
            Self::Number(value) if value.to_bits() == ROUNDED => Wire::Refused(rounded()),
            Self::Number(value) => value.to_wire(),
            Self::String(text) => text.to_wire(),
            Self::Array(items) => items.to_wire(),
            Self::Object(entries) => entries.to_wire(),
            Self::Handle(handle) => handle.to_wire(),
            Self::Date(date) => date.to_wire(),
            Self::Url(url) => url.to_wire(),
            #[cfg(feature = "extended-values")]
            Self::BigInt(number) => number.to_wire(),
            #[cfg(feature = "extended-values")]
            Self::Bytes(bytes) => bytes.to_wire(),
            #[cfg(feature = "extended-values")]
            Self::RegExp(pattern) => pattern.to_wire(),
            #[cfg(feature = "extended-values")]
            Self::Error(error) => error.to_wire(),
            #[cfg(feature = "extended-values")]
            Self::Set(items) => items.to_wire().marked(SET_MARK),
            #[cfg(feature = "extended-values")]
            Self::Map(entries) => entries.to_wire().marked(MAP_MARK),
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
            Wire::Marked(mark, value) => match mark.as_str() {
                DATE_MARK => SystemTime::from_wire(*value).map(Self::Date),
                URL_MARK => Url::from_wire(*value).map(Self::Url),
                BIGINT_MARK | REGEXP_MARK | ERROR_MARK | SET_MARK | MAP_MARK => {
                    extended(&mark, *value)
                }
                _ => Self::from_wire(*value),
            },
            Wire::Bytes(_) => extended(BYTES_MARK, wire),
            Wire::Error(_) => extended(ERROR_MARK, wire),
            other => Err(other.mismatch("data or a handle")),
        }
    }
}

#[cfg(feature = "extended-values")]
fn extended(mark: &str, value: Wire) -> Result<AnyValue> {
    match mark {
        BIGINT_MARK => BigInt::from_wire(value).map(AnyValue::BigInt),
        BYTES_MARK => Vec::<u8>::from_wire(value).map(AnyValue::Bytes),
        REGEXP_MARK => RegExp::from_wire(value).map(AnyValue::RegExp),
        SET_MARK => FromWire::from_wire(value).map(AnyValue::Set),
        MAP_MARK => FromWire::from_wire(value).map(AnyValue::Map),
        _ => Error::from_wire(value).map(AnyValue::Error),
    }
}

#[cfg(not(feature = "extended-values"))]
fn extended(mark: &str, _: Wire) -> Result<AnyValue> {
    let message = format!("An AnyValue holds a value of the type {mark} only with the SDK's feature 'extended-values'.");
    Err(Error::new(ErrorCode::TypeMismatch, message))
}

//! How the standard library's types travel.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

use super::{Fields, FromWire, Result, ToWire, Wire};

impl<T: ToWire + ?Sized> ToWire for &T {
    fn to_wire(&self) -> Wire {
        T::to_wire(self)
    }
}

impl ToWire for Wire {
    fn to_wire(&self) -> Wire {
        self.clone()
    }
}

impl FromWire for Wire {
    fn from_wire(wire: Wire) -> Result<Self> {
        Ok(wire)
    }
}

impl ToWire for () {
    fn to_wire(&self) -> Wire {
        Wire::Null
    }
}

impl FromWire for () {
    fn from_wire(_: Wire) -> Result<Self> {
        Ok(())
    }
}

impl ToWire for bool {
    fn to_wire(&self) -> Wire {
        Wire::Bool(*self)
    }
}

impl FromWire for bool {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Bool(value) => Ok(value),
            other => Err(other.mismatch("a boolean")),
        }
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl ToWire for $integer {
            fn to_wire(&self) -> Wire {
                // Only an expression takes a number too large for an `i64`, and makes text of it.
                i64::try_from(*self).map_or_else(|_| Wire::String(self.to_string()), Wire::Int)
            }
        }

        impl FromWire for $integer {
            fn from_wire(wire: Wire) -> Result<Self> {
                let value = match wire {
                    Wire::Int(value) => Self::try_from(value).ok(),
                    _ => None,
                };
                value.ok_or_else(|| wire.mismatch("a whole number"))
            }
        }
    )*};
}

integers!(i32, i64, u16, u32, u64, usize);

impl ToWire for f64 {
    fn to_wire(&self) -> Wire {
        Wire::Number(*self)
    }
}

impl FromWire for f64 {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire.unmarked() {
            Wire::Number(value) => Ok(value),
            Wire::Int(value) => Ok(value as f64),
            other => Err(other.mismatch("a number")),
        }
    }
}

impl ToWire for str {
    fn to_wire(&self) -> Wire {
        Wire::String(self.to_owned())
    }
}

impl ToWire for String {
    fn to_wire(&self) -> Wire {
        Wire::String(self.clone())
    }
}

impl FromWire for String {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::String(text) => Ok(text),
            other => Err(other.mismatch("a string")),
        }
    }
}

impl<T: ToWire> ToWire for Option<T> {
    fn to_wire(&self) -> Wire {
        self.as_ref().map_or(Wire::Null, T::to_wire)
    }
}

impl<T: FromWire> FromWire for Option<T> {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Null => Ok(None),
            other => T::from_wire(other).map(Some),
        }
    }
}

impl<T: ToWire> ToWire for Box<T> {
    fn to_wire(&self) -> Wire {
        T::to_wire(self)
    }
}

impl<T: FromWire> FromWire for Box<T> {
    fn from_wire(wire: Wire) -> Result<Self> {
        T::from_wire(wire).map(Box::new)
    }
}

impl<T: ToWire> ToWire for Vec<T> {
    fn to_wire(&self) -> Wire {
        Wire::array(self)
    }
}

impl<T: FromWire> FromWire for Vec<T> {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Array(items) => items.into_iter().map(T::from_wire).collect(),
            other => Err(other.mismatch("an array")),
        }
    }
}

impl<T: ToWire> ToWire for HashSet<T> {
    fn to_wire(&self) -> Wire {
        Wire::array(self)
    }
}

impl<T: FromWire + Eq + Hash> FromWire for HashSet<T> {
    fn from_wire(wire: Wire) -> Result<Self> {
        Vec::<T>::from_wire(wire).map(Self::from_iter)
    }
}

/// A read-only map, which travels as pairs.
impl<K: ToWire, V: ToWire> ToWire for HashMap<K, V> {
    fn to_wire(&self) -> Wire {
        Wire::array(self)
    }
}

impl<K: FromWire + Eq + Hash, V: FromWire> FromWire for HashMap<K, V> {
    fn from_wire(wire: Wire) -> Result<Self> {
        Vec::<(K, V)>::from_wire(wire).map(Self::from_iter)
    }
}

/// For the tuple of all these elements, and for each shorter one.
macro_rules! tuples {
    () => {};
    ($first:ident $($other:ident)*) => {
        impl<$first: ToWire, $($other: ToWire),*> ToWire for ($first, $($other,)*) {
            fn to_wire(&self) -> Wire {
                let ($first, $($other,)*) = self;
                Wire::Array(vec![$first.to_wire(), $($other.to_wire()),*])
            }
        }

        impl<$first: FromWire, $($other: FromWire),*> FromWire for ($first, $($other,)*) {
            fn from_wire(wire: Wire) -> Result<Self> {
                let mut items = Vec::<Wire>::from_wire(wire)?.into_iter();
                let mut next = || items.next().unwrap_or(Wire::Null);
                Ok(($first::from_wire(next())?, $($other::from_wire(next())?,)*))
            }
        }

        tuples!($($other)*);
    };
}

tuples!(A B C D E F G H I J K L);

/// Keys are strings, whole numbers or members of an enum. All travel as text.
impl<K: ToWire, V: ToWire> ToWire for BTreeMap<K, V> {
    fn to_wire(&self) -> Wire {
        let entries = self.iter().map(|(key, value)| {
            let text = match key.to_wire() {
                Wire::String(text) => text,
                Wire::Int(number) => number.to_string(),
                _ => unreachable!("the scanner allows no other type of key"),
            };
            (text, value.to_wire())
        });
        Wire::Object(Fields(entries.collect()))
    }
}

impl<K: FromWire + Ord, V: FromWire> FromWire for BTreeMap<K, V> {
    fn from_wire(wire: Wire) -> Result<Self> {
        let entries = Fields::from_wire(wire)?.0.into_iter();
        entries
            .map(|(key, value)| Ok((key_from_text(key)?, V::from_wire(value)?)))
            .collect()
    }
}

fn key_from_text<K: FromWire>(text: String) -> Result<K> {
    let number = text.parse();
    K::from_wire(Wire::String(text)).or_else(|error| match number {
        Ok(number) => K::from_wire(Wire::Int(number)),
        Err(_) => Err(error),
    })
}

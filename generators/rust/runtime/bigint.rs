//! The standard library has no type for whole numbers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::{Error, ErrorCode, FromWire, Result, ToWire, Wire};

pub const BIGINT_MARK: &str = "bigint";

/// A whole number of any size. It does no arithmetic: convert it to an integer, or through text to
/// the type of another crate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BigInt {
    /// Never set for zero.
    is_negative: bool,
    /// In decimal, without leading zeros.
    digits: String,
}

impl FromStr for BigInt {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.is_empty() || !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
            let message = format!("'{text}' is not a whole number in decimal.");
            return Err(Error::new(ErrorCode::InvalidArgument, message));
        }
        let digits = match unsigned.trim_start_matches('0') {
            "" => "0",
            digits => digits,
        };
        Ok(Self {
            is_negative: text.starts_with('-') && digits != "0",
            digits: digits.to_owned(),
        })
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad_integral(!self.is_negative, "", &self.digits)
    }
}

impl fmt::Debug for BigInt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Ord for BigInt {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_length = self.digits.len().cmp(&other.digits.len());
        let by_size = by_length.then_with(|| self.digits.cmp(&other.digits));
        match (self.is_negative, other.is_negative) {
            (false, false) => by_size,
            (true, true) => by_size.reverse(),
            (false, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
        }
    }
}

impl PartialOrd for BigInt {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<&BigInt> for BigInt {
    fn from(number: &BigInt) -> Self {
        number.clone()
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for BigInt {
            fn from(number: $integer) -> Self {
                let text = number.to_string();
                Self {
                    is_negative: text.starts_with('-'),
                    digits: text.trim_start_matches('-').to_owned(),
                }
            }
        }

        impl TryFrom<&BigInt> for $integer {
            type Error = Error;

            fn try_from(number: &BigInt) -> Result<Self> {
                number.to_string().parse().map_err(|_| {
                    let message = format!("{number} does not fit in {}.", stringify!($integer));
                    Error::new(ErrorCode::ArgumentOutOfRange, message)
                })
            }
        }

        impl TryFrom<BigInt> for $integer {
            type Error = Error;

            fn try_from(number: BigInt) -> Result<Self> {
                Self::try_from(&number)
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl ToWire for BigInt {
    fn to_wire(&self) -> Wire {
        Wire::String(self.to_string()).marked(BIGINT_MARK)
    }
}

impl FromWire for BigInt {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire.unmarked() {
            Wire::Int(number) => Ok(number.into()),
            Wire::String(text) => text.parse(),
            other => Err(other.mismatch("a bigint")),
        }
    }
}

//! The part of the SDK that is the same for every library.

mod bigint;
mod bytes;
mod call;
mod callback;
mod convert;
mod dict;
mod error;
mod expression;
mod framing;
mod handle;
mod incoming;
mod json;
mod launch;
mod list;
mod macros;
mod references;
mod regexp;
#[cfg_attr(windows, path = "pipe.rs")]
mod socket;
mod storage;
mod stream;
mod thrown;
mod time;
mod token;
mod transport;
mod url;
mod value;
mod wire;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use bigint::BigInt;
pub use call::{connect, disconnect, Call, Kept};
pub use callback::Function;
pub use dict::LiveDict;
pub use error::{Error, ErrorCode, Result};
pub use expression::{conditional_expression, text_expression, ExpressionPart};
pub use handle::{Handle, HandleType};
pub use list::LiveList;
pub(crate) use macros::{
    callback, displayed, dto, enumeration, error_class, handle, iterable, subtypes, travels,
    union_of, variant_from,
};
pub use regexp::RegExp;
pub use stream::{opened, AsyncStream, Stream};
pub use thrown::ErrorClass;
pub use token::{CancelOnDrop, CancellationToken};
pub use url::Url;
pub use value::AnyValue;
pub use wire::{Fields, FromWire, ToWire, Wire};

/// No lock here is held across a change that a panic could leave half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

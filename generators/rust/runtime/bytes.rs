//! Bytes. They are sent in a frame's attachment, and arrive there or as base64.

use std::mem::take;
use std::sync::Arc;

use serde_json::Value as Json;

use super::{FromWire, Result, ToWire, Wire};

pub const BYTES_MARK: &str = "bytes";

/// Shared, so that sending them takes no further copy.
pub type Bytes = Arc<Vec<u8>>;

impl ToWire for [u8] {
    fn to_wire(&self) -> Wire {
        Wire::Bytes(Arc::new(self.to_vec()))
    }
}

impl ToWire for Vec<u8> {
    fn to_wire(&self) -> Wire {
        self.as_slice().to_wire()
    }
}

impl FromWire for Vec<u8> {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire.unmarked() {
            Wire::Bytes(bytes) => Ok(Arc::unwrap_or_clone(bytes)),
            other => Err(other.mismatch("bytes")),
        }
    }
}

/// Reads base64, or `[offset, length]`. Parts do not overlap, so the whole can be moved.
pub fn decode(value: &Json, attachment: &mut Vec<u8>) -> Option<Vec<u8>> {
    if let Some(text) = value.as_str() {
        return from_base64(text);
    }
    let size = |index: usize| usize::try_from(value[index].as_u64()?).ok();
    match (size(0)?, size(1)?) {
        (0, length) if length == attachment.len() => Some(take(attachment)),
        (offset, length) => Some(attachment.get(offset..)?.get(..length)?.to_vec()),
    }
}

fn from_base64(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
    for group in text.trim_end_matches('=').as_bytes().chunks(4) {
        let mut bits = 0;
        for (index, digit) in group.iter().enumerate() {
            bits |= u32::from(base64_value(*digit)?) << (26 - 6 * index);
        }
        bytes.extend_from_slice(&bits.to_be_bytes()[..group.len() - 1]);
    }
    Some(bytes)
}

fn base64_value(digit: u8) -> Option<u8> {
    match digit {
        b'A'..=b'Z' => Some(digit - b'A'),
        b'a'..=b'z' => Some(digit - b'a' + 26),
        b'0'..=b'9' => Some(digit - b'0' + 52),
        b'+' => Some(62),
        b'/' => Some(63),
        _ => None,
    }
}

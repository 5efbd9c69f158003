//! Frames: headers, one JSON object, and perhaps an attachment of raw bytes.

use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Read, Write};

use serde_json::Value as Json;

use super::bytes::Bytes;

const MAX_HEADER_LINE: u64 = 1024;
/// The most memory that is set aside on a header's word alone.
const MAX_RESERVED: usize = 64 << 20;
/// The length of an escape such as `\ud800`.
const ESCAPE_LENGTH: usize = 6;

pub struct Frame {
    pub message: Json,
    pub attachment: Vec<u8>,
}

/// The headers and the JSON go in one buffer, so that they take one write.
pub fn write_frame(
    writer: &mut impl Write,
    pieces: &[&[u8]],
    attachment: &[Bytes],
) -> io::Result<()> {
    let length: usize = pieces.iter().map(|piece| piece.len()).sum();
    let mut frame = Vec::with_capacity(length + 64);
    write!(frame, "Content-Length: {length}\r\n")?;
    if !attachment.is_empty() {
        let length: usize = attachment.iter().map(|part| part.len()).sum();
        write!(frame, "Attachment-Length: {length}\r\n")?;
    }
    frame.extend_from_slice(b"\r\n");
    for piece in pieces {
        frame.extend_from_slice(piece);
    }
    if attachment.is_empty() {
        return writer.write_all(&frame);
    }
    let mut writer = BufWriter::new(writer);
    writer.write_all(&frame)?;
    attachment
        .iter()
        .try_for_each(|part| writer.write_all(part))?;
    writer.flush()
}

pub fn read_frame(reader: &mut BufReader<impl Read>) -> io::Result<Frame> {
    let (length, attachment_length) = read_lengths(reader)?;
    let body = read_bytes(reader, length)?;
    Ok(Frame {
        attachment: read_bytes(reader, attachment_length)?,
        message: parse(&body).or_else(|_| parse(&without_lone_surrogates(body)))?,
    })
}

fn read_bytes(reader: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length.min(MAX_RESERVED));
    if length > 0 && reader.take(length as u64).read_to_end(&mut bytes)? < length {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes)
}

/// Those of the JSON and of the attachment.
fn read_lengths(reader: &mut impl BufRead) -> io::Result<(usize, usize)> {
    let (mut length, mut attachment_length) = (None, Some(0));
    let mut line = String::new();
    loop {
        line.clear();
        if reader.take(MAX_HEADER_LINE).read_line(&mut line)? == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok();
            }
            Some((name, value)) if name.eq_ignore_ascii_case("Attachment-Length") => {
                attachment_length = value.trim().parse().ok();
            }
            Some(_) => {}
            None => {
                let lengths = length.zip(attachment_length);
                return lengths.ok_or_else(|| io::Error::other("a frame has no length"));
            }
        }
    }
}

fn parse(body: &[u8]) -> io::Result<Json> {
    let mut parser = serde_json::Deserializer::from_slice(body);
    // The server limits nesting itself, to more than serde_json would allow.
    parser.disable_recursion_limit();
    match parser.into_iter().next() {
        Some(parsed) => parsed.map_err(io::Error::other),
        None => Err(io::Error::other("a frame is empty")),
    }
}

/// A JavaScript string may hold half a character, and a Rust one cannot. Each becomes U+FFFD.
fn without_lone_surrogates(mut body: Vec<u8>) -> Vec<u8> {
    let mut at = 0;
    while at < body.len() {
        at += match (
            escaped_unit(&body, at),
            escaped_unit(&body, at + ESCAPE_LENGTH),
        ) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE_LENGTH,
            (Some(0xD800..=0xDFFF), _) => {
                body[at..at + ESCAPE_LENGTH].copy_from_slice(br"\ufffd");
                ESCAPE_LENGTH
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
    body
}

fn escaped_unit(body: &[u8], at: usize) -> Option<u16> {
    let digits = body.get(at..at + ESCAPE_LENGTH)?.strip_prefix(br"\u")?;
    u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
}

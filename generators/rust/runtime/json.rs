//! Between `Wire` and JSON, as docs/reference/protocol.md of polyhost lays it down.

use std::num::FpCategory;

use serde_json::{Map, Value as Json};

use super::bytes::{self, Bytes, BYTES_MARK};
use super::callback::Closure;
use super::handle::Referent;
use super::thrown::{Thrown, ERROR_MARK};
use super::{references, Error, Fields, Handle, Result, Wire};

const NUMBER_MARK: &str = "number";
const TOKEN_MARK: &str = "cancellationToken";
/// An object with one of these is wrapped in `$data`.
const RESERVED_KEYS: [&str; 5] = ["$handle", "$expr", "$as", "$data", "$error"];

#[derive(Default)]
pub struct Encoder {
    bytes: Vec<u8>,
    attachment: Vec<Bytes>,
    attachment_length: usize,
    callbacks: Vec<(String, Closure)>,
    errors: Vec<(String, Thrown)>,
}

impl Encoder {
    /// Writes the parameters of `invokeCapability`.
    pub fn call(&mut self, id: &str, arguments: &[(&str, Wire)]) -> Result<()> {
        self.raw("[").string(id).raw(",{");
        for (index, (name, value)) in arguments.iter().enumerate() {
            self.comma(index).string(name).raw(":");
            self.value(value)
                .map_err(|error| error.in_parameter(name))?;
        }
        self.raw("}]");
        Ok(())
    }

    pub fn value(&mut self, value: &Wire) -> Result<&mut Self> {
        Ok(match value {
            Wire::Null => self.raw("null"),
            Wire::Bool(value) => self.raw(if *value { "true" } else { "false" }),
            Wire::Int(value) => self.raw(&value.to_string()),
            Wire::Number(value) => self.number(*value),
            Wire::String(text) => self.string(text),
            Wire::Array(items) => self.array(items)?,
            Wire::Object(fields) if RESERVED_KEYS.iter().any(|key| fields.0.contains_key(*key)) => {
                self.raw(r#"{"$data":"#).object(fields)?.raw("}")
            }
            Wire::Object(fields) => self.object(fields)?,
            Wire::Handle(handle) => match handle.referent() {
                Referent::Object { id, .. } => self.raw(r#"{"$handle":"#).string(id).raw("}"),
                Referent::Expression(fields) => self.raw(r#"{"$expr":"#).object(fields)?.raw("}"),
            },
            Wire::Closure(closure) => {
                let id = references::new_callback_id();
                self.callbacks.push((id.clone(), closure.clone()));
                self.string(&id)
            }
            Wire::Token(token) => self.string(token.id_to_send()),
            Wire::Bytes(bytes) => self.attach(bytes),
            Wire::Error(error) => self.mark(ERROR_MARK).description(error)?.raw("}"),
            Wire::Refused(error) => return Err(error.clone()),
            // A value is marked once.
            Wire::Marked(type_id, value) => match &**value {
                Wire::Number(number) => match special_name(*number) {
                    Some(_) => self.number(*number),
                    None => self.mark(type_id).number(*number).raw("}"),
                },
                Wire::Bytes(bytes) => self.attach(bytes),
                Wire::Error(error) => self.mark(type_id).description(error)?.raw("}"),
                other => self.mark(type_id).value(other)?.raw("}"),
            },
        })
    }

    pub fn description(&mut self, error: &Error) -> Result<&mut Self> {
        let thrown = error.to_thrown();
        let mut description = thrown.describe();
        if thrown.is_the_programs() {
            let id = references::new_callback_id();
            description = description.with("ref", &id);
            self.errors.push((id, thrown));
        }
        self.object(&description)
    }

    /// Gives the JSON and the attachment. Only now are callbacks and errors kept, so that a value
    /// that could not be written leaves none.
    pub fn finish(self) -> (Vec<u8>, Vec<Bytes>) {
        references::keep_callbacks(self.callbacks);
        references::keep_errors(self.errors);
        (self.bytes, self.attachment)
    }

    /// Opens a marked value.
    fn mark(&mut self, type_id: &str) -> &mut Self {
        self.raw(r#"{"$as":"#).string(type_id).raw(r#","value":"#)
    }

    fn number(&mut self, value: f64) -> &mut Self {
        match special_name(value) {
            Some(name) => self.mark(NUMBER_MARK).string(name).raw("}"),
            None => self.raw(&Json::from(value).to_string()),
        }
    }

    fn attach(&mut self, bytes: &Bytes) -> &mut Self {
        if bytes.is_empty() {
            return self.mark(BYTES_MARK).string("").raw("}");
        }
        let part = format!("[{},{}]", self.attachment_length, bytes.len());
        self.attachment_length += bytes.len();
        self.attachment.push(bytes.clone());
        self.mark(BYTES_MARK).raw(&part).raw("}")
    }

    fn array(&mut self, items: &[Wire]) -> Result<&mut Self> {
        self.raw("[");
        for (index, item) in items.iter().enumerate() {
            self.comma(index).value(item)?;
        }
        Ok(self.raw("]"))
    }

    fn object(&mut self, fields: &Fields) -> Result<&mut Self> {
        self.raw("{");
        for (index, (key, value)) in fields.0.iter().enumerate() {
            self.comma(index).string(key).raw(":").value(value)?;
        }
        Ok(self.raw("}"))
    }

    fn string(&mut self, text: &str) -> &mut Self {
        serde_json::to_writer(&mut self.bytes, text).expect("writing to memory cannot fail");
        self
    }

    fn comma(&mut self, index: usize) -> &mut Self {
        self.raw(if index == 0 { "" } else { "," })
    }

    fn raw(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }
}

/// The name of a number that JSON lacks.
fn special_name(value: f64) -> Option<&'static str> {
    match (value.classify(), value.is_sign_negative()) {
        (FpCategory::Nan, _) => Some("NaN"),
        (FpCategory::Infinite, false) => Some("Infinity"),
        (FpCategory::Infinite, true) => Some("-Infinity"),
        (FpCategory::Zero, true) => Some("-0"),
        _ => None,
    }
}

/// Reads the values of one frame.
pub struct Decoder {
    attachment: Vec<u8>,
}

impl Decoder {
    pub fn new(attachment: Vec<u8>) -> Self {
        Self { attachment }
    }

    pub fn value(&mut self, json: Json) -> Wire {
        match json {
            Json::Null => Wire::Null,
            Json::Bool(value) => Wire::Bool(value),
            Json::Number(number) => match number.as_i64() {
                Some(value) => Wire::Int(value),
                None => Wire::Number(number.as_f64().unwrap_or(f64::NAN)),
            },
            Json::String(text) => Wire::String(text),
            Json::Array(items) => {
                Wire::Array(items.into_iter().map(|item| self.value(item)).collect())
            }
            Json::Object(object) => self.object(object),
        }
    }

    fn object(&mut self, mut object: Map<String, Json>) -> Wire {
        if let Some(id) = take_text(&mut object, "$handle") {
            let type_id = take_text(&mut object, "$type").unwrap_or_default();
            return Wire::Handle(Handle::new(Referent::Object { id, type_id }));
        }
        if let Some(mark) = take_text(&mut object, "$as") {
            let value = self.marked(&mark, object.remove("value").unwrap_or_default());
            return Wire::Marked(mark, Box::new(value));
        }
        if let Some(Json::Object(data)) = object.remove("$data") {
            object = data;
        }
        let entries = object
            .into_iter()
            .map(|(key, value)| (key, self.value(value)));
        Wire::Object(Fields(entries.collect()))
    }

    /// What cannot be read stays as it is, and is reported as a mismatch where it is used.
    fn marked(&mut self, mark: &str, value: Json) -> Wire {
        let special = match (mark, value.as_str()) {
            (TOKEN_MARK, Some(id)) => Some(Wire::Token(references::server_token(id))),
            (NUMBER_MARK, Some(name)) => name.parse().ok().map(Wire::Number),
            (BYTES_MARK, _) => {
                bytes::decode(&value, &mut self.attachment).map(|bytes| Wire::Bytes(bytes.into()))
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.value(value))
    }
}

fn take_text(object: &mut Map<String, Json>, key: &str) -> Option<String> {
    match object.remove(key)? {
        Json::String(text) => Some(text),
        _ => None,
    }
}

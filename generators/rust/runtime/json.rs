//! Between `Wire` and JSON, as docs/reference/protocol.md of polyhost lays it down.

use serde_json::{Map, Value as Json};

use super::callback::Closure;
use super::handle::Referent;
use super::{references, Error, ErrorCode, Fields, Handle, Result, Wire};

const TOKEN_MARK: &str = "cancellationToken";
/// An object with one of these is wrapped in `$data`.
const RESERVED_KEYS: [&str; 5] = ["$handle", "$expr", "$as", "$data", "$error"];

#[derive(Default)]
pub struct Encoder {
    bytes: Vec<u8>,
    callbacks: Vec<(String, Closure)>,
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
            Wire::Number(value) => self.number(*value)?,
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
            Wire::Marked(type_id, value) => {
                self.raw(r#"{"$as":"#).string(type_id);
                self.raw(r#","value":"#).value(value)?.raw("}")
            }
        })
    }

    /// Only now are the callbacks kept, so that a value that could not be written leaves none.
    pub fn finish(self) -> Vec<u8> {
        references::keep_callbacks(self.callbacks);
        self.bytes
    }

    fn number(&mut self, value: f64) -> Result<&mut Self> {
        let Some(number) = serde_json::Number::from_f64(value) else {
            let mut message = format!("{value} cannot be sent. A number must be finite.");
            if value.is_nan() {
                message += " A whole number that the library would round becomes NaN too: send that as a string.";
            }
            return Err(Error::new(ErrorCode::InvalidArgument, message));
        };
        Ok(self.raw(&number.to_string()))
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

pub fn decode(json: Json) -> Wire {
    match json {
        Json::Null => Wire::Null,
        Json::Bool(value) => Wire::Bool(value),
        Json::Number(number) => match number.as_i64() {
            Some(value) => Wire::Int(value),
            None => Wire::Number(number.as_f64().unwrap_or(f64::NAN)),
        },
        Json::String(text) => Wire::String(text),
        Json::Array(items) => Wire::Array(items.into_iter().map(decode).collect()),
        Json::Object(object) => decode_object(object),
    }
}

fn decode_object(mut object: Map<String, Json>) -> Wire {
    if let Some(id) = take_text(&mut object, "$handle") {
        let type_id = take_text(&mut object, "$type").unwrap_or_default();
        return Wire::Handle(Handle::new(Referent::Object { id, type_id }));
    }
    if let Some(mark) = take_text(&mut object, "$as") {
        let value = match object.remove("value").unwrap_or_default() {
            Json::String(id) if mark == TOKEN_MARK => Wire::Token(references::server_token(&id)),
            other => decode(other),
        };
        return Wire::Marked(mark, Box::new(value));
    }
    if let Some(Json::Object(data)) = object.remove("$data") {
        object = data;
    }
    let entries = object.into_iter().map(|(key, value)| (key, decode(value)));
    Wire::Object(Fields(entries.collect()))
}

fn take_text(object: &mut Map<String, Json>, key: &str) -> Option<String> {
    match object.remove(key)? {
        Json::String(text) => Some(text),
        _ => None,
    }
}

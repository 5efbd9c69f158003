//! What the server says: answers, requests to run a callback, and notifications.

use std::any::Any;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::thread;

use serde_json::{json, Value as Json};

use super::callback::Closure;
use super::framing::Frame;
use super::json::{Decoder, Encoder};
use super::thrown::Thrown;
use super::{references, transport, Error, ErrorCode, Fields, FromWire, Result, Wire};

const METHOD_NOT_FOUND: i32 = -32601;
const FAILED: i32 = -32000;

/// Gives a call's id and outcome if the message is an answer. An error ends the connection.
///
/// Values are decoded here, in the order of arrival, so that no later message overtakes a token.
pub fn receive(frame: Frame) -> Result<Option<(u64, Result<Wire>)>> {
    let (mut message, decoder) = (frame.message, Decoder::new(frame.attachment));
    let Some(fields) = message.as_object_mut() else {
        return Err(Error::connection(
            "The server sent a frame that is no message.",
        ));
    };
    let mut take = |key| fields.remove(key).unwrap_or_default();
    let id = take("id");
    if let Json::String(method) = take("method") {
        serve(&method, id, take("params"), decoder);
        return Ok(None);
    }
    let outcome = outcome_of(take("result"), &take("error"), decoder);
    match (id.as_u64(), outcome) {
        (Some(id), outcome) => Ok(Some((id, outcome))),
        (None, Err(cause)) => Err(Error::connection(format!("The server hung up: {cause}"))),
        (None, Ok(_)) => Ok(None),
    }
}

fn outcome_of(mut result: Json, error: &Json, mut decoder: Decoder) -> Result<Wire> {
    if let Some(message) = error["message"].as_str() {
        return Err(Error::new(ErrorCode::ProtocolError, message));
    }
    let Some(description) = result.get_mut("$error") else {
        return Ok(decoder.value(result));
    };
    let error = Error::from_server(description);
    Err(match description.get_mut("thrown") {
        Some(thrown) => error.with_thrown(Thrown::read(decoder.value(thrown.take()))?),
        None => error,
    })
}

fn serve(method: &str, id: Json, params: Json, decoder: Decoder) {
    match method {
        "invokeCallback" => start_callback(id, params, decoder),
        "cancelToken" => references::server_token(params[0].as_str().unwrap_or_default()).cancel(),
        "release" => references::forget(&ids(&params["callbacks"]), &ids(&params["tokens"])),
        _ if id.is_null() => {}
        _ => refuse(&id, METHOD_NOT_FOUND, &format!("Unknown method: {method}")),
    }
}

fn ids(list: &Json) -> Vec<&str> {
    let items = list.as_array().into_iter().flatten();
    items.filter_map(Json::as_str).collect()
}

/// Each run gets a thread, since a callback may block, make calls, or wait for another callback.
fn start_callback(id: Json, mut params: Json, mut decoder: Decoder) {
    let arguments = decoder.value(params.get_mut(1).map(Json::take).unwrap_or_default());
    let Some(closure) = params[0].as_str().and_then(references::callback) else {
        return refuse(&id, FAILED, "The program has no such callback.");
    };
    let request = id.clone();
    let started = thread::Builder::new()
        .name("callback".to_owned())
        .spawn(move || {
            if let Err(error) = answer(&request, &closure, arguments) {
                throw(&request, &error);
            }
        });
    if let Err(cause) = started {
        refuse(
            &id,
            FAILED,
            &format!("Cannot start a thread for it: {cause}"),
        );
    }
}

fn answer(id: &Json, closure: &Closure, arguments: Wire) -> Result<()> {
    let arguments = Fields::from_wire(arguments)?;
    let result = catch_unwind(AssertUnwindSafe(|| closure(arguments))).map_err(panic_error)??;
    let mut encoder = Encoder::default();
    encoder.value(&result)?;
    let start = format!(r#"{{"jsonrpc":"2.0","id":{id},"result":"#);
    let (result, attachment) = encoder.finish();
    transport::send(&[start.as_bytes(), &result, b"}"], &attachment);
    Ok(())
}

/// An error that has more than a message is described, so that the library gets all of it.
fn throw(id: &Json, error: &Error) {
    let message = error.located_message();
    let mut encoder = Encoder::default();
    if error.thrown().is_none() || encoder.description(error).is_err() {
        return refuse(id, FAILED, &message);
    }
    let message = Json::String(message);
    let start = format!(
        r#"{{"jsonrpc":"2.0","id":{id},"error":{{"code":{FAILED},"message":{message},"data":"#
    );
    let (data, attachment) = encoder.finish();
    transport::send(&[start.as_bytes(), &data, b"}}"], &attachment);
}

fn panic_error(payload: Box<dyn Any + Send>) -> Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    match formatted.or(payload.downcast_ref::<&str>().copied()) {
        Some(message) => Error::other(format!("it panicked: {message}")),
        None => Error::other("it panicked"),
    }
}

fn refuse(id: &Json, code: i32, message: &str) {
    let error = json!({ "code": code, "message": message });
    let answer = json!({ "jsonrpc": "2.0", "id": id, "error": error });
    transport::send(&[answer.to_string().as_bytes()], &[]);
}

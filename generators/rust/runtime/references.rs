//! What each side keeps alive for the other, and the releases that end that.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;

use super::callback::Closure;
use super::thrown::Thrown;
use super::token::CANCELLED_ID;
use super::{lock, transport, CancellationToken};

/// Releases go out when this many have gathered, or with the next call once they are this old.
const BATCH_SIZE: usize = 256;
const BATCH_AGE: Duration = Duration::from_millis(20);

static CALLBACKS: Mutex<BTreeMap<String, Closure>> = Mutex::new(BTreeMap::new());
static ERRORS: Mutex<BTreeMap<String, Thrown>> = Mutex::new(BTreeMap::new());
static SERVER_TOKENS: Mutex<BTreeMap<String, CancellationToken>> = Mutex::new(BTreeMap::new());
static RELEASES: Mutex<Option<Batch>> = Mutex::new(None);

pub fn new_callback_id() -> String {
    static LAST_ID: AtomicU64 = AtomicU64::new(0);
    format!("c{}", LAST_ID.fetch_add(1, Ordering::Relaxed))
}

pub fn keep_callbacks(callbacks: Vec<(String, Closure)>) {
    lock(&CALLBACKS).extend(callbacks);
}

pub fn callback(id: &str) -> Option<Closure> {
    lock(&CALLBACKS).get(id).cloned()
}

/// Errors have ids from the callbacks' series, and are released among them.
pub fn keep_errors(errors: Vec<(String, Thrown)>) {
    if !errors.is_empty() {
        lock(&ERRORS).extend(errors);
    }
}

pub fn error(id: &str) -> Option<Thrown> {
    lock(&ERRORS).get(id).cloned()
}

/// Makes the token at its first mention, which may be its cancellation.
pub fn server_token(id: &str) -> CancellationToken {
    let token = CancellationToken::from_server(id);
    if id == CANCELLED_ID {
        token.cancel();
        return token;
    }
    lock(&SERVER_TOKENS)
        .entry(id.to_owned())
        .or_insert(token)
        .clone()
}

/// Whether the server could send something that is not the answer to a call.
pub fn server_may_speak() -> bool {
    let has_callbacks = !lock(&CALLBACKS).is_empty();
    has_callbacks || !lock(&SERVER_TOKENS).is_empty()
}

/// The server has no more use for these.
pub fn forget(callbacks: &[&str], tokens: &[&str]) {
    for id in tokens {
        lock(&SERVER_TOKENS).remove(*id);
    }
    let closures = callbacks
        .iter()
        .filter_map(|id| lock(&CALLBACKS).remove(*id));
    drop_elsewhere(closures.collect());
    let errors = callbacks.iter().filter_map(|id| lock(&ERRORS).remove(*id));
    drop_elsewhere(errors.collect());
}

/// The connection has gone, so whatever waits for one of the library's tokens can stop.
pub fn forget_all() {
    let tokens = take(&mut *lock(&SERVER_TOKENS));
    tokens.values().for_each(CancellationToken::cancel);
    let callbacks = take(&mut *lock(&CALLBACKS));
    drop_elsewhere(callbacks.into_values().collect());
    let errors = take(&mut *lock(&ERRORS));
    drop_elsewhere(errors.into_values().collect());
}

/// The program's values may make a call as they are dropped, which the reading thread cannot.
fn drop_elsewhere(values: Vec<impl Send + 'static>) {
    if !values.is_empty() {
        let _ = thread::Builder::new().spawn(move || drop(values));
    }
}

struct Batch {
    /// How many references to each object are given up.
    handles: BTreeMap<String, u64>,
    tokens: Vec<String>,
    started: Instant,
}

pub fn release_handle(id: String) {
    add_release(|batch| *batch.handles.entry(id).or_default() += 1);
}

pub fn release_token(id: String) {
    add_release(|batch| batch.tokens.push(id));
}

pub fn flush_if_due() {
    flush_if(|batch| batch.started.elapsed() >= BATCH_AGE);
}

fn add_release(add: impl FnOnce(&mut Batch)) {
    add(lock(&RELEASES).get_or_insert_with(|| Batch {
        handles: BTreeMap::new(),
        tokens: Vec::new(),
        started: Instant::now(),
    }));
    flush_if(|batch| batch.handles.len() + batch.tokens.len() >= BATCH_SIZE);
}

fn flush_if(is_due: impl FnOnce(&mut Batch) -> bool) {
    let due = lock(&RELEASES).take_if(is_due);
    if let Some(Batch {
        handles, tokens, ..
    }) = due
    {
        transport::notify("release", json!({ "handles": handles, "tokens": tokens }));
    }
}

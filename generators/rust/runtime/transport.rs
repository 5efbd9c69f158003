//! The program's one connection, shared by all threads.
//!
//! A caller that waits for its answer reads the socket itself, unless another thread is reading
//! already. So one call after another needs no hand-off between threads. A listener thread reads
//! only while nobody is calling and the server may have something to say.

use std::collections::BTreeMap;
use std::io::{self, BufReader, ErrorKind};
use std::process::ChildStdin;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::{json, Value as Json};

use super::bytes::Bytes;
use super::framing::{read_frame, write_frame};
use super::socket::{self, Socket};
use super::{incoming, launch, lock, references, Error, Result, Wire};

/// How long the program must have made no call before the listener takes over the socket.
const QUIET_TIME: Duration = Duration::from_millis(1);

static TRANSPORT: OnceLock<Result<Arc<Transport>>> = OnceLock::new();

/// Connects on first use.
pub fn request(method: &str, params: &[u8], attachment: &[Bytes]) -> Result<Wire> {
    let transport = TRANSPORT.get_or_init(Transport::open);
    let transport = transport.as_ref().map_err(Error::clone)?;
    let id = transport.start_call()?;
    let start = format!(r#"{{"jsonrpc":"2.0","id":{id},"method":"{method}","params":"#);
    transport.write(&[start.as_bytes(), params, b"}"], attachment);
    transport.wait_for(id)
}

pub fn notify(method: &str, params: Json) {
    let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
    send(&[message.to_string().as_bytes()], &[]);
}

/// Sends a message that gets no answer, if there is a connection.
pub fn send(pieces: &[&[u8]], attachment: &[Bytes]) {
    if let Some(Ok(transport)) = TRANSPORT.get() {
        transport.write(pieces, attachment);
        // The message may have given the server a callback.
        transport.pass_on_reading(&mut lock(&transport.state));
    }
}

pub fn disconnect() {
    let reason = || Error::connection("The program closed its connection to the server.");
    if let Ok(transport) = TRANSPORT.get_or_init(|| Err(reason())) {
        transport.close(reason());
    }
}

struct Transport {
    writer: Mutex<Socket>,
    /// For closing, which must not wait for a write.
    control: Socket,
    state: Mutex<State>,
    listener_wanted: Condvar,
}

#[derive(Default)]
struct State {
    /// Missing while a thread is reading.
    reader: Option<BufReader<Socket>>,
    calls: BTreeMap<u64, OpenCall>,
    last_id: u64,
    is_listener_asleep: bool,
    server_input: Option<ChildStdin>,
    /// Why the connection has gone.
    failure: Option<Error>,
}

#[derive(Default)]
struct OpenCall {
    outcome: Option<Result<Wire>>,
    /// Set while the caller sleeps because another thread is reading.
    sleeper: Option<Arc<Condvar>>,
}

impl OpenCall {
    fn wake(&mut self) {
        if let Some(sleeper) = self.sleeper.take() {
            sleeper.notify_one();
        }
    }
}

type Locked<'a> = MutexGuard<'a, State>;

fn sleep_on<'a>(signal: &Condvar, state: Locked<'a>) -> Locked<'a> {
    signal.wait(state).unwrap_or_else(PoisonError::into_inner)
}

impl Transport {
    fn open() -> Result<Arc<Self>> {
        let link = launch::connect()?;
        let transport = Arc::new(Self {
            writer: Mutex::new(link.writer),
            control: link.control,
            state: Mutex::new(State {
                reader: Some(link.reader),
                server_input: link.server_input,
                ..State::default()
            }),
            listener_wanted: Condvar::new(),
        });
        let listener = transport.clone();
        thread::spawn(move || listener.listen());
        Ok(transport)
    }

    fn start_call(&self) -> Result<u64> {
        let mut state = lock(&self.state);
        if let Some(failure) = &state.failure {
            return Err(failure.clone());
        }
        state.last_id += 1;
        let id = state.last_id;
        state.calls.insert(id, OpenCall::default());
        Ok(id)
    }

    fn write(&self, pieces: &[&[u8]], attachment: &[Bytes]) {
        let written = write_frame(&mut *lock(&self.writer), pieces, attachment);
        if let Err(cause) = written {
            self.close(lost(&cause));
        }
    }

    fn wait_for(&self, id: u64) -> Result<Wire> {
        let mut state = lock(&self.state);
        loop {
            if let Some(outcome) = state.calls.entry(id).or_default().outcome.take() {
                state.calls.remove(&id);
                self.pass_on_reading(&mut state);
                return outcome;
            }
            state = if state.reader.is_some() {
                self.read_one(state)
            } else {
                let signal = Arc::new(Condvar::new());
                state.calls.entry(id).or_default().sleeper = Some(signal.clone());
                sleep_on(&signal, state)
            };
        }
    }

    /// Reads one message and acts on it, with the lock released meanwhile.
    fn read_one<'a>(&'a self, mut state: Locked<'a>) -> Locked<'a> {
        let Some(mut reader) = state.reader.take() else {
            return state;
        };
        drop(state);
        let message = read_frame(&mut reader).map_err(|cause| lost(&cause));
        match message.and_then(incoming::receive) {
            Ok(Some((id, outcome))) => self.deliver(id, outcome),
            Ok(None) => {}
            Err(failure) => self.close(failure),
        }
        let mut state = lock(&self.state);
        state.reader = Some(reader);
        state
    }

    fn deliver(&self, id: u64, outcome: Result<Wire>) {
        let mut state = lock(&self.state);
        if let Some(call @ OpenCall { outcome: None, .. }) = state.calls.get_mut(&id) {
            call.outcome = Some(outcome);
            call.wake();
        }
    }

    /// If nobody is reading, wakes a thread that has reason to.
    fn pass_on_reading(&self, state: &mut State) {
        if state.reader.is_none() {
            return;
        }
        if let Some(call) = state.calls.values_mut().find(|call| call.sleeper.is_some()) {
            call.wake();
        } else if state.is_listener_asleep && state.needs_listener() {
            state.is_listener_asleep = false;
            self.listener_wanted.notify_one();
        }
    }

    fn listen(&self) {
        let mut state = lock(&self.state);
        while state.failure.is_none() {
            if !state.needs_listener() {
                state.is_listener_asleep = true;
                state = sleep_on(&self.listener_wanted, state);
                continue;
            }
            let last_id = state.last_id;
            drop(state);
            thread::sleep(QUIET_TIME);
            state = lock(&self.state);
            while state.last_id == last_id && state.needs_listener() {
                state = self.read_one(state);
            }
            self.pass_on_reading(&mut state);
        }
    }

    /// Fails all open calls, and all later ones. The first reason given stands.
    fn close(&self, reason: Error) {
        let mut state = lock(&self.state);
        let failure = state.failure.get_or_insert(reason).clone();
        for call in state.calls.values_mut() {
            call.outcome.get_or_insert_with(|| Err(failure.clone()));
            call.wake();
        }
        state.server_input = None;
        drop(state);
        socket::close(&self.control);
        self.listener_wanted.notify_one();
        references::forget_all();
    }
}

impl State {
    fn needs_listener(&self) -> bool {
        let is_idle = self.calls.is_empty() && self.reader.is_some() && self.failure.is_none();
        is_idle && references::server_may_speak()
    }
}

fn lost(cause: &io::Error) -> Error {
    Error::connection(match cause.kind() {
        ErrorKind::UnexpectedEof => "The server closed the connection.".to_owned(),
        _ => format!("The connection to the server was lost: {cause}."),
    })
}

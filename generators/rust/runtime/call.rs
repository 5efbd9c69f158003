//! One call of a capability.

use std::panic::Location;
use std::sync::OnceLock;

use super::json::Encoder;
use super::{references, transport, FromWire, HandleType, Result, ToWire, Wire};

/// Connects now, rather than at the first call, to find out early whether there is a server.
#[track_caller]
pub fn connect() -> Result<()> {
    let location = Location::caller();
    let outcome = transport::request("ping", b"[]", &[]);
    outcome.map(drop).map_err(|error| error.at(location))
}

/// Closes the connection for good. A program that simply ends need not call this.
pub fn disconnect() {
    transport::disconnect();
}

/// Where a constant stays once it has been fetched.
pub type Kept = OnceLock<Wire>;

pub struct Call<'a> {
    id: &'static str,
    arguments: Vec<(&'a str, Wire)>,
}

impl<'a> Call<'a> {
    pub fn new(id: &'static str) -> Self {
        Self {
            id,
            arguments: Vec::new(),
        }
    }

    pub fn arg(mut self, name: &'a str, value: &(impl ToWire + ?Sized)) -> Self {
        self.arguments.push((name, value.to_wire()));
        self
    }

    pub fn optional(self, name: &'a str, value: &Option<impl ToWire>) -> Self {
        match value {
            Some(value) => self.arg(name, value),
            None => self,
        }
    }

    #[track_caller]
    pub fn send<T: FromWire>(self) -> Result<T> {
        let location = Location::caller();
        let outcome = self.request().and_then(T::from_wire);
        outcome.map_err(|error| error.in_capability(self.id).at(location))
    }

    /// For a fluent call, whose result is `null` when it is the receiver itself.
    #[track_caller]
    pub fn send_fluent<T: HandleType>(self, receiver: &T) -> Result<T> {
        let other: Option<super::Handle> = self.send()?;
        Ok(other.map_or_else(|| receiver.clone(), super::Handle::declared_as))
    }

    /// For a constant. A failure is not kept, so the next use tries again.
    #[track_caller]
    pub fn send_once<T: FromWire>(self, kept: &Kept) -> Result<T> {
        let value = match kept.get() {
            Some(value) => value,
            None => {
                let fetched = self.send()?;
                kept.get_or_init(|| fetched)
            }
        };
        T::from_wire(value.clone())
    }

    fn request(&self) -> Result<Wire> {
        let mut encoder = Encoder::default();
        encoder.call(self.id, &self.arguments)?;
        references::flush_if_due();
        let (params, attachment) = encoder.finish();
        transport::request("invokeCapability", &params, &attachment)
    }
}

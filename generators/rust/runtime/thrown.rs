//! What an error of JavaScript's has beyond a message: its class, its fields and its cause.

use std::sync::Arc;

use super::{references, AnyValue, Error, ErrorCode, Fields, FromWire, Result, ToWire, Wire};

pub const ERROR_MARK: &str = "error";

type Wrapped = Arc<dyn std::error::Error + Send + Sync>;

#[derive(Clone, Default)]
pub struct Thrown {
    name: String,
    message: String,
    type_id: Option<String>,
    fields: Fields,
    /// It is a `Wire::Error` if it is an error.
    cause: Option<Wire>,
    /// Those of an `AggregateError`.
    errors: Option<Vec<Wire>>,
    /// The program's own error, which stays here while the library has a copy.
    wrapped: Option<Wrapped>,
}

/// A struct that stands for one of the library's error classes.
pub trait ErrorClass: Sized {
    /// The class's own id, then those of its subclasses.
    const TYPE_IDS: &'static [&'static str];

    fn from_parts(error: Error, fields: Fields) -> Result<Self>;
}

impl Thrown {
    fn named(name: &str, message: &str) -> Self {
        Self {
            name: name.to_owned(),
            message: message.to_owned(),
            ..Self::default()
        }
    }

    /// Reads a description. One that names an error of the program's gives that error.
    pub fn read(description: Wire) -> Result<Self> {
        let mut parts = Fields::from_wire(description)?;
        let reference: Option<String> = parts.take("ref")?;
        if let Some(own) = reference.and_then(|id| references::error(&id)) {
            return Ok(own);
        }
        Ok(Self {
            name: parts.take("name")?,
            message: parts.take("message")?,
            type_id: parts.take("type")?,
            fields: parts.take_optional("fields")?.unwrap_or_default(),
            cause: parts.take_optional("cause")?.map(read_if_error),
            errors: parts.take("errors")?,
            wrapped: None,
        })
    }

    pub fn describe(&self) -> Fields {
        Fields::default()
            .with("name", &self.name)
            .with("message", &self.message)
            .with_optional("type", &self.type_id)
            .with_optional("fields", &self.has_fields().then_some(&self.fields))
            .with_optional("cause", &self.cause)
            .with_optional("errors", &self.errors)
    }

    /// Whether a description cannot stand for it, so that it has to be kept.
    pub fn is_the_programs(&self) -> bool {
        self.wrapped.is_some()
    }

    fn has_fields(&self) -> bool {
        self.type_id.is_some() || !self.fields.0.is_empty()
    }
}

impl PartialEq for Thrown {
    fn eq(&self, other: &Self) -> bool {
        match (&self.wrapped, &other.wrapped) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b),
            (None, None) => self.describe() == other.describe(),
            _ => false,
        }
    }
}

fn read_if_error(value: Wire) -> Wire {
    match &value {
        Wire::Marked(mark, _) if mark == ERROR_MARK => {
            Error::from_wire(value.clone()).map_or(value, Wire::Error)
        }
        _ => value,
    }
}

impl Error {
    /// Like `other`, but keeps the error, so that `downcast_ref` finds it if the library throws it
    /// back.
    pub fn wrap(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        let mut thrown = Thrown::named("Error", &error.to_string());
        thrown.wrapped = Some(Arc::new(error));
        Self::of(ErrorCode::CallbackError, thrown)
    }

    /// Sets the error that led to this one.
    #[must_use]
    pub fn with_cause(self, cause: impl Into<Error>) -> Self {
        let mut thrown = self.to_thrown();
        thrown.cause = Some(Wire::Error(cause.into()));
        self.with_thrown(thrown)
    }

    /// JavaScript's name for what was thrown, such as `TypeError`.
    pub fn name(&self) -> Option<&str> {
        Some(&self.thrown()?.name)
    }

    /// The message of what was thrown. Unlike `message`, it does not name the call.
    pub fn reason(&self) -> &str {
        self.thrown()
            .map_or(self.message(), |thrown| &thrown.message)
    }

    /// A field of what was thrown, by the library's name for it, such as `code`.
    pub fn field(&self, key: &str) -> Option<AnyValue> {
        AnyValue::from_wire(self.thrown()?.fields.0.get(key)?.clone()).ok()
    }

    /// The error that led to this one.
    pub fn cause(&self) -> Option<&Error> {
        match &self.thrown()?.cause {
            Some(Wire::Error(cause)) => Some(cause),
            _ => None,
        }
    }

    /// The cause, which in JavaScript need not be an error.
    pub fn cause_value(&self) -> Option<AnyValue> {
        AnyValue::from_wire(self.thrown()?.cause.clone()?).ok()
    }

    /// The errors of an `AggregateError`. A value that is no error comes as the cause of one.
    pub fn errors(&self) -> Vec<Error> {
        let values = self.thrown().and_then(|thrown| thrown.errors.clone());
        let as_error = |value| match read_if_error(value) {
            Wire::Error(error) => error,
            other => Self::for_value(other),
        };
        values.into_iter().flatten().map(as_error).collect()
    }

    /// The error as one of the library's classes, if it is of that class or of a subclass.
    pub fn downcast<T: ErrorClass>(&self) -> Option<T> {
        let type_id = self.thrown()?.type_id.as_deref()?;
        T::TYPE_IDS
            .contains(&type_id)
            .then(|| self.clone().declared_as().ok())?
    }

    /// The program's own error that was given to `wrap`, if it is an `E`.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        self.thrown()?.wrapped.as_ref()?.downcast_ref()
    }

    /// Takes the server's word that this is a `T`.
    pub(crate) fn declared_as<T: ErrorClass>(self) -> Result<T> {
        let fields = self.thrown().map(|thrown| thrown.fields.clone());
        T::from_parts(self, fields.unwrap_or_default())
    }

    /// An error of one of the library's classes that the program makes.
    pub(crate) fn of_class<T: ErrorClass>(name: &str, message: &str) -> Self {
        let mut thrown = Thrown::named(name, message);
        thrown.type_id = T::TYPE_IDS.first().map(|id| (*id).to_owned());
        Self::of(ErrorCode::CallbackError, thrown)
    }

    /// Replaces the fields that `keys` names. A subclass's further ones stay.
    pub(crate) fn with_fields(self, keys: &[&str], fields: Fields) -> Self {
        let mut thrown = self.to_thrown();
        thrown.fields.0.retain(|key, _| !keys.contains(&&**key));
        thrown.fields.0.extend(fields.0);
        self.with_thrown(thrown)
    }

    pub(super) fn to_thrown(&self) -> Thrown {
        let plain = || Thrown::named("Error", self.message());
        self.thrown().cloned().unwrap_or_else(plain)
    }

    fn for_value(value: Wire) -> Self {
        let message = String::from_wire(value.clone());
        let message = message
            .as_deref()
            .unwrap_or("A value that is no error was thrown.");
        let mut thrown = Thrown::named("Error", message);
        thrown.cause = Some(value);
        Self::of(ErrorCode::InternalError, thrown)
    }

    fn of(code: ErrorCode, thrown: Thrown) -> Self {
        Self::new(code, &thrown.message).with_thrown(thrown)
    }
}

impl From<&Error> for Error {
    fn from(error: &Error) -> Self {
        error.clone()
    }
}

impl ToWire for Error {
    fn to_wire(&self) -> Wire {
        Wire::Error(self.clone())
    }
}

impl FromWire for Error {
    fn from_wire(wire: Wire) -> Result<Self> {
        let thrown = match wire.unmarked() {
            Wire::Error(error) => return Ok(error),
            description => Thrown::read(description)?,
        };
        let code = match thrown.wrapped {
            Some(_) => ErrorCode::CallbackError,
            None => ErrorCode::InternalError,
        };
        Ok(Self::of(code, thrown))
    }
}

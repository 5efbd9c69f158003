//! The one error type.

use std::fmt;
use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::thrown::Thrown;

/// What every call gives.
pub type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! error_codes {
    ($($(#[$docs:meta])* $variant:ident = $text:literal,)*) => {
        /// Why a call failed.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorCode {
            $($(#[$docs])* $variant,)*
            /// A code that this SDK does not know.
            Other(String),
        }

        impl ErrorCode {
            /// The code as the server spells it, such as `INVALID_ARGUMENT`.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $text,)*
                    Self::Other(text) => text,
                }
            }

            fn parse(text: &str) -> Self {
                match text {
                    $($text => Self::$variant,)*
                    _ => Self::Other(text.to_owned()),
                }
            }
        }
    };
}

error_codes! {
    /// The server does not have the library that the SDK was generated for.
    CapabilityNotFound = "CAPABILITY_NOT_FOUND",
    /// The server does not know the object.
    HandleNotFound = "HANDLE_NOT_FOUND",
    /// An argument was refused.
    InvalidArgument = "INVALID_ARGUMENT",
    /// A value has the wrong type.
    TypeMismatch = "TYPE_MISMATCH",
    /// A write outside a list.
    ArgumentOutOfRange = "ARGUMENT_OUT_OF_RANGE",
    /// A callback failed or panicked.
    CallbackError = "CALLBACK_ERROR",
    /// The call was cancelled.
    Cancelled = "CANCELLED",
    /// One of the server's limits was reached.
    LimitExceeded = "LIMIT_EXCEEDED",
    /// The caller made a mistake, which the message names.
    UsageError = "USAGE_ERROR",
    /// A correct call could not be carried out.
    OperationFailed = "OPERATION_FAILED",
    /// The library threw anything else.
    InternalError = "INTERNAL_ERROR",
    /// The server refused the request itself.
    ProtocolError = "PROTOCOL_ERROR",
    /// The server cannot be reached, or has gone.
    ConnectionFailed = "CONNECTION_FAILED",
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

/// A failed call, the failure that a callback reports, or an error that is passed as a value.
///
/// `Display` gives the message. `Debug`, which is what `main` and `unwrap` print, gives
/// `file:line: message [CODE]`.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    code: ErrorCode,
    message: String,
    capability: Option<&'static str>,
    parameter: Option<String>,
    location: Option<&'static Location<'static>>,
    thrown: Option<Arc<Thrown>>,
}

impl Error {
    /// A failure of the program's own, for a callback to return: `.map_err(Error::other)?`.
    pub fn other(cause: impl fmt::Display) -> Self {
        Self::new(ErrorCode::CallbackError, cause.to_string())
    }

    /// Why the call failed.
    pub fn code(&self) -> &ErrorCode {
        &self.0.code
    }

    /// What went wrong, in words.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The id of the capability that was called.
    pub fn capability(&self) -> Option<&str> {
        self.0.capability
    }

    /// The parameter at fault, as the library spells it.
    pub fn parameter(&self) -> Option<&str> {
        self.0.parameter.as_deref()
    }

    /// Where the program made the call.
    pub fn location(&self) -> Option<&'static Location<'static>> {
        self.0.location
    }

    pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            code,
            message: message.into(),
            capability: None,
            parameter: None,
            location: None,
            thrown: None,
        }))
    }

    pub(super) fn connection(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::ConnectionFailed, message)
    }

    /// Reads the `$error` of a result.
    pub(super) fn from_server(error: &serde_json::Value) -> Self {
        let code = ErrorCode::parse(error["code"].as_str().unwrap_or_default());
        let mut this = Self::new(code, error["message"].as_str().unwrap_or_default());
        this.0.parameter = error["details"]["parameter"].as_str().map(str::to_owned);
        this
    }

    pub(super) fn thrown(&self) -> Option<&Thrown> {
        self.0.thrown.as_deref()
    }

    pub(super) fn with_thrown(mut self, thrown: Thrown) -> Self {
        self.0.thrown = Some(Arc::new(thrown));
        self
    }

    pub(super) fn in_parameter(mut self, name: &str) -> Self {
        self.0.message = format!("Parameter '{name}': {}", self.0.message);
        self.0.parameter = Some(name.to_owned());
        self
    }

    pub(super) fn in_capability(mut self, id: &'static str) -> Self {
        self.0.capability = Some(id);
        self
    }

    pub(super) fn at(mut self, location: &'static Location<'static>) -> Self {
        self.0.location = Some(location);
        self
    }

    pub(super) fn located_message(&self) -> String {
        match self.0.location {
            Some(place) => format!("{}:{}: {self}", place.file(), place.line()),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code() {
            // Any error that a library throws has this code, and most are the caller's doing.
            ErrorCode::InternalError => write!(formatter, "{}", self.located_message()),
            code => write!(formatter, "{} [{code}]", self.located_message()),
        }
    }
}

/// An error that has been to the library and back is equal to what it was.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.to_thrown() == other.to_thrown()
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(Self::cause(self)?)
    }
}

// An error never changes once it is shared, whatever its fields hold.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        Self::wrap(cause)
    }
}

//! The trait implementations that generated types need, so that each type lists only its facts.

/// `$to` gets `$this`, and `$from` gets `$wire`.
macro_rules! travels {
    ($name:ident, |$this:ident| $to:expr, |$wire:ident| $from:expr) => {
        impl $crate::runtime::ToWire for $name {
            fn to_wire(&self) -> $crate::runtime::Wire {
                let $this = self;
                $to
            }
        }

        impl $crate::runtime::FromWire for $name {
            fn from_wire($wire: $crate::runtime::Wire) -> $crate::Result<Self> {
                $from
            }
        }
    };
}

/// A class or interface, with its own id and then those of its subtypes.
macro_rules! handle {
    ($name:ident, [$($id:literal),+ $(,)?] $(,)?) => {
        impl $crate::HandleType for $name {
            const TYPE_IDS: &'static [&'static str] = &[$($id),+];

            fn from_handle(handle: $crate::Handle) -> Self {
                Self { handle }
            }

            fn as_handle(&self) -> &$crate::Handle {
                &self.handle
            }
        }

        impl $crate::ExpressionPart for $name {}

        impl From<$name> for $crate::AnyValue {
            fn from(object: $name) -> Self {
                Self::Handle(object.handle)
            }
        }

        $crate::runtime::travels!(
            $name,
            |this| $crate::runtime::ToWire::to_wire(&this.handle),
            |wire| <$crate::Handle as $crate::runtime::FromWire>::from_wire(wire)
                .map($crate::Handle::declared_as)
        );
    };
}

/// Lets a type be made from a reference to itself, and from any of its subtypes.
macro_rules! subtypes {
    ($name:ident) => {
        impl From<&$name> for $name {
            fn from(object: &$name) -> Self {
                object.clone()
            }
        }
    };
    ($name:ident: $methods:ident, [$($subtype:ident),* $(,)?] $(,)?) => {
        // No type of the library's has a name that starts with an underscore.
        impl<_T: $methods> From<&_T> for $name {
            fn from(object: &_T) -> Self {
                Self { handle: $crate::HandleType::as_handle(object).clone() }
            }
        }

        $(
            impl $methods for $subtype {}

            impl From<$subtype> for $name {
                fn from(object: $subtype) -> Self {
                    Self { handle: object.handle }
                }
            }
        )*

        impl $methods for $name {}
    };
}

/// A struct that is copied. Each field is `required` or `optional`, and has a key on the wire.
macro_rules! dto {
    ($name:ident {}) => {
        $crate::runtime::travels!(
            $name,
            |_this| $crate::runtime::Wire::Object(Default::default()),
            |_wire| Ok(Self {})
        );
    };
    ($name:ident { $($presence:ident $field:ident = $key:literal),+ $(,)? }) => {
        $crate::runtime::travels!(
            $name,
            |this| {
                let fields = $crate::runtime::Fields::default();
                $(let fields = $crate::runtime::dto!(put $presence, fields, $key, &this.$field);)+
                $crate::runtime::Wire::Object(fields)
            },
            |wire| {
                let mut fields: $crate::runtime::Fields = $crate::runtime::FromWire::from_wire(wire)?;
                Ok(Self { $($field: $crate::runtime::dto!(take $presence, fields, $key)?),+ })
            }
        );
    };
    (put required, $fields:ident, $key:literal, $value:expr) => { $fields.with($key, $value) };
    (put optional, $fields:ident, $key:literal, $value:expr) => { $fields.with_optional($key, $value) };
    (take required, $fields:ident, $key:literal) => { $fields.take($key) };
    (take optional, $fields:ident, $key:literal) => { $fields.take_optional($key) };
}

/// An enum, with each member's name on the wire.
macro_rules! enumeration {
    ($name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        impl $name {
            /// The member's name, as the library spells it.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $($name::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                match text {
                    $($text => Ok($name::$variant),)*
                    _ => Err($crate::Error::new(
                        $crate::ErrorCode::TypeMismatch,
                        format!("{} has no member '{text}'.", stringify!($name)),
                    )),
                }
            }
        }

        $crate::runtime::travels!(
            $name,
            |this| $crate::runtime::ToWire::to_wire(this.as_str()),
            |wire| <String as $crate::runtime::FromWire>::from_wire(wire)?.parse()
        );
    };
}

/// A union, with each member's mark on the wire.
macro_rules! union_of {
    ($name:ident { $($variant:ident = $mark:literal),+ $(,)? }) => {
        $crate::runtime::travels!(
            $name,
            |this| match this {
                $($name::$variant(value) => $crate::runtime::ToWire::to_wire(value).marked($mark),)+
            },
            |wire| match wire {
                $($crate::runtime::Wire::Marked(mark, value) if mark == $mark => {
                    $crate::runtime::FromWire::from_wire(*value).map($name::$variant)
                })+
                other => Err(other.mismatch(stringify!($name))),
            }
        );
    };
}

/// The types from which one member of a union can be made.
macro_rules! variant_from {
    ($name:ident::$variant:ident, [$($source:ty),+ $(,)?] $(,)?) => {$(
        impl From<$source> for $name {
            fn from(value: $source) -> Self {
                $name::$variant(value.into())
            }
        }
    )+};
}

/// A struct around a `Function`.
macro_rules! callback {
    ($name:ident) => {
        $crate::runtime::travels!(
            $name,
            |this| $crate::runtime::ToWire::to_wire(&this.function),
            |wire| Ok(Self {
                function: $crate::runtime::FromWire::from_wire(wire)?
            })
        );
    };
}

/// `Display` for a type whose objects have a `toString`.
macro_rules! displayed {
    ($name:ident, $id:literal, $target:literal $(,)?) => {
        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match $crate::runtime::Call::new($id)
                    .arg($target, self)
                    .send::<String>()
                {
                    Ok(text) => formatter.pad(&text),
                    // A `fmt::Error` would make `format!` panic, without saying why.
                    Err(error) => write!(formatter, "<{error}>"),
                }
            }
        }
    };
}

/// `IntoIterator` for a type whose objects are iterable, and for references to it.
macro_rules! iterable {
    ($name:ident, $id:literal, $target:literal, $stream:ty $(,)?) => {
        impl IntoIterator for &$name {
            type Item = <$stream as Iterator>::Item;
            type IntoIter = $stream;

            #[track_caller]
            fn into_iter(self) -> $stream {
                $crate::runtime::opened($crate::runtime::Call::new($id).arg($target, self).send())
            }
        }

        impl IntoIterator for $name {
            type Item = <$stream as Iterator>::Item;
            type IntoIter = $stream;

            #[track_caller]
            fn into_iter(self) -> $stream {
                IntoIterator::into_iter(&self)
            }
        }
    };
}

/// An error class, with its own id and then those of its subclasses, and its fields as in `dto!`.
/// The struct also has `_error`, which holds all else.
macro_rules! error_class {
    ($name:ident, [$($id:literal),+] { $($presence:ident $field:ident = $key:literal),* $(,)? }) => {
        impl $name {
            /// Sets the error that led to this one.
            #[must_use]
            pub fn with_cause(mut self, cause: impl Into<$crate::Error>) -> Self {
                self._error = self._error.with_cause(cause);
                self
            }
        }

        impl $crate::runtime::ErrorClass for $name {
            const TYPE_IDS: &'static [&'static str] = &[$($id),+];

            fn from_parts(_error: $crate::Error, mut _fields: $crate::runtime::Fields) -> $crate::Result<Self> {
                Ok(Self { _error, $($field: $crate::runtime::dto!(take $presence, _fields, $key)?),* })
            }
        }

        impl From<&$name> for $crate::Error {
            fn from(error: &$name) -> Self {
                let fields = $crate::runtime::Fields::default();
                $(let fields = $crate::runtime::dto!(put $presence, fields, $key, &error.$field);)*
                error._error.clone().with_fields(&[$($key),*], fields)
            }
        }

        impl From<$name> for $crate::Error {
            fn from(error: $name) -> Self {
                Self::from(&error)
            }
        }

        impl std::ops::Deref for $name {
            type Target = $crate::Error;

            fn deref(&self) -> &$crate::Error {
                &self._error
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                $crate::Error::from(self) == $crate::Error::from(other)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(self._error.reason())
            }
        }

        impl std::error::Error for $name {
            fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
                std::error::Error::source(&self._error)
            }
        }

        $crate::runtime::travels!(
            $name,
            |this| $crate::runtime::Wire::Error(this.into())
                .marked(<Self as $crate::runtime::ErrorClass>::TYPE_IDS[0]),
            |wire| <$crate::Error as $crate::runtime::FromWire>::from_wire(wire)?.declared_as()
        );
    };
}

pub(crate) use {
    callback, displayed, dto, enumeration, error_class, handle, iterable, subtypes, travels,
    union_of, variant_from,
};

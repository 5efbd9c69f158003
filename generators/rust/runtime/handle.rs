//! References to the library's objects.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{references, ExpressionPart, Fields, FromWire, Result, ToWire, Wire};

/// One of the library's objects, of any type.
///
/// Clones are cheap and refer to the same object. The server may let the object go once the last
/// clone is dropped. Two handles are equal if their object is the same.
#[derive(Clone)]
pub struct Handle {
    referent: Arc<Referent>,
    /// Stands in for a class that this SDK does not know.
    declared_type: Option<&'static str>,
}

pub(super) enum Referent {
    /// Each of these is one of the server's counted references.
    Object { id: String, type_id: String },
    /// Exists only in this program, and is sent whole each time.
    Expression(Fields),
}

impl Drop for Referent {
    fn drop(&mut self) {
        if let Self::Object { id, .. } = self {
            references::release_handle(std::mem::take(id));
        }
    }
}

impl Handle {
    /// The id of the object's type, such as `counter/Counter`.
    pub fn type_name(&self) -> &str {
        match (self.declared_type, self.referent()) {
            (Some(type_id), _) => type_id,
            (None, Referent::Object { type_id, .. }) => type_id,
            (None, Referent::Expression(_)) => "expression",
        }
    }

    /// The same object as a `T`, if it is one.
    pub fn downcast<T: HandleType>(&self) -> Option<T> {
        self.is::<T>().then(|| T::from_handle(self.clone()))
    }

    fn is<T: HandleType>(&self) -> bool {
        T::TYPE_IDS.contains(&self.type_name())
    }

    pub(super) fn new(referent: Referent) -> Self {
        Self {
            referent: Arc::new(referent),
            declared_type: None,
        }
    }

    pub(super) fn referent(&self) -> &Referent {
        &self.referent
    }

    /// Takes the server's word that this is a `T`.
    pub(crate) fn declared_as<T: HandleType>(mut self) -> T {
        if !self.is::<T>() {
            self.declared_type = T::TYPE_IDS.first().copied();
        }
        T::from_handle(self)
    }

    fn id(&self) -> Option<&str> {
        match self.referent() {
            Referent::Object { id, .. } => Some(id),
            Referent::Expression(_) => None,
        }
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.referent, &other.referent)
            || (self.id().is_some() && self.id() == other.id())
    }
}

impl Eq for Handle {}

impl Hash for Handle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

/// The server refuses text that holds the last word: who formats a handle means its value.
impl fmt::Debug for Handle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "<{}", self.type_name())?;
        self.id().map_or(Ok(()), |id| write!(formatter, "#{id}"))?;
        formatter.write_str(" polyhost-rust-handle>")
    }
}

impl ToWire for Handle {
    fn to_wire(&self) -> Wire {
        Wire::Handle(self.clone())
    }
}

impl FromWire for Handle {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Handle(handle) => Ok(handle),
            other => Err(other.mismatch("a handle")),
        }
    }
}

/// What all of the library's classes and interfaces have in common.
pub trait HandleType: Clone + fmt::Debug + ExpressionPart + Send + Sync + 'static {
    /// The type's own id, then those of its subtypes.
    #[doc(hidden)]
    const TYPE_IDS: &'static [&'static str];

    #[doc(hidden)]
    fn from_handle(handle: Handle) -> Self;

    /// The object without its type, as for comparing objects of different types.
    fn as_handle(&self) -> &Handle;

    /// The same object as a `T`, if it is one. This makes no call.
    fn downcast<T: HandleType>(&self) -> Option<T> {
        self.as_handle().downcast()
    }
}

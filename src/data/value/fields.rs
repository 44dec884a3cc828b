//! The fields of games and results.
//!
//! Each kind of game and of result lists its fields in one [`FieldTable`].
//! Look-up, JSON, completion, help and the check for misspelt names all come
//! from that table.

use std::sync::Arc;

use super::{Fallible, Value};
use crate::base::watch::Watch;

/// A field of a `T`. Its value is worked out only when it is asked for, since
/// an experiment reads few of a result's fields.
pub struct Field<T> {
    name: &'static str,
    get: fn(&T, &Watch) -> Fallible<Value>,
    visibility: fn(&T) -> Visibility,
}

/// Whether a particular value has a field, and whether it shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    /// The field can be read, and is shown among the value's fields.
    Listed,
    /// The field can be read, but is not shown.
    Unlisted,
    /// The value does not have the field.
    Absent,
}

impl Visibility {
    pub fn listed_if(is_present: bool) -> Self {
        if is_present {
            Self::Listed
        } else {
            Self::Absent
        }
    }
}

impl<T> Field<T> {
    pub const fn new(name: &'static str, get: fn(&T, &Watch) -> Fallible<Value>) -> Self {
        Self {
            name,
            get,
            visibility: |_| Visibility::Listed,
        }
    }

    /// Makes this a field that only some values of the type have or show.
    pub const fn with_visibility(self, visibility: fn(&T) -> Visibility) -> Self {
        Self { visibility, ..self }
    }

    /// Whether every field's name is one of `names`. This runs at compile time,
    /// where iterators and `==` on texts are not available.
    pub const fn are_all_among(fields: &[Self], names: &[&str]) -> bool {
        match fields {
            [] => true,
            [field, rest @ ..] => is_among(field.name, names) && Self::are_all_among(rest, names),
        }
    }
}

const fn is_among(name: &str, names: &[&str]) -> bool {
    match names {
        [] => false,
        [first, rest @ ..] => are_equal(name.as_bytes(), first.as_bytes()) || is_among(name, rest),
    }
}

const fn are_equal(first: &[u8], second: &[u8]) -> bool {
    match (first, second) {
        ([], []) => true,
        ([a, first @ ..], [b, second @ ..]) => *a == *b && are_equal(first, second),
        _ => false,
    }
}

/// A type that lists its fields. It gets [`HasFields`] from the list.
pub trait FieldTable: Sized + 'static {
    /// The fields, in the order of JSON output. That output must stay as it is,
    /// so a new field goes last.
    const FIELDS: &'static [Field<Self>];

    /// Returns the name of every field that a value of this type can have.
    fn possible_fields() -> Vec<&'static str> {
        Self::FIELDS.iter().map(|field| field.name).collect()
    }
}

/// A [`FieldTable`], as seen through a trait object.
pub trait HasFields {
    /// Returns the names of the listed fields.
    fn field_names(&self) -> Vec<&str>;
    fn unlisted_names(&self) -> Vec<&str>;
    /// Returns a field's value, or `None` if the field is absent.
    fn field(&self, name: &str, watch: &Watch) -> Option<Fallible<Value>>;

    /// Returns every listed field with its value.
    fn listed_fields(&self, watch: &Watch) -> Fallible<Vec<(Arc<str>, Value)>> {
        let entry = |name: &str| Some(self.field(name, watch)?.map(|value| (name.into(), value)));
        self.field_names().into_iter().filter_map(entry).collect()
    }
}

fn names<T: FieldTable>(owner: &T, wanted: Visibility) -> Vec<&str> {
    let fields = T::FIELDS
        .iter()
        .filter(|field| (field.visibility)(owner) == wanted);
    fields.map(|field| field.name).collect()
}

impl<T: FieldTable> HasFields for T {
    fn field_names(&self) -> Vec<&str> {
        names(self, Visibility::Listed)
    }

    fn unlisted_names(&self) -> Vec<&str> {
        names(self, Visibility::Unlisted)
    }

    fn field(&self, name: &str, watch: &Watch) -> Option<Fallible<Value>> {
        let field = Self::FIELDS.iter().find(|field| field.name == name)?;
        let is_present = (field.visibility)(self) != Visibility::Absent;
        is_present.then(|| (field.get)(self, watch))
    }
}

use std::ops::Deref;
use std::sync::Arc;

use super::{Outcome, Value};
use crate::base::limits;
use crate::game::Actions;

/// Kept as a container is filled, so that no script can build one past the limits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub weight: usize,
    pub depth: usize,
}

impl Size {
    pub const EMPTY: Self = Self { weight: 1, depth: 1 };

    #[inline]
    pub fn add(&mut self, item: &Value) -> Outcome<()> {
        let grown = Self { weight: self.weight + item.weight(), depth: self.depth.max(item.depth() + 1) };
        limits::LIST_ITEMS.check(grown.weight - 1)?;
        limits::NESTING.check(grown.depth)?;
        *self = grown;
        Ok(())
    }
}

/// What a list remembers of where it came from. It survives arithmetic and never affects equality.
#[derive(Debug, Clone, Default)]
pub enum Note {
    #[default]
    Plain,
    /// Quantities that only happen to be whole, if they are; Rhai gets them as floats.
    Real,
    /// Payoffs read from a sheet.
    Headed(Arc<Headings>),
}

#[derive(Debug, Clone, Default)]
pub struct Headings {
    pub rows: Option<Actions>,
    pub columns: Option<Actions>,
}

pub struct List {
    items: Vec<Value>,
    size: Size,
    pub note: Note,
}

impl List {
    pub(super) fn size(&self) -> Size {
        self.size
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Outcome<Self> {
        Self::try_list(items.into_iter().map(|item| Ok(item.into())))
    }

    pub fn try_list(items: impl IntoIterator<Item = Outcome<Self>>) -> Outcome<Self> {
        Self::noted_list(Note::Plain, items)
    }

    /// A list of payoffs, probabilities or the like.
    pub fn reals<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Outcome<Self> {
        Self::noted_list(Note::Real, items.into_iter().map(|item| Ok(item.into())))
    }

    pub fn noted_list(note: Note, items: impl IntoIterator<Item = Outcome<Self>>) -> Outcome<Self> {
        let items = items.into_iter();
        let expected = items.size_hint().0;
        limits::LIST_ITEMS.check(expected)?;
        let mut list = List { items: Vec::with_capacity(expected), size: Size::EMPTY, note };
        for item in items {
            let item = item?.stored();
            list.size.add(&item)?;
            list.items.push(item);
        }
        Ok(Self::List(Arc::new(list)))
    }
}

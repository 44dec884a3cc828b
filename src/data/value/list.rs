//! Lists, which keep count of their weight and depth as they are built.

use std::ops::Deref;
use std::sync::Arc;

use super::{Fallible, Value};
use crate::base::limits;
use crate::theory::game::{Actions, Label};

/// A container's [`Value::weight`] and [`Value::depth`]. They are updated as it
/// is filled, so that no script can build one past the limits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub weight: usize,
    pub depth: usize,
}

impl Default for Size {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Size {
    pub const EMPTY: Self = Self {
        weight: 1,
        depth: 1,
    };

    #[inline]
    fn with(self, item: &Value) -> Self {
        Self {
            weight: self.weight + item.weight(),
            depth: self.depth.max(item.depth() + 1),
        }
    }

    /// Counts one more item, or fails if that would pass a limit.
    #[inline]
    pub fn add(&mut self, item: &Value) -> Fallible<()> {
        let grown = self.with(item);
        limits::LIST_ITEMS.check(grown.weight - 1)?;
        limits::NESTING.check(grown.depth)?;
        *self = grown;
        Ok(())
    }
}

/// The names of the rows and columns of payoffs that were read from a sheet.
/// They survive arithmetic, and never affect equality.
#[derive(Debug, Clone, Default)]
pub struct Headings {
    pub rows: Option<Actions>,
    pub columns: Option<Actions>,
}

pub struct List {
    items: Vec<Value>,
    size: Size,
    pub headings: Option<Arc<Headings>>,
}

impl List {
    pub const EMPTY: Self = Self {
        items: Vec::new(),
        size: Size::EMPTY,
        headings: None,
    };

    #[inline]
    pub fn push(&mut self, item: Value) -> Fallible<()> {
        let item = item.stored();
        self.size.add(&item)?;
        self.items.push(item);
        Ok(())
    }

    /// Makes the list that names an action. No limit is checked, because the
    /// action was a value once or came from a file, and so is within the
    /// limits.
    pub(super) fn of_labels(labels: &[Label]) -> Self {
        let items: Vec<Value> = labels.iter().cloned().map(Value::from).collect();
        Self {
            size: items.iter().fold(Size::EMPTY, Size::with),
            items,
            headings: None,
        }
    }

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
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Fallible<Self> {
        Self::try_list(items.into_iter().map(|item| Ok(item.into())))
    }

    pub fn try_list(items: impl IntoIterator<Item = Fallible<Self>>) -> Fallible<Self> {
        Self::list_with_headings(None, items)
    }

    /// Makes a list of payoffs, probabilities or the like, each marked by
    /// [`Value::real`].
    pub fn reals<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Fallible<Self> {
        Self::list(items.into_iter().map(|item| item.into().real()))
    }

    /// Marks a number as an amount and not a count, so that an embedded
    /// language gets a float for it even if it is whole. Other values are
    /// unchanged. See [`crate::theory::number::Number::SmallReal`].
    pub fn real(self) -> Self {
        if let Self::Number(number) = self {
            number.real().into()
        } else {
            self
        }
    }

    /// Whether the value is or holds a number that is not a count. Rhai is
    /// given all the numbers of such a list as floats, since a mixed array
    /// would divide differently from one item to the next.
    pub fn has_reals(&self) -> bool {
        match self {
            Self::List(list) => list.iter().any(Self::has_reals),
            Self::Number(number) => number.as_count().is_none(),
            _ => false,
        }
    }

    /// Makes a list that carries these headings.
    pub fn list_with_headings(
        headings: Option<Arc<Headings>>,
        items: impl IntoIterator<Item = Fallible<Self>>,
    ) -> Fallible<Self> {
        let items = items.into_iter();
        let expected = items.size_hint().0;
        limits::LIST_ITEMS.check(expected)?;
        let mut list = List {
            items: Vec::with_capacity(expected),
            size: Size::EMPTY,
            headings,
        };
        for item in items {
            list.push(item?)?;
        }
        Ok(list.into())
    }
}

//! The readers that built-ins declare their parameters with. A reader checks an
//! argument and converts it to a Rust type.

use std::marker::PhantomData;
use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use super::parameter::{Accepts, HasDefault, Reader, Type};
use crate::base::text::quoted;
use crate::base::words::with_separators;
use crate::data::value::{
    Callable, Fallible, Fault, Grid, List, MatrixGame, Model, Sequence, Value,
};
use crate::theory::number::Number;

pub use super::parameter::{Defaulted, Optional};

/// The help writes a nonzero default of smaller magnitude than this with an
/// exponent, as in `1e-6`.
const SCIENTIFIC_NOTATION_BELOW: f64 = 1e-3;

pub const ANY: Borrowed<Value> = Borrowed::new(Type::Any, |value| Ok(value));
pub const NUMBER: Borrowed<Number> = Borrowed::new(Type::Number, Value::as_number);
pub const TEXT: Borrowed<str> = Borrowed::new(Type::Text, |value| Ok(value.as_text()?));
pub const FILE: Borrowed<str> = Borrowed::new(Type::Path, |value| Ok(value.as_text()?));
pub const LIST: Borrowed<Arc<List>> = Borrowed::new(Type::List, Value::as_list);
pub const FUNCTION: Borrowed<Arc<dyn Callable>> = Borrowed::new(Type::Function, Value::as_function);
pub const MODEL: Borrowed<Arc<dyn Model>> = Borrowed::new(Type::Game, Value::as_model);
/// Reads any game in strategic form, and expands one of another kind to do so.
pub const MATRIX_GAME: Owned<Arc<MatrixGame>> = Owned::new(Type::Game, Value::to_matrix_game);
/// Reads lists nested to any depth, whose lengths agree at each level.
pub const GRID: Owned<Grid> = Owned::new(Type::List, Grid::of);
pub const TRUTH: Owned<bool> = Owned::new(Type::Truth, Value::as_bool);
pub const INTEGER: Owned<i64> = Owned::new(Type::Integer, |value| value.as_whole(i64::MIN));
/// Reads a whole number from 1 up.
pub const COUNT: Owned<usize> = Owned::new(Type::Integer, |value| Ok(value.as_whole(1)? as usize));
/// Reads a whole number from 0 up.
pub const NATURAL: Owned<usize> =
    Owned::new(Type::Integer, |value| Ok(value.as_whole(0)? as usize));
/// Reads a list of texts, or one text alone.
pub const TEXTS: Owned<Vec<Arc<str>>> = Owned::new(Type::Any, Value::as_texts);
pub const REAL: BoundedFloat = BoundedFloat::new("a number", |_| true);
pub const NON_NEGATIVE: BoundedFloat = BoundedFloat::new("a number from 0 up", |real| real >= 0.0);
pub const PROBABILITY: BoundedFloat =
    BoundedFloat::new("a number from 0 to 1", |real| (0.0..=1.0).contains(&real));

/// A reader that gives a reference into the argument.
pub struct Borrowed<T: ?Sized> {
    accepted: Type,
    read: fn(&Value) -> Fallible<&T>,
}

/// A reader that builds a value of its own from the argument.
pub struct Owned<T> {
    accepted: Type,
    read: fn(&Value) -> Fallible<T>,
}

/// A reader that takes a list or a table, and gives its items or rows.
#[derive(Clone, Copy)]
pub struct ListOrTable;

/// A reader that gives a finite float within some bounds.
#[derive(Clone, Copy)]
pub struct BoundedFloat {
    /// The numbers that are valid, in words for the error message.
    wanted: &'static str,
    is_valid: fn(f64) -> bool,
}

/// A reader that gives a variant of an enum by its name. The first variant is
/// the default. The choices are the enum's own, so there cannot be one that the
/// built-in's `match` leaves out.
#[derive(Clone, Copy)]
pub struct OneOf<E>(PhantomData<E>);

impl<T: ?Sized> Borrowed<T> {
    pub const fn new(accepted: Type, read: fn(&Value) -> Fallible<&T>) -> Self {
        Self { accepted, read }
    }
}

impl<T> Owned<T> {
    pub const fn new(accepted: Type, read: fn(&Value) -> Fallible<T>) -> Self {
        Self { accepted, read }
    }
}

impl BoundedFloat {
    pub const fn new(wanted: &'static str, is_valid: fn(f64) -> bool) -> Self {
        Self { wanted, is_valid }
    }
}

pub const fn one_of<E>() -> OneOf<E> {
    OneOf(PhantomData)
}

// Deriving these would ask `T` to be `Copy` too.
impl<T: ?Sized> Copy for Borrowed<T> {}
impl<T> Copy for Owned<T> {}

impl<T: ?Sized> Clone for Borrowed<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Clone for Owned<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Accepts for Borrowed<T> {
    fn accepted_type(&self) -> Type {
        self.accepted
    }
}

impl<T: ?Sized + 'static> Reader for Borrowed<T> {
    type Output<'a> = &'a T;

    #[inline]
    fn read<'a>(&self, value: &'a Value) -> Fallible<&'a T> {
        (self.read)(value)
    }
}

impl HasDefault for Borrowed<str> {
    type Default = &'static str;

    fn output<'a>(default: &'static str) -> Self::Output<'a> {
        default
    }

    fn text(default: &'static str) -> String {
        quoted(default)
    }
}

impl<T> Accepts for Owned<T> {
    fn accepted_type(&self) -> Type {
        self.accepted
    }
}

impl<T> Reader for Owned<T> {
    type Output<'a> = T;

    #[inline]
    fn read(&self, value: &Value) -> Fallible<T> {
        (self.read)(value)
    }
}

impl<T: Copy + Sync + ToString> HasDefault for Owned<T> {
    type Default = T;

    fn output<'a>(default: T) -> Self::Output<'a> {
        default
    }

    fn text(default: T) -> String {
        let text = default.to_string();
        text.parse().map_or(text, with_separators)
    }
}

impl Accepts for ListOrTable {
    fn accepted_type(&self) -> Type {
        Type::Any
    }
}

impl Reader for ListOrTable {
    type Output<'a> = Sequence<'a>;

    fn read<'a>(&self, value: &'a Value) -> Fallible<Sequence<'a>> {
        value.as_sequence()
    }
}

impl Accepts for BoundedFloat {
    fn accepted_type(&self) -> Type {
        Type::Number
    }
}

impl Reader for BoundedFloat {
    type Output<'a> = f64;

    fn read(&self, value: &Value) -> Fallible<f64> {
        let real = value.as_number()?.to_f64();
        if !real.is_finite() {
            Err(Fault::new("this number is too large for a float"))
        } else if (self.is_valid)(real) {
            Ok(real)
        } else {
            Err(value.mismatch(self.wanted))
        }
    }
}

impl HasDefault for BoundedFloat {
    type Default = f64;

    fn output<'a>(default: f64) -> Self::Output<'a> {
        default
    }

    fn text(default: f64) -> String {
        let is_tiny = default != 0.0 && default.abs() < SCIENTIFIC_NOTATION_BELOW;
        if is_tiny {
            format!("{default:e}")
        } else {
            default.to_string()
        }
    }
}

impl<E: VariantNames + Sync> Accepts for OneOf<E> {
    fn accepted_type(&self) -> Type {
        Type::Choice
    }

    fn choices(&self) -> Vec<&'static str> {
        E::VARIANTS.to_vec()
    }
}

impl<E: VariantNames + VariantArray + Copy + Sync> Reader for OneOf<E> {
    type Output<'a> = E;

    #[inline]
    fn read(&self, value: &Value) -> Fallible<E> {
        let variants = <E as VariantArray>::VARIANTS;
        if value.is_none() {
            return Ok(variants[0]);
        }
        let name = value.as_text()?;
        let position = <E as VariantNames>::VARIANTS
            .iter()
            .position(|choice| *choice == &**name);
        position
            .map(|position| variants[position])
            .ok_or_else(|| value.mismatch("one of the choices"))
    }
}

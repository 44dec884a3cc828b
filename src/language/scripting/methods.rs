//! Registers the fields and methods that Rhai sees on a [`Handle`].

use std::collections::BTreeSet;
use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, FuncRegistration, ImmutableString};

use super::errors::thrown;
use super::handle::Handle;
use super::{RhaiResult, convert, current};
use crate::data::value::{Fault, Style, Subscript, Value};
use crate::language::builtins;

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Handle>("stk value")
        .register_type_with_name::<Fault>("stk error")
        .register_iterator::<Handle>()
        .register_indexer_get(|handle: &mut Handle, name: ImmutableString| handle.field(&name))
        .register_indexer_get(|handle: &mut Handle, position: i64| {
            handle.subscript(position.into())
        })
        .register_indexer_get(|handle: &mut Handle, several: Array| {
            handle.subscript(several.into())
        })
        .register_fn("keys", |handle: &mut Handle| {
            handle
                .0
                .field_names()
                .iter()
                .map(|name| name.to_string().into())
                .collect::<Array>()
        })
        .register_fn("contains", |handle: &mut Handle, name: &str| {
            handle.0.field_names().iter().any(|field| **field == *name)
        })
        .register_fn("==", |a: &mut Handle, b: Handle| a.equals(&b))
        .register_fn("!=", |a: &mut Handle, b: Handle| {
            a.equals(&b).map(|is_equal| !is_equal)
        });
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |handle: &mut Handle| {
            handle.0.describe(Style::PRINTED)
        });
        engine.register_fn(name, |fault: &mut Fault| fault.diagnostic().message.clone());
    }
    // The fields of the built-ins' results each get a getter. The indexer would
    // serve them too, but Rhai tries it only after a slow search for a getter.
    let names: BTreeSet<&str> = builtins::all()
        .iter()
        .flat_map(|builtin| (builtin.fields)())
        .collect();
    for name in names {
        engine.register_get(name, move |handle: &mut Handle| handle.field(name));
    }
    FuncRegistration::new("push")
        .with_purity(false)
        .register_into_engine(engine, Handle::push);
}

impl Handle {
    fn equals(&self, other: &Self) -> RhaiResult<bool> {
        current::with(|frame| self.0.equals(&other.0, &frame.context.environment.watch))
            .map_err(thrown)
    }

    /// Returns a field of the value. A table's `len` is its number of rows,
    /// unless it has a column of that name.
    fn field(&self, name: &str) -> RhaiResult<Dynamic> {
        let value = match &self.0 {
            Value::Table(table) if name == "len" && table.position(name).is_none() => {
                Ok(table.rows().len().into())
            }
            value => current::with(|frame| value.field(name, &frame.context.environment.watch)),
        };
        Ok(convert::to_dynamic(value.map_err(thrown)?))
    }

    fn subscript(&self, index: Dynamic) -> RhaiResult<Dynamic> {
        let picked = current::with(|frame| {
            let subscript = Subscript::Value(convert::to_value(&index, frame)?);
            self.0.index(&[subscript], &frame.context.environment.watch)
        });
        Ok(convert::to_dynamic(picked.map_err(thrown)?))
    }

    fn push(&mut self, row: Dynamic) -> RhaiResult<()> {
        let row = current::with(|frame| convert::to_value(&row, frame)).map_err(thrown)?;
        match &mut self.0 {
            Value::Table(table) => Arc::make_mut(table).push_value(&row).map_err(thrown),
            other => Err(thrown(other.mismatch("a table to push a row onto"))),
        }
    }
}

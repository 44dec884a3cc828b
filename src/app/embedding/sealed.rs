//! Lets a script's function be called outside the session that defined it.
//!
//! Such a function finds global variables by their slots, which mean other
//! things in any other session. So a function that leaves its session is
//! *sealed*: it is paired with that session's variables, as they are then.

use std::any::Any;
use std::sync::Arc;

use crate::data::value::{Call, Callable, Context, Fallible, Globals, Record, Value};
use crate::language::interpreter::Builtin;

struct Sealed {
    function: Arc<dyn Callable>,
    globals: Arc<Globals>,
}

/// Returns the value with every unsealed function in it bound to `globals`.
pub fn seal(value: &Value, globals: &Arc<Globals>) -> Fallible<Value> {
    let inner = |value: &Value| seal(value, globals);
    Ok(match value {
        _ if !has_unsealed_function(value) => value.clone(),
        Value::Function(function) => Value::Function(Arc::new(Sealed {
            function: function.clone(),
            globals: globals.clone(),
        })),
        Value::List(list) => Value::try_list(list.iter().map(inner))?,
        Value::Record(record) => {
            let fields = record.fields().iter();
            let fields = fields.map(|(name, value)| Ok((name.clone(), inner(value)?)));
            let mut sealed = Record::new(fields.collect::<Fallible<Vec<_>>>()?)?;
            sealed.is_map = record.is_map;
            sealed.into()
        }
        Value::Table(table) => {
            let rows = table
                .rows()
                .iter()
                .map(|row| row.iter().map(inner).collect());
            table.without_rows().with_rows(rows)?.into()
        }
        _ => value.clone(),
    })
}

/// Returns whether a value holds a function that depends on the session that
/// calls it. Built-ins and sealed functions do not.
fn has_unsealed_function(value: &Value) -> bool {
    match value {
        Value::Function(function) => {
            let function = &**function as &dyn Any;
            !function.is::<Sealed>() && !function.is::<&Builtin>()
        }
        Value::List(list) => list.iter().any(has_unsealed_function),
        Value::Record(record) => record
            .fields()
            .iter()
            .any(|(_, it)| has_unsealed_function(it)),
        Value::Table(table) => table.rows().iter().flatten().any(has_unsealed_function),
        _ => false,
    }
}

impl Callable for Sealed {
    fn signature(&self) -> String {
        self.function.signature()
    }

    fn name(&self) -> Option<&str> {
        self.function.name()
    }

    fn parameter_names(&self) -> Vec<&str> {
        self.function.parameter_names()
    }

    fn takes_options(&self, position: usize, has_key: &dyn Fn(&str) -> bool) -> bool {
        self.function.takes_options(position, has_key)
    }

    fn depth(&self) -> usize {
        self.function.depth()
    }

    /// Calls the function with its own variables in place of the caller's.
    /// Functions cross in both directions, so those in the arguments are sealed
    /// with the caller's variables, and those in the result with this
    /// function's.
    fn call(&self, mut call: Call, context: &mut Context) -> Fallible<Value> {
        let named = call.named.iter_mut().map(|(_, value)| value);
        for argument in call.positional.iter_mut().chain(named) {
            *argument = seal(argument, &context.globals)?;
        }
        let callers = std::mem::replace(&mut context.globals, self.globals.clone());
        let result = self.function.call(call, context);
        context.globals = callers;
        seal(&result?, &self.globals)
    }
}

//! What a name means where it stands. A user's name always wins over a
//! built-in.

use std::sync::Arc;

use super::{Fields, Meaning, Resolver, Traits};
use crate::base::source::Span;
use crate::base::words::nearest;
use crate::data::value::{Fallible, Fault, Value};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::node::{BuiltinCall, Node, Operation, Variable};
use crate::language::syntax::foreign;
use crate::language::syntax::tree::Name;

pub struct Local {
    pub name: Arc<str>,
    pub slot: usize,
    pub fields: Fields,
    /// A measure or a group. Later clauses may use it, unless a variable or
    /// function has its name.
    pub is_column: bool,
    pub uses: usize,
    /// Its position in the outline.
    pub definition: usize,
}

/// The local variables of one statement, function or lambda.
#[derive(Default)]
pub struct Frame {
    /// Its own start at this position among the resolver's.
    pub first_local: usize,
    pub slots: usize,
    pub captures: Vec<Capture>,
}

/// A variable's slot in the frame around a lambda, and in the lambda's own.
pub struct Capture {
    pub outer: usize,
    pub inner: Variable,
}

impl Frame {
    fn new_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    fn capture(&mut self, outer: usize, name: &Arc<str>) -> usize {
        let known = self.captures.iter().find(|capture| capture.outer == outer);
        known.map(|capture| capture.inner.slot).unwrap_or_else(|| {
            let (name, slot) = (name.clone(), self.new_slot());
            let inner = Variable { name, slot };
            self.captures.push(Capture { outer, inner });
            slot
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DefinedLater {
    Function,
    Variable,
}

pub enum Resolution {
    Variable(Operation),
    Builtin(&'static Builtin),
}

impl Resolver<'_> {
    /// `value` is what the name stands for, if that is one expression.
    pub(super) fn declare_local(
        &mut self,
        name: &Name,
        value: Option<&Node>,
        is_column: bool,
    ) -> usize {
        let frame = self.frames.last_mut().unwrap_or(&mut self.statement_frame);
        let slot = frame.new_slot();
        self.add_local(name, slot, value, is_column);
        slot
    }

    pub(super) fn add_local(
        &mut self,
        name: &Name,
        slot: usize,
        value: Option<&Node>,
        is_column: bool,
    ) {
        let traits = value.map_or_else(Traits::default, |node| self.traits_of(node));
        let local = Local {
            name: name.text.clone(),
            slot,
            fields: value.map_or_else(Fields::new, |node| self.fields_of(node)),
            is_column,
            uses: 0,
            definition: self.outline.define(name, false, traits),
        };
        self.locals.push(local);
    }

    /// The slot, in the innermost frame, of the local at this position. Each
    /// lambda on the way in captures it.
    fn use_local(&mut self, position: usize) -> usize {
        self.locals[position].uses += 1;
        let lambdas = self.frames.iter_mut();
        lambdas
            .filter(|frame| frame.first_local > position)
            .fold(self.locals[position].slot, |outer, frame| {
                frame.capture(outer, &self.locals[position].name)
            })
    }

    fn is_in_function(&self) -> bool {
        !self.frames.is_empty()
    }

    /// The slot that a global has, or will get when the program starts.
    fn global_slot(&mut self, name: &Arc<str>) -> usize {
        let globals = self.input.globals;
        globals.slot(name).unwrap_or_else(|| {
            let next = globals.next_slot() + self.program.new_globals.len();
            *self.new_slots.entry(name.clone()).or_insert_with(|| {
                self.program.new_globals.push(name.clone());
                next
            })
        })
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.defined.contains_key(name) || self.locals.iter().any(|local| *local.name == *name)
    }

    /// How often the locals from position `first` on have been used.
    pub(super) fn uses_from(&self, first: usize) -> usize {
        self.locals.iter().skip(first).map(|local| local.uses).sum()
    }

    pub(super) fn resolution(
        &mut self,
        name: &Arc<str>,
        is_called: bool,
        span: Span,
    ) -> Fallible<Resolution> {
        let is_defined = self.defined.contains_key(name);
        let local = |is_column| {
            self.locals
                .iter()
                .rposition(|local| local.name == *name && local.is_column == is_column)
        };
        if let Some(position) = local(false).or(local(true).filter(|_| !is_called && !is_defined)) {
            let definition = self.locals[position].definition;
            self.outline.uses.push((span, Meaning::Defined(definition)));
            return Ok(Resolution::Variable(Operation::Local(
                self.use_local(position),
            )));
        }
        let builtin = self
            .input
            .language
            .builtins
            .iter()
            .copied()
            .find(|builtin| builtin.name == &**name);
        let later = self
            .defined_later
            .get(name)
            .filter(|_| self.is_in_function());
        if is_defined || later.is_some() {
            let may_be_function = later == Some(&DefinedLater::Variable) && is_called;
            let slot = self.global_slot(name);
            self.used_globals.push(name.clone());
            let definition = self.outline.globals.get(name);
            (self.outline.uses).extend(definition.map(|&it| (span, Meaning::Defined(it))));
            return Ok(Resolution::Variable(match builtin {
                Some(builtin) if may_be_function && !is_defined => {
                    Operation::FunctionOr(slot, builtin)
                }
                _ => Operation::Global(slot, name.clone()),
            }));
        }
        let builtin = builtin.ok_or_else(|| self.unknown(name, is_called).at(span))?;
        self.outline.uses.push((span, Meaning::Builtin(builtin)));
        Ok(Resolution::Builtin(builtin))
    }

    pub(super) fn name(&mut self, name: &Arc<str>, span: Span) -> Fallible<Operation> {
        Ok(match self.resolution(name, false, span)? {
            Resolution::Variable(operation) => operation,
            Resolution::Builtin(builtin) if builtin.is_constant() => {
                Operation::Builtin(BuiltinCall {
                    builtin,
                    arguments: Vec::new(),
                    spans: Vec::new(),
                })
            }
            Resolution::Builtin(builtin) => Operation::Constant(Value::Function(Arc::new(builtin))),
        })
    }

    fn unknown(&self, name: &str, is_called: bool) -> Fault {
        let fault = Fault::new(format!(
            "there is no {} called `{name}`",
            if is_called { "function" } else { "value" }
        ));
        let own = self
            .locals
            .iter()
            .map(|local| &*local.name)
            .chain(self.defined.keys().map(|name| &**name));
        let builtins = self
            .input
            .language
            .builtins
            .iter()
            .map(|builtin| builtin.name);
        let near = nearest(name, own.chain(builtins).chain(["true", "false", "none"]));
        match near {
            _ if self.defined_later.contains_key(name) => {
                fault.hint("it is defined further down; move the definition above this use")
            }
            // The script's own name is the likelier one to be meant.
            _ if let Some(hint) = foreign::for_name(name, is_called)
                && !near.is_some_and(|near| self.is_variable(near)) =>
            {
                fault.hint(hint)
            }
            Some(near) => fault.hint(format!("did you mean `{near}`?")),
            None if is_called => fault.hint(format!("define it with `fn {name}(x) = …`")),
            None => fault.hint(format!(
                "define it with `let {name} = …`, or write \"{name}\" for a text"
            )),
        }
    }

    /// How to write what Python would as `np.name(…)` or `xs.name(…)`.
    pub(super) fn function_hint(&self, name: &str) -> Option<String> {
        let mut builtins = self.input.language.builtins.iter();
        match builtins.find(|builtin| builtin.name == name) {
            Some(builtin) => Some(format!("write `{}`", builtin.usage())),
            None => foreign::for_name(name, true).map(str::to_owned),
        }
    }

    pub(super) fn fields_of(&self, node: &Node) -> Fields {
        match &node.operation {
            Operation::Builtin(call) => (call.builtin.fields)(),
            Operation::Local(slot) => self
                .locals
                .iter()
                .skip(self.frames.last().map_or(0, |frame| frame.first_local))
                .find(|local| local.slot == *slot)
                .map(|local| local.fields.clone())
                .unwrap_or_default(),
            // By the time a function runs, the name may have been bound again.
            Operation::Global(_, name) if !self.is_in_function() => {
                self.defined.get(name).cloned().unwrap_or_default()
            }
            _ => Fields::new(),
        }
    }
}

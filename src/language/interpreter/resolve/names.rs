//! Decides what a name means where it stands: a local variable, a global or a
//! built-in, in that order. A script's own name wins over a built-in, so that a
//! new built-in breaks no script.
//!
//! A lambda *captures* the locals around it that it uses. In
//! `fn add(a) = b => a + b`, the variable `a` has slot 0 in the frame of `add`.
//! The lambda's frame has `b` in slot 0, and a copy of `a` in slot 1.

use std::sync::Arc;

use super::{Fields, KnownMembers, Meaning, Resolver};
use crate::base::source::Span;
use crate::base::words::nearest;
use crate::data::value::{Fallible, Fault, Value};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::node::{BuiltinCall, Node, Operation, Variable};
use crate::language::syntax::foreign;
use crate::language::syntax::tree::Name;

/// A local variable that is in scope.
pub struct Local {
    pub name: Arc<str>,
    pub slot: usize,
    pub fields: Fields,
    /// Whether the local is an experiment's measure or group. Later clauses may
    /// use it, unless another variable has its name or the name is called as a
    /// function.
    pub is_measure_or_group: bool,
    /// How many times the local has been used so far.
    pub uses: usize,
    /// The local's position among the outline's definitions.
    pub definition: usize,
}

/// The local variables of one statement, function or lambda.
#[derive(Default)]
pub struct Frame {
    /// The position in `Resolver::locals` at which this frame's own variables
    /// start.
    pub first_local: usize,
    /// The number of slots that have been handed out.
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

    /// Returns the slot in this frame that holds a copy of the enclosing
    /// frame's slot `outer`. The first use allocates it.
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

/// How a global name is defined in the current file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DefinedLater {
    /// The name is a `fn` or a family of games.
    Function,
    /// The name is bound in another way, and may or may not hold a function.
    Variable,
}

/// What a name turned out to mean.
pub enum Resolution {
    Variable(Operation),
    Builtin(&'static Builtin),
}

impl Resolver<'_> {
    /// Brings a local variable into scope in a new slot, and returns the slot.
    /// `value` is what the name stands for, if that is one expression.
    pub(super) fn declare_local(
        &mut self,
        name: &Name,
        value: Option<&Node>,
        is_measure_or_group: bool,
    ) -> usize {
        let frame = self.frames.last_mut().unwrap_or(&mut self.statement_frame);
        let slot = frame.new_slot();
        self.add_local(name, slot, value, is_measure_or_group);
        slot
    }

    /// Brings a local variable into scope in a slot that is allocated already.
    pub(super) fn add_local(
        &mut self,
        name: &Name,
        slot: usize,
        value: Option<&Node>,
        is_measure_or_group: bool,
    ) {
        let traits = value.map_or_else(KnownMembers::default, |node| self.traits_of(node));
        let local = Local {
            name: name.text.clone(),
            slot,
            fields: value.map_or_else(Fields::new, |node| self.fields_of(node)),
            is_measure_or_group,
            uses: 0,
            definition: self.outline.define(name, false, traits),
        };
        self.locals.push(local);
    }

    /// Counts a use of the local at this position, and returns its slot in the
    /// innermost frame. Each lambda between its definition and here captures
    /// it.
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

    /// Returns the slot that a global has, or will get when the program starts.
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

    /// Whether a name could be used here, as a variable or as a built-in.
    pub(super) fn has_meaning(&self, name: &str) -> bool {
        let mut builtins = self.input.language.builtins.iter();
        self.is_variable(name)
            || self.is_in_function() && self.defined_later.contains_key(name)
            || builtins.any(|builtin| builtin.name == name)
    }

    /// Returns how often the locals from position `first` on have been used.
    /// Comparing the count before and after an expression shows whether it uses
    /// any of them.
    pub(super) fn uses_from(&self, first: usize) -> usize {
        self.locals.iter().skip(first).map(|local| local.uses).sum()
    }

    /// Looks a name up, and records its use. `is_called` says that the name is
    /// the callee of a call.
    pub(super) fn resolution(
        &mut self,
        name: &Arc<str>,
        is_called: bool,
        span: Span,
    ) -> Fallible<Resolution> {
        let is_defined = self.defined.contains_key(name);
        let local = |is_measure_or_group| {
            self.locals.iter().rposition(|local| {
                local.name == *name && local.is_measure_or_group == is_measure_or_group
            })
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
                // Whether a later `let` or Rhai block hides the built-in
                // depends on its value, so that is settled at the call.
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

    /// Resolves a name that is used as a value. A built-in constant such as
    /// `pi` becomes a call.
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

    /// Returns the error for a name that means nothing, with the likeliest
    /// hint.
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

    /// Returns a hint on how to write in stk what Python writes as `np.name(…)`
    /// or `xs.name(…)`.
    pub(super) fn function_hint(&self, name: &str) -> Option<String> {
        let mut builtins = self.input.language.builtins.iter();
        match builtins.find(|builtin| builtin.name == name) {
            Some(builtin) => Some(format!("write `{}`", builtin.usage())),
            None => foreign::for_name(name, true).map(str::to_owned),
        }
    }

    /// Returns the fields that a node's value is sure to have, so that a
    /// misspelt field is reported before the script runs.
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

//! The *outline* of a script, which tells an editor where names are defined and
//! used. It takes no part in deciding what a script means.

use std::collections::HashMap;
use std::sync::Arc;

use super::Resolver;
use crate::base::source::Span;
use crate::data::value::{FieldTable, MatrixGame};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::node::{Node, Operation};
use crate::language::kinds::continuous::ContinuousGame;
use crate::language::syntax::tree::Name;

/// The definitions and uses of names in a script, up to its first error.
#[derive(Default)]
pub struct Outline {
    /// The definitions in the order in which analysis met them.
    pub definitions: Vec<Definition>,
    /// The place and meaning of each name that was resolved. A name that is
    /// defined in an earlier script, in a Rhai block or further down is left
    /// out.
    pub uses: Vec<(Span, Meaning)>,
    /// The local variables in scope at the error, outermost first.
    pub locals: Vec<Definition>,
    /// Whether the script itself follows the grammar.
    pub is_parsed: bool,
    /// The position in `definitions` of the latest definition of each global
    /// name.
    pub(super) globals: HashMap<Arc<str>, usize>,
}

/// What a use of a name refers to.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// The definition at this position in [`Outline::definitions`].
    Defined(usize),
    Builtin(&'static Builtin),
}

#[derive(Clone)]
pub struct Definition {
    pub name: Arc<str>,
    /// The span of the name where it is defined.
    pub span: Span,
    pub is_global: bool,
    pub traits: KnownMembers,
}

/// The fields, players and parameters that a value will have, as far as its
/// expression shows them.
#[derive(Clone, Default)]
pub struct KnownMembers {
    pub fields: Vec<Arc<str>>,
    pub players: Vec<Arc<str>>,
    /// The names of the parameters. It is `None` unless the value is known to
    /// be a function.
    pub parameters: Option<Vec<Arc<str>>>,
}

impl Outline {
    /// Records a definition, and returns its position.
    pub(super) fn define(&mut self, name: &Name, is_global: bool, traits: KnownMembers) -> usize {
        let position = self.definitions.len();
        self.definitions.push(Definition {
            name: name.text.clone(),
            span: name.span,
            is_global,
            traits,
        });
        self.uses.push((name.span, Meaning::Defined(position)));
        if is_global {
            self.globals.insert(name.text.clone(), position);
        }
        position
    }
}

impl Resolver<'_> {
    pub(super) fn traits_of(&self, node: &Node) -> KnownMembers {
        let to_owned_names = |names: Vec<&str>| names.into_iter().map(Arc::from).collect();
        let mut traits = KnownMembers::default();
        match &node.operation {
            Operation::Builtin(call) => traits.fields = to_owned_names((call.builtin.fields)()),
            Operation::Experiment(plan) if plan.is_search => {
                traits.fields = plan.variables.iter().map(|it| it.name.clone()).collect();
            }
            Operation::Experiment(plan) => traits.fields = plan.columns(),
            Operation::Record(fields) => {
                traits.fields = fields.iter().map(|(name, _)| name.clone()).collect();
            }
            Operation::Game(plan) => {
                traits.fields = to_owned_names(match plan.has_interval() {
                    true => ContinuousGame::possible_fields(),
                    false => MatrixGame::possible_fields(),
                });
                traits.players = plan.players.iter().map(|it| it.name.clone()).collect();
            }
            Operation::Lambda(function, _) => {
                traits.parameters = Some(
                    function
                        .parameters
                        .iter()
                        .map(|(name, _)| name.clone())
                        .collect(),
                );
            }
            Operation::With { game, .. } => return self.traits_of(game),
            Operation::Local(_) | Operation::Global(..) => {
                if let Some(&(_, Meaning::Defined(position))) = self
                    .outline
                    .uses
                    .iter()
                    .rfind(|(span, _)| *span == node.span)
                {
                    return self.outline.definitions[position].traits.clone();
                }
            }
            _ => {}
        }
        traits
    }
}

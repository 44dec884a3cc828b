//! Where names are defined and used, for an editor. It takes no part in
//! deciding what a script means.

use std::collections::HashMap;
use std::sync::Arc;

use super::Resolver;
use crate::base::source::Span;
use crate::data::value::{FieldTable, MatrixGame};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::node::{ActionsPlan, Node, Operation};
use crate::language::kinds::continuous::ContinuousGame;
use crate::language::syntax::tree::Name;

/// It covers the script up to its first error.
#[derive(Default)]
pub struct Outline {
    /// In the order of analysis.
    pub definitions: Vec<Definition>,
    /// Each name that was resolved. One from an earlier script, from a Rhai
    /// block or from further down is left out.
    pub uses: Vec<(Span, Meaning)>,
    /// The local variables around the error, outermost first.
    pub locals: Vec<Definition>,
    /// Whether the script itself follows the grammar.
    pub is_parsed: bool,
    /// The latest definition of each global name.
    pub(super) globals: HashMap<Arc<str>, usize>,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// A position among the definitions.
    Defined(usize),
    Builtin(&'static Builtin),
}

#[derive(Clone)]
pub struct Definition {
    pub name: Arc<str>,
    /// Of the name.
    pub span: Span,
    pub is_global: bool,
    pub traits: Traits,
}

/// What a value will have, as far as its expression shows.
#[derive(Clone, Default)]
pub struct Traits {
    pub fields: Vec<Arc<str>>,
    pub players: Vec<Arc<str>>,
    /// `None` for what is no function.
    pub parameters: Option<Vec<Arc<str>>>,
}

impl Outline {
    /// Gives the definition's position.
    pub(super) fn define(&mut self, name: &Name, is_global: bool, traits: Traits) -> usize {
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
    pub(super) fn traits_of(&self, node: &Node) -> Traits {
        let to_owned_names = |names: Vec<&str>| names.into_iter().map(Arc::from).collect();
        let mut traits = Traits::default();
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
                let mut actions = plan.players.iter().map(|player| &player.actions);
                traits.fields = to_owned_names(
                    match actions.any(|it| matches!(it, Some(ActionsPlan::Interval(_)))) {
                        true => ContinuousGame::possible_fields(),
                        false => MatrixGame::possible_fields(),
                    },
                );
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

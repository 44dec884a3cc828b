//! The names that a game block brings into scope: its decisions and its `let`s.
//! It records which of them each expression uses.

use std::sync::Arc;

use super::Resolver;
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::node::{GridPlan, LetPlan, Node, Variable};
use crate::language::syntax::tree::{Binding, Expression, Name};

/// The block's locals are its decisions and then its `let`s, from the position
/// `first_local` on.
pub struct GameScope {
    first_local: usize,
    decisions: Vec<ScopedDecision>,
    lets: Vec<LetPlan>,
    /// The global names that the formulas so far use.
    globals: Vec<Arc<str>>,
}

struct ScopedDecision {
    name: Arc<str>,
    /// The decision's player, and its position among that player's.
    place: [usize; 2],
    /// Whether the name also means something outside the block.
    hides_another: bool,
}

impl GameScope {
    pub fn at(resolver: &Resolver) -> Self {
        Self {
            first_local: resolver.locals.len(),
            decisions: Vec::new(),
            lets: Vec::new(),
            globals: Vec::new(),
        }
    }

    /// Takes the block's names out of scope. Returns its `let`s, and the global
    /// names that its formulas use.
    pub fn close(self, resolver: &mut Resolver) -> (Vec<LetPlan>, Vec<Arc<str>>) {
        resolver.locals.truncate(self.first_local);
        (self.lets, self.globals)
    }

    pub fn declare_decision(
        &mut self,
        resolver: &mut Resolver,
        name: &Name,
        player: usize,
    ) -> Fallible<()> {
        if let Some(earlier) = self.decisions.iter().find(|it| it.name == name.text) {
            let message = match earlier.place[0] == player {
                true => "this player already has a decision of this name",
                false => "two players have this action variable",
            };
            return Err(Fault::new(message).at(name.span));
        }
        let position = self
            .decisions
            .iter()
            .filter(|it| it.place[0] == player)
            .count();
        self.decisions.push(ScopedDecision {
            name: name.text.clone(),
            place: [player, position],
            hides_another: resolver.has_meaning(&name.text),
        });
        resolver.declare_local(name, None, false);
        Ok(())
    }

    pub fn declare_let(
        &mut self,
        resolver: &mut Resolver,
        Binding { name, value }: Binding,
    ) -> Fallible<()> {
        if self.decisions.iter().any(|it| it.name == name.text) {
            let fault = Fault::new(format!("`{}` is a decision of this game", name.text));
            return Err(fault.hint("give this value another name").at(name.span));
        }
        let value = self.formula_unless_constant(resolver, value)?;
        let slot = resolver.declare_local(&name, Some(&value.node), false);
        let variable = Variable {
            name: name.text,
            slot,
        };
        self.lets.push(LetPlan { variable, value });
        Ok(())
    }

    /// Returns the variable of the decision at `place`.
    pub fn variable(&self, resolver: &Resolver, place: [usize; 2]) -> Variable {
        let position = self
            .decisions
            .iter()
            .take_while(|it| it.place != place)
            .count();
        let local = &resolver.locals[self.first_local + position];
        Variable {
            name: local.name.clone(),
            slot: local.slot,
        }
    }

    /// Resolves a payoff, a goal or a constraint.
    pub fn formula(
        &mut self,
        resolver: &mut Resolver,
        expression: Expression,
    ) -> Fallible<GridPlan> {
        let first_global = resolver.used_globals.len();
        let plan = self.track(resolver, &|_| false, |this| this.expression(expression))?;
        self.globals
            .extend_from_slice(&resolver.used_globals[first_global..]);
        Ok(plan)
    }

    /// Resolves an expression that a saved game replaces by its value, unless
    /// it uses a decision.
    fn formula_unless_constant(
        &mut self,
        resolver: &mut Resolver,
        expression: Expression,
    ) -> Fallible<GridPlan> {
        let count = self.globals.len();
        let plan = self.formula(resolver, expression)?;
        if !plan.is_formula() {
            self.globals.truncate(count);
        }
        Ok(plan)
    }

    /// Resolves an end of the decision at `place`. In `q between 0 and q`, the
    /// second `q` is the one from outside the block.
    pub fn end(
        &mut self,
        resolver: &mut Resolver,
        end: Expression,
        place: [usize; 2],
    ) -> Fallible<GridPlan> {
        let first_global = resolver.used_globals.len();
        let is_hidden = |it: &ScopedDecision| it.hides_another && it.place == place;
        let plan = self.track(resolver, &is_hidden, |this| this.expression(end))?;
        if plan.is_formula() {
            self.globals
                .extend_from_slice(&resolver.used_globals[first_global..]);
        }
        Ok(plan)
    }

    /// Resolves something, named by `what`, that must be known before anyone
    /// decides. In it a name keeps any meaning that it has outside the block.
    pub fn constant(
        &self,
        resolver: &mut Resolver,
        what: &str,
        resolve: impl FnOnce(&mut Resolver) -> Fallible<Node>,
    ) -> Fallible<Node> {
        require_constant(self.track(resolver, &|it| it.hides_another, resolve)?, what)
    }

    /// Resolves a line of labels, in which a decision's name is only a label.
    pub fn without_decisions(
        &self,
        resolver: &mut Resolver,
        resolve: impl FnOnce(&mut Resolver) -> Fallible<Node>,
    ) -> Fallible<Node> {
        require_constant(
            self.track(resolver, &|_| true, resolve)?,
            "a list of actions",
        )
    }

    /// Resolves an expression with some decisions out of scope, and notes which
    /// of the block's names it uses.
    fn track(
        &self,
        resolver: &mut Resolver,
        is_hidden: &dyn Fn(&ScopedDecision) -> bool,
        resolve: impl FnOnce(&mut Resolver) -> Fallible<Node>,
    ) -> Fallible<GridPlan> {
        let locals = &mut resolver.locals[self.first_local..];
        let before: Vec<usize> = locals.iter().map(|local| local.uses).collect();
        for (local, _) in (locals.iter_mut().zip(&self.decisions)).filter(|it| is_hidden(it.1)) {
            local.name = "".into();
        }
        let node = resolve(resolver);
        let locals = &mut resolver.locals[self.first_local..];
        (locals.iter_mut().zip(&self.decisions))
            .for_each(|(local, it)| local.name = it.name.clone());
        let (node, mut decisions, mut lets) = (node?, Vec::new(), Vec::new());
        for used in (0..before.len()).filter(|&it| locals[it].uses > before[it]) {
            match used.checked_sub(self.decisions.len()) {
                None => decisions.push(self.decisions[used].place),
                Some(position) if self.lets[position].value.is_formula() => {
                    decisions.extend(&self.lets[position].value.decisions);
                    lets.extend(self.lets[position].value.lets.iter().chain([&position]));
                }
                Some(_) => {}
            }
        }
        decisions.sort_unstable();
        decisions.dedup();
        lets.sort_unstable();
        lets.dedup();
        Ok(GridPlan {
            node,
            decisions,
            lets,
        })
    }
}

fn require_constant(plan: GridPlan, what: &str) -> Fallible<Node> {
    match plan {
        plan if plan.is_formula() => Err(Fault::new(format!("{what} cannot depend on a decision"))
            .hint("list all that could be chosen, and restrict it with a `subject to` line")
            .at(plan.node.span)),
        plan => Ok(plan.node),
    }
}

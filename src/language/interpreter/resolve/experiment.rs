//! Resolves an experiment's clauses, and checks the columns that its result
//! will have.

use super::Resolver;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::node::{ExperimentPlan, Measure, ResolvedClause, ResultColumn};
use crate::language::syntax::tree::{self, Binding, ClauseKind, Name};

impl Resolver<'_> {
    /// Resolves an experiment. Its `seed` goes first, wherever it stands,
    /// because it is evaluated before any other clause.
    pub(super) fn experiment(
        &mut self,
        clauses: Vec<tree::Clause>,
        span: Span,
    ) -> Fallible<ExperimentPlan> {
        let (seeds, clauses): (Vec<_>, Vec<_>) = clauses
            .into_iter()
            .partition(|clause| matches!(clause.kind, ClauseKind::Seed(_)));
        let mut plan = ExperimentPlan::new(span);
        let outer = self.locals.len();
        let mut names: Vec<Name> = Vec::new();
        // The locals from this position on can change from one trial to the
        // next. There are none until the first `trials`.
        let mut first_trial_local = usize::MAX;
        for tree::Clause { kind, span } in seeds.into_iter().chain(clauses) {
            let clause = match kind {
                ClauseKind::Seed(_) if plan.seed.is_some() => {
                    return Err(Fault::new("this experiment already has a seed").at(span));
                }
                ClauseKind::Seed(seed) => {
                    plan.seed = Some(self.expression(seed)?);
                    continue;
                }
                ClauseKind::Trials(count) => {
                    if plan.has_trials {
                        let warning = Diagnostic::new(
                            "the standard errors will take every pass of these nested trials as \
                             independent",
                            span,
                        );
                        self.warnings.push(warning.hint(
                            "to average within each outer trial, measure an inner `experiment { \
                             trials … }`",
                        ));
                    }
                    first_trial_local = first_trial_local.min(self.locals.len());
                    plan.has_trials = true;
                    ResolvedClause::Trials(self.expression(count)?)
                }
                ClauseKind::Sweep(Binding { name, value }) => {
                    // The list can differ between trials if it uses a local
                    // that was declared inside `trials`.
                    let before = self.uses_from(first_trial_local);
                    let list = self.expression(value)?;
                    let varies = self.uses_from(first_trial_local) > before;
                    let column = ResultColumn {
                        slot: self.declare_local(&name, None, false),
                        name: name.text.clone(),
                    };
                    plan.sweeps.push(column.clone());
                    plan.variables.push(column.clone());
                    names.push(name);
                    ResolvedClause::Sweep {
                        slot: column.slot,
                        list,
                        varies,
                    }
                }
                ClauseKind::Let(Binding { name, value }) => {
                    let node = self.expression(value)?;
                    let slot = self.declare_local(&name, Some(&node), false);
                    // `find` reports only the last binding of a name.
                    plan.variables.retain(|earlier| earlier.name != name.text);
                    plan.variables.push(ResultColumn {
                        name: name.text,
                        slot,
                    });
                    ResolvedClause::Let(slot, node)
                }
                ClauseKind::Group(Binding { name, value }) => {
                    let node = self.expression(value)?;
                    let slot = self.declare_local(&name, None, true);
                    plan.groups.push(ResultColumn {
                        name: name.text.clone(),
                        slot,
                    });
                    names.push(name);
                    ResolvedClause::Group(slot, node)
                }
                ClauseKind::Measure(Binding { name, value }, summary) => {
                    let node = self.expression(value)?;
                    let slot = self.declare_local(&name, None, true);
                    plan.keeps_cases |= summary.keeps_cases();
                    plan.measures.push(Measure {
                        name: Some(name.text.clone()),
                        slot,
                        summary,
                        span: node.span,
                    });
                    names.push(name);
                    ResolvedClause::Let(slot, node)
                }
                ClauseKind::Assert(assertion) => ResolvedClause::Assert(self.assertion(assertion)?),
                ClauseKind::Where(condition) => ResolvedClause::Where(self.expression(condition)?),
                ClauseKind::Find(condition) => {
                    plan.is_search = true;
                    ResolvedClause::Where(self.expression(condition)?)
                }
            };
            plan.clauses.push(clause);
        }
        self.locals.truncate(outer);
        check_columns(&plan, &names)?;
        Ok(plan)
    }
}

/// Checks that no two columns of the result have the same name, and that a
/// `find` has no `measure`, no `group` and no variable called `trial`. `names`
/// are those of the sweeps, groups and measures.
fn check_columns(plan: &ExperimentPlan, names: &[Name]) -> Fallible<()> {
    if plan.is_search && (!plan.measures.is_empty() || !plan.groups.is_empty()) {
        let hint = "`find` gives one case; name what you want from it with `let`";
        return Err(
            Fault::new("an experiment with `find` cannot `measure` or `group`")
                .hint(hint)
                .at(plan.span),
        );
    }
    if plan.is_search
        && plan
            .variables
            .iter()
            .any(|variable| &*variable.name == "trial")
    {
        return Err(Fault::new("`find` adds the field `trial` itself")
            .hint("choose another name")
            .at(plan.span));
    }
    // The columns include those that are added unasked, such as `NAME_se`, so a
    // name can clash with one of those too.
    let columns = plan.columns();
    match names.iter().rfind(|name| {
        columns
            .iter()
            .filter(|&column| *column == name.text)
            .count()
            > 1
    }) {
        Some(name) => Err(
            Fault::new(format!("the result already has a column `{}`", name.text))
                .hint("choose another name")
                .at(name.span),
        ),
        None => Ok(()),
    }
}

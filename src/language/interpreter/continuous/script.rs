//! Writes a game with an interval as a script. Its formulas stay as they were
//! typed, below the definitions of the functions and values that they use.

use std::any::Any;
use std::sync::Arc;

use super::formulas::Formulas;
use crate::base::limits;
use crate::base::text::quoted;
use crate::data::value::{Callable, Fallible, Fault, Value};
use crate::language::interpreter::Builtin;
use crate::language::interpreter::function::script_function;
use crate::language::interpreter::node::{
    DecisionPlan, FunctionKind, Node, Operation, RangePlan, ResolvedFunction, Variable,
};
use crate::language::kinds::decisions::{DecisionGoal, DecisionRange, Decisions, NamedDecision};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::Label;

/// Returns a script that defines the game under `name`. The `decisions` and
/// `goals` are in the block's order. If `is_swapped`, the script ends by
/// calling `swap`.
pub fn write(
    formulas: &Formulas,
    name: &str,
    decisions: [&Decisions; 2],
    goals: [&DecisionGoal; 2],
    is_swapped: bool,
) -> Fallible<String> {
    let mut writer = Writer {
        formulas,
        globals: Vec::new(),
    };
    writer.include(&formulas.plan.globals);
    let lines = writer.lines(decisions, goals)?;
    let mut text = writer.definitions()?;
    text += &format!("game {name} {{\n  {}\n}}\n", lines.join("\n  "));
    if is_swapped {
        if name == "swap" || writer.globals.iter().any(|global| &**global == "swap") {
            return Err(Fault::new(
                "the script would call `swap`, which a name of yours hides",
            ));
        }
        text += &format!("let {name} = swap({name})\n");
    }
    Ok(text)
}

struct Writer<'a> {
    formulas: &'a Formulas,
    /// The global names that the text so far uses, each of which needs a
    /// definition.
    globals: Vec<Arc<str>>,
}

impl<'a> Writer<'a> {
    fn include(&mut self, names: &[Arc<str>]) {
        for name in names {
            if !self.globals.contains(name) {
                self.globals.push(name.clone());
            }
        }
    }

    /// Whether the block has only what a block could have in the first format:
    /// one decision for each player, and no `let` or constraint.
    fn is_plain(&self) -> bool {
        self.formulas.plan.has_one_free_decision_each() && self.formulas.plan.lets.is_empty()
    }

    /// Returns the lines of the game's block.
    fn lines(
        &mut self,
        decisions: [&Decisions; 2],
        goals: [&DecisionGoal; 2],
    ) -> Fallible<Vec<String>> {
        let (formulas, plan, mut lines) = (self.formulas, &self.formulas.plan, Vec::new());
        for (player, own) in plan.players.iter().zip(decisions) {
            for (position, decision) in own.0.iter().enumerate() {
                let source = player.decisions.get(position);
                let line = format!(
                    "{} actions {}",
                    player.name,
                    self.decision(decision, source)
                );
                lines.push((source.map_or(0, |it| it.span.start), line));
            }
        }
        let place = |player, part| Fallible::Ok(formulas.formula(player, part)?.node.span.start);
        if plan.shared.is_some() {
            lines.push((
                place(0, FormulaRole::Payoff)?,
                format!("payoffs {}", self.formula(0, FormulaRole::Payoff)?),
            ));
        }
        for (position, (player, goal)) in plan.players.iter().zip(goals).enumerate() {
            let role = &player.name;
            let mut add = |words, part| {
                lines.push((
                    place(position, part)?,
                    format!("{role} {words} {}", self.formula(position, part)?),
                ));
                Fallible::Ok(())
            };
            if plan.shared.is_none() {
                add("payoffs", FormulaRole::Payoff)?;
            }
            match goal {
                ContinuousGoal::Maximise => {}
                ContinuousGoal::Condition(()) => add("satisfied when", FormulaRole::Condition)?,
                ContinuousGoal::Threshold(threshold) => {
                    let line = format!("{role} satisfied at {}", threshold.lossless());
                    lines.push((place(position, FormulaRole::Payoff)?, line));
                }
            }
            for node in player.constraints.iter().map(|it| &it.node) {
                lines.push((
                    node.span.start,
                    format!("{role} subject to {}", self.expression(node)),
                ));
            }
        }
        if !self.is_plain() {
            // A `let` is seen only by later lines, so the block keeps its
            // order.
            let parameters = self.parameters().map(|it| (0, it, None));
            let lets = plan
                .lets
                .iter()
                .map(|it| (it.value.node.span.start, &it.variable, Some(&it.value)));
            for (start, Variable { name, slot }, value) in parameters.chain(lets) {
                let text = match value.filter(|it| it.is_formula()) {
                    Some(formula) => self.expression(&formula.node),
                    None => self.literal(&formulas.locals[*slot], name)?,
                };
                lines.push((start, format!("let {name} = {text}")));
            }
            lines.sort_by_key(|line| line.0);
        }
        Ok(lines.into_iter().map(|line| line.1).collect())
    }

    /// Returns what follows `actions` for one decision. Bare labels have no
    /// `source`.
    fn decision(&self, decision: &NamedDecision, source: Option<&DecisionPlan>) -> String {
        let range = match (&decision.range, source.map(|it| &it.range)) {
            (DecisionRange::Interval(known), Some(RangePlan::Interval(written))) => {
                let [low, high] = [0, 1].map(|side| match &known[side] {
                    Some(items) if items.iter().all(|it| it.lossless() == items[0].lossless()) => {
                        items[0].lossless()
                    }
                    Some(items) => {
                        Label::List(items.iter().cloned().map(Label::Number).collect()).literal()
                    }
                    None if matches!(written[side].node.operation, Operation::Local(_)) => {
                        self.expression(&written[side].node)
                    }
                    None => format!("({})", self.expression(&written[side].node)),
                });
                format!("between {low} and {high}")
            }
            (DecisionRange::Listed(actions), None) => {
                return Label::List(actions.labels().collect()).literal();
            }
            (DecisionRange::Listed(actions), _) => {
                format!("in {}", Label::List(actions.labels().collect()).literal())
            }
            (DecisionRange::Interval(_), _) => String::new(),
        };
        format!("{} {range}", decision.heading())
    }

    /// Returns a family's parameters, without any that a decision hides.
    fn parameters(&self) -> impl Iterator<Item = &'a Variable> + use<'a> {
        let plan = &self.formulas.plan;
        let is_hidden = |it: &Variable| plan.decisions().any(|own| own.variable.name == it.name);
        plan.parameters.iter().filter(move |it| !is_hidden(it))
    }

    /// Returns a formula's text. In a plain block it binds a family's
    /// parameters to their values, which any other block does with `let` lines.
    fn formula(&mut self, player: usize, part: FormulaRole) -> Fallible<String> {
        let (formulas, is_plain) = (self.formulas, self.is_plain());
        let parameters = self.parameters().filter(|_| is_plain);
        let values = parameters.map(|it| (it, &formulas.locals[it.slot]));
        self.with_values(
            values,
            self.expression(&formulas.formula(player, part)?.node),
        )
    }

    /// Returns an expression's source text. One that spans lines is put in
    /// parentheses, unless it starts with a brace.
    fn expression(&self, node: &Node) -> String {
        match self.formulas.source_text(node.span) {
            text if text.contains('\n') && !text.starts_with('{') => format!("({text})"),
            text => text,
        }
    }

    /// Wraps `text` in a block that gives local names their values, as in
    /// `{ let a = 1; text }`. With no values, it returns `text` alone.
    fn with_values<'v>(
        &mut self,
        values: impl Iterator<Item = (&'v Variable, &'v Value)>,
        text: String,
    ) -> Fallible<String> {
        let mut lines = String::new();
        for (Variable { name, .. }, value) in values {
            lines += &format!("let {name} = {}; ", self.literal(value, name)?);
        }
        Ok(if lines.is_empty() {
            text
        } else {
            format!("{{ {lines}{text} }}")
        })
    }

    /// Returns the definitions of the globals that are used, and of those that
    /// they use in turn. Functions go first, since they may use names from
    /// further down.
    fn definitions(&mut self) -> Fallible<String> {
        let (mut functions, mut values, mut next) = (String::new(), String::new(), 0);
        while let Some(name) = self.globals.get(next).cloned() {
            next += 1;
            match self.formulas.context.globals.get(&name) {
                None => {}
                Some(Value::Function(callable))
                    if let Some((function, [])) = script_function(&**callable)
                        && function.kind != FunctionKind::Family =>
                {
                    let (parameters, body) = self.function(function);
                    functions += &format!("fn {name}({parameters}) = {body}\n");
                }
                Some(value) => values += &format!("let {name} = {}\n", self.literal(value, &name)?),
            }
        }
        Ok(functions + values.as_str())
    }

    /// Returns the texts of a function's parameters and body, and notes the
    /// globals that it uses.
    fn function(&mut self, function: &ResolvedFunction) -> (String, String) {
        self.include(&function.globals);
        let parameters = function
            .parameters
            .iter()
            .map(|(name, default)| match default {
                Some(default) => format!("{name} = {}", self.expression(default)),
                None => name.to_string(),
            });
        (
            parameters.collect::<Vec<_>>().join(", "),
            self.expression(&function.body),
        )
    }

    /// Returns an expression for `value`, or fails if there is none. `name` is
    /// the variable that holds the value, for the error message.
    fn literal(&mut self, value: &Value, name: &str) -> Fallible<String> {
        let text = match value {
            Value::None => "none".into(),
            Value::Bool(_) | Value::Number(_) | Value::Text(_) => value.as_label()?.literal(),
            Value::List(items) => self.list(items, name)?,
            Value::Record(record) => {
                let mut fields = Vec::new();
                for (field, value) in record.fields() {
                    fields.push(format!("{}: {}", quoted(field), self.literal(value, name)?));
                }
                format!("{{{}}}", fields.join(", "))
            }
            Value::Table(table) => {
                let columns: Vec<String> = table.columns().iter().map(|it| quoted(it)).collect();
                let rows = table.rows().iter().map(|row| self.list(row, name));
                let rows: Vec<String> = rows.collect::<Fallible<_>>()?;
                format!("table([{}], [{}])", columns.join(", "), rows.join(", "))
            }
            Value::Function(callable) if let Some(text) = self.lambda(&**callable)? => text,
            _ => {
                let what = match value {
                    Value::Function(_) => "this kind of function",
                    _ => value.kind(),
                };
                return Err(Fault::new(format!(
                    "the game uses `{name}`, and {what} cannot be written into the file"
                ))
                .hint("keep the script that defines the game, or save `expand(g, points: 101)`"));
            }
        };
        limits::FILE_BYTES.check(text.len())?;
        Ok(text)
    }

    fn list(&mut self, items: &[Value], name: &str) -> Fallible<String> {
        let items = items.iter().map(|item| self.literal(item, name));
        Ok(format!(
            "[{}]",
            items.collect::<Fallible<Vec<_>>>()?.join(", ")
        ))
    }

    /// Returns a function as an expression: a built-in's name, or a lambda.
    /// Returns `None` for a family, a function with defaults or a Rhai
    /// function.
    fn lambda(&mut self, callable: &dyn Callable) -> Fallible<Option<String>> {
        if let Some(builtin) = (callable as &dyn Any).downcast_ref::<&Builtin>() {
            return Ok(Some(builtin.name.into()));
        }
        let Some((function, captured)) = script_function(callable).filter(|(function, _)| {
            function.kind != FunctionKind::Family
                && function
                    .parameters
                    .iter()
                    .all(|(_, default)| default.is_none())
        }) else {
            return Ok(None);
        };
        let (parameters, body) = self.function(function);
        let captured = function.captures.iter().zip(captured);
        self.with_values(captured, format!("({parameters}) => {body}"))
            .map(Some)
    }
}

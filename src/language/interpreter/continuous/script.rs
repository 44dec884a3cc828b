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
use crate::language::interpreter::node::{FunctionKind, Node, ResolvedFunction, Variable};
use crate::language::kinds::continuous::{ContinuousPlayer, Domain};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::Label;

/// Returns a script that defines the game under `name`. `sides` give the
/// actions and goals in the block's order. If `is_swapped`, the script ends by
/// calling `swap`.
pub fn write(
    formulas: &Formulas,
    name: &str,
    sides: [&ContinuousPlayer; 2],
    is_swapped: bool,
) -> Fallible<String> {
    let mut writer = Writer {
        formulas,
        globals: Vec::new(),
    };
    writer.include(&formulas.plan.globals);
    let lines = writer.lines(sides)?;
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

impl Writer<'_> {
    fn include(&mut self, names: &[Arc<str>]) {
        for name in names {
            if !self.globals.contains(name) {
                self.globals.push(name.clone());
            }
        }
    }

    /// Returns the lines of the game's block.
    fn lines(&mut self, sides: [&ContinuousPlayer; 2]) -> Fallible<Vec<String>> {
        let (plan, mut lines) = (&self.formulas.plan, Vec::new());
        for (player, side) in plan.players.iter().zip(sides) {
            let variable = player.variable.as_ref().map_or("", |it| &it.name);
            let actions = match &side.domain {
                Domain::Interval([low, high]) => {
                    format!(
                        "{variable} between {} and {}",
                        low.lossless(),
                        high.lossless()
                    )
                }
                Domain::List(actions) => {
                    let list = Label::List(actions.labels().collect()).literal();
                    if variable.is_empty() {
                        list
                    } else {
                        format!("{variable} in {list}")
                    }
                }
            };
            lines.push(format!("{} actions {actions}", player.name));
        }
        if plan.shared.is_some() {
            lines.push(format!("payoffs {}", self.formula(0, FormulaRole::Payoff)?));
        }
        for (position, (player, side)) in plan.players.iter().zip(sides).enumerate() {
            let role = &player.name;
            if plan.shared.is_none() {
                lines.push(format!(
                    "{role} payoffs {}",
                    self.formula(position, FormulaRole::Payoff)?
                ));
            }
            lines.push(match &side.goal {
                ContinuousGoal::Maximise => continue,
                ContinuousGoal::Threshold(threshold) => {
                    format!("{role} satisfied at {}", threshold.lossless())
                }
                ContinuousGoal::Condition(_) => {
                    format!(
                        "{role} satisfied when {}",
                        self.formula(position, FormulaRole::Condition)?
                    )
                }
            });
        }
        Ok(lines)
    }

    /// Returns a formula's text, with a family's parameters bound to their
    /// values. A parameter that an action variable hides is left out.
    fn formula(&mut self, player: usize, part: FormulaRole) -> Fallible<String> {
        let (formulas, plan) = (self.formulas, &self.formulas.plan);
        let actions = plan.players.iter().flat_map(|player| &player.variable);
        let is_hidden = |it: &Variable| actions.clone().any(|action| action.name == it.name);
        let parameters = plan.parameters.iter().filter(|it| !is_hidden(it));
        let values = parameters.map(|it| (it, &formulas.locals[it.slot]));
        self.with_values(values, self.expression(formulas.node(player, part)?))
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

//! Resolves statements into the steps of a program.

use std::collections::HashMap;
use std::sync::Arc;

use super::names::DefinedLater;
use super::{Fields, KnownMembers, Resolver};
use crate::base::source::{Source, Span};
use crate::data::value::operators::Operator;
use crate::data::value::{AtSpan, Fallible, Fault, Value};
use crate::language::interpreter::node::{
    FunctionKind, Instruction, Node, Operation, ResolvedAssertion, ResolvedStatement,
};
use crate::language::interpreter::{EmbeddedBlock, LAST_VALUE, Override};
use crate::language::syntax::tree::{
    self, Binding, DeclaredParameter, ExpressionKind, Name, Statement, StatementKind,
};

impl Resolver<'_> {
    /// Resolves the statements of one file. A first pass collects the names
    /// that the file defines, so that a function may use one from further down.
    /// It compiles the Rhai blocks too, in order to learn their names.
    pub fn statements(&mut self, statements: Vec<Statement>, source: &Source) -> Fallible<()> {
        let (mut later, mut blocks) = (HashMap::new(), HashMap::new());
        for statement in &statements {
            match &statement.kind {
                StatementKind::Function { name, .. }
                | StatementKind::Game {
                    name,
                    parameters: Some(_),
                    ..
                } => {
                    later.insert(name.text.clone(), DefinedLater::Function);
                }
                StatementKind::Game { name, .. }
                | StatementKind::Let(Binding { name, .. })
                | StatementKind::Param(Binding { name, .. })
                | StatementKind::Experiment(Binding { name, .. }) => {
                    later
                        .entry(name.text.clone())
                        .or_insert(DefinedLater::Variable);
                }
                StatementKind::Rhai(body) => {
                    let block = self.compile_rhai(source, *body)?;
                    for name in block.names() {
                        later.entry(name).or_insert(DefinedLater::Variable);
                    }
                    blocks.insert(body.start, block);
                }
                _ => {}
            }
            if let StatementKind::Param(binding) = &statement.kind {
                self.program.parameters.push(binding.name.text.clone());
            }
        }
        let outer = std::mem::replace(&mut self.defined_later, later);
        for statement in statements {
            let span = statement.span;
            self.statement_frame.slots = 0;
            self.used_globals.clear();
            match &statement.kind {
                StatementKind::Rhai(body) => blocks
                    .remove(&body.start)
                    .into_iter()
                    .for_each(|block| self.push_rhai(block, span)),
                StatementKind::Import(written) => {
                    let path = source.folder.join(&*written.text);
                    if self.is_yet_to_be_saved(&path) {
                        self.expect_import(&path, written.span);
                        self.push(Instruction::Import(path, written.span), span);
                    } else {
                        self.import(&path, written.span)?;
                    }
                }
                _ => self.statement(statement.kind, span).at(span)?,
            }
        }
        self.defined_later = outer;
        Ok(())
    }

    fn push(&mut self, instruction: Instruction, span: Span) {
        self.program.steps.push(ResolvedStatement {
            instruction,
            slots: self.statement_frame.slots,
            span,
        });
    }

    fn statement(&mut self, statement: StatementKind, span: Span) -> Fallible<()> {
        let instruction = match statement {
            StatementKind::Show(expression) => self.show(expression, None)?,
            StatementKind::Experiment(Binding { name, value }) => self.show(value, Some(name))?,
            StatementKind::Let(Binding { name, value }) => {
                let node = self.expression(value)?;
                self.bind(name, node)
            }
            StatementKind::Param(Binding { name, value }) => {
                let default = self.expression(value)?;
                let set = self
                    .input
                    .overrides
                    .get(&name.text)
                    .map(|Override { value, text }| {
                        let is_text =
                            matches!(default.operation, Operation::Constant(Value::Text(_)))
                                && value.as_text().is_err();
                        Node::constant(if is_text { text } else { value }.clone(), span)
                    });
                self.bind(name, set.unwrap_or(default))
            }
            StatementKind::Function {
                name,
                parameters,
                body,
            } => self.define(name, FunctionKind::Named, parameters, |this| {
                this.expression(body)
            })?,
            StatementKind::Game {
                name,
                parameters: Some(parameters),
                lines,
            } => {
                let place = name.span;
                self.define(name, FunctionKind::Family, parameters, |this| {
                    this.game(lines, place)
                })?
            }
            StatementKind::Game {
                name,
                parameters: None,
                lines,
            } => {
                let node = self.game(lines, name.span)?;
                self.bind(name, node)
            }
            StatementKind::Seed(seed) => Instruction::Seed(self.expression(seed)?),
            StatementKind::Assert(assertion) => Instruction::Assert(self.assertion(assertion)?),
            // `Self::statements` has dealt with these two.
            StatementKind::Import(_) | StatementKind::Rhai(_) => return Ok(()),
        };
        self.push(instruction, span);
        Ok(())
    }

    /// Resolves an expression whose value is shown. A named experiment is also
    /// bound to its `name`.
    fn show(&mut self, expression: tree::Expression, name: Option<Name>) -> Fallible<Instruction> {
        let node = self.expression(expression)?;
        let name = name.map(|name| {
            self.outline.define(&name, true, self.traits_of(&node));
            name.text
        });
        self.defined.extend(
            name.iter()
                .cloned()
                .chain([LAST_VALUE.into()])
                .map(|name| (name, Fields::default())),
        );
        Ok(Instruction::Show(node, name))
    }

    fn bind(&mut self, name: Name, node: Node) -> Instruction {
        let traits = self.traits_of(&node);
        self.bind_as(name, node, traits)
    }

    fn bind_as(&mut self, name: Name, node: Node, traits: KnownMembers) -> Instruction {
        self.outline.define(&name, true, traits);
        self.defined
            .insert(name.text.clone(), self.fields_of(&node));
        Instruction::Bind(name.text, node)
    }

    /// Resolves a `fn` or a family of games, and binds it to its name.
    fn define(
        &mut self,
        name: Name,
        kind: FunctionKind,
        parameters: Vec<DeclaredParameter>,
        body: impl FnOnce(&mut Self) -> Fallible<Node>,
    ) -> Fallible<Instruction> {
        let traits = KnownMembers {
            parameters: Some(parameters.iter().map(|it| it.name.text.clone()).collect()),
            ..KnownMembers::default()
        };
        let (function, _) = self.function(name.text.clone(), kind, parameters, body)?;
        let node = Node::constant(Value::Function(Arc::new(function)), name.span);
        Ok(self.bind_as(name, node, traits))
    }

    pub(super) fn assertion(
        &mut self,
        tree::Assertion {
            condition,
            within,
            message,
        }: tree::Assertion,
    ) -> Fallible<Box<ResolvedAssertion>> {
        let takes_within = matches!(
            *condition.kind,
            ExpressionKind::Binary(Operator::Equal | Operator::AtMost | Operator::AtLeast, ..)
        );
        if let Some(within) = within.as_ref().filter(|_| !takes_within) {
            return Err(Fault::new("`within` goes with one `==`, `<=` or `>=`").at(within.span));
        }
        let (condition, within, message) = (
            self.expression(condition)?,
            self.optional(within)?,
            self.optional(message)?,
        );
        Ok(Box::new(ResolvedAssertion {
            condition,
            within,
            message,
        }))
    }

    pub(super) fn compile_rhai(
        &mut self,
        source: &Source,
        body: Span,
    ) -> Fallible<Box<dyn EmbeddedBlock>> {
        match &self.input.language.embedded {
            Some(embedded) => embedded.compile(source, body, &mut self.warnings).at(body),
            None => Err(Fault::new("a game file cannot hold Rhai")
                .hint("use `import` for a script")
                .at(body)),
        }
    }

    pub(super) fn push_rhai(&mut self, block: Box<dyn EmbeddedBlock>, span: Span) {
        for name in block.names() {
            self.outline.globals.remove(&name);
        }
        // The block may assign to any variable, so no global's fields are known
        // after it.
        self.defined.values_mut().for_each(Vec::clear);
        self.defined.extend(
            block
                .names()
                .into_iter()
                .map(|name| (name, Fields::default())),
        );
        self.push(Instruction::Rhai(block), span);
    }
}

//! Compiles and runs a `rhai` block. The script's variables that the block
//! mentions are passed in, and its top-level variables and functions become
//! globals of the script.

use std::any::Any;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use rhai::{AST, Dynamic, EvalAltResult, FnPtr, Scope};

use super::current::{self, CallbackState};
use super::engine::{PI, engine, pi};
use super::function::RhaiFunction;
use super::unit::CompilationUnit;
use super::{convert, errors, lint};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::{Context, Fallible, Fault, Value};
use crate::language::interpreter::{Embedded, EmbeddedBlock};
use crate::language::syntax::scanner::{Dialect, TokenKind, scan};

/// The implementation of [`Embedded`] for Rhai.
pub struct Bridge;

/// A compiled Rhai block.
struct CompiledBlock {
    ast: AST,
    span: Span,
    /// Whether the block's text contains `**`, which needs the slower engine.
    has_powers: bool,
    /// Every word in the block. Only the globals among them are passed in.
    mentioned: BTreeSet<Arc<str>>,
    /// The names that the block declares with `let` or `const` at its top
    /// level.
    variables: Vec<Arc<str>>,
    /// The names of the block's functions, without its closures.
    functions: Vec<Arc<str>>,
}

impl Embedded for Bridge {
    fn compile(
        &self,
        source: &Source,
        span: Span,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Box<dyn EmbeddedBlock>> {
        let text = lint::normalise_punctuation(source.slice(span));
        let has_powers = text.contains("**");
        let ast = engine(has_powers)
            .compile(&text)
            .map_err(|error| errors::explain_syntax(&error, source, span))?;
        warnings.extend(lint::warnings(source, span));
        let (mut mentioned, mut variables, mut previous) = (BTreeSet::new(), Vec::new(), "");
        let mut scanner = scan(&text, Dialect::Rhai);
        while let Some(token) = scanner.next() {
            if token.kind == TokenKind::Word {
                mentioned.insert(token.text.into());
                variables.extend(
                    (scanner.depth() == 0 && matches!(previous, "let" | "const"))
                        .then(|| token.text.into()),
                );
                previous = token.text;
            }
        }
        let functions = ast
            .iter_functions()
            .filter(|function| !is_closure(function.name))
            .map(|function| function.name.into())
            .collect();
        Ok(Box::new(CompiledBlock {
            ast,
            span,
            has_powers,
            mentioned,
            variables,
            functions,
        }))
    }
}

/// Returns whether a function's name is one that Rhai made up for a closure.
fn is_closure(name: &str) -> bool {
    name.starts_with("anon$")
}

impl EmbeddedBlock for CompiledBlock {
    fn names(&self) -> Vec<Arc<str>> {
        [self.variables.as_slice(), &self.functions].concat()
    }

    fn run(&self, context: &mut Context) -> Fallible<Value> {
        let unit = Arc::new(self.unit(context));
        let ast = unit.functions.merge(&self.ast);
        let mut scope = Scope::new();
        for name in self
            .mentioned
            .iter()
            .filter(|name| !self.functions.contains(name))
        {
            if let Some(value) = context.globals.get(name) {
                scope.push_dynamic(&**name, convert::to_dynamic(value.clone()));
            }
        }
        // The engine supplies `pi` on demand, but a closure can capture only
        // what is in the scope.
        if let Some(pi) = pi(context).filter(|_| self.mentioned.contains(PI)) {
            scope.push_dynamic(PI, pi);
        }
        let passed: Vec<Dynamic> = scope
            .iter_raw()
            .map(|(_, _, value)| value.clone())
            .collect();
        current::with_context(context, &unit, || {
            let result = unit
                .engine()
                .eval_ast_with_scope::<Dynamic>(&mut scope, &ast);
            current::with(|frame| {
                let result =
                    result.map_err(|error: Box<EvalAltResult>| errors::explain(*error, frame))?;
                self.bind(&scope, passed, frame)?;
                Ok(if result.is_unit() {
                    Value::Nothing
                } else {
                    to_value_or_foreign(&result, frame)
                })
            })
        })
    }
}

impl CompiledBlock {
    /// Collects the functions that this block can call. They are its own, and
    /// those of earlier blocks whose names have not been given to anything
    /// else.
    fn unit(&self, context: &Context) -> CompilationUnit {
        let mut unit = CompilationUnit {
            has_powers: self.has_powers,
            make_engine: engine,
            span: self.span,
            functions: AST::empty(),
            origins: HashMap::new(),
        };
        for (name, value) in context.globals.bound() {
            let Value::Function(function) = value else {
                continue;
            };
            let earlier = (&**function as &dyn Any).downcast_ref::<RhaiFunction>();
            if let Some(earlier) = earlier.filter(|earlier| earlier.pointer.fn_name() == &**name) {
                unit.has_powers |= earlier.unit.has_powers;
                let is_needed = |other: &str| other == &**name || is_closure(other);
                unit.functions.combine(
                    earlier
                        .unit
                        .functions
                        .clone_functions_only_filtered(|_, _, _, other, _| is_needed(other)),
                );
                unit.origins.extend(
                    earlier
                        .unit
                        .origins
                        .iter()
                        .filter(|(other, _)| is_needed(other))
                        .map(|(name, span)| (name.clone(), *span)),
                );
            }
        }
        unit.functions.combine(self.ast.clone_functions_only());
        unit.origins.extend(
            self.ast
                .iter_functions()
                .map(|function| (function.name.to_owned(), self.span)),
        );
        unit
    }

    /// Binds the block's variables and functions as globals after it has run. A
    /// variable that was passed in and not changed is left alone, because its
    /// value may be exact and Rhai's copy is not.
    fn bind(&self, scope: &Scope, passed: Vec<Dynamic>, frame: &mut CallbackState) -> Fallible<()> {
        // Rhai lists a scope's variables earliest first, so those that were passed
        // in come before the block's own.
        let mut passed = passed.iter();
        for (name, _, value) in scope.iter_raw() {
            let value = to_value_or_foreign(value, frame);
            let is_unchanged = |before| {
                to_value_or_foreign(before, frame).equals(&value, &frame.context.environment.watch)
            };
            if !passed.next().map_or(Ok(false), is_unchanged)? {
                frame.context.bind(&name.into(), value);
            }
        }
        for name in &self.functions {
            let function = RhaiFunction::new(FnPtr::new(&**name).map_err(Fault::new)?, frame);
            frame
                .context
                .bind(name, Value::Function(Arc::new(function)));
        }
        Ok(())
    }
}

/// Converts a Rhai value to stk's. One that cannot be converted, such as an
/// infinite float, is kept as it is for later blocks.
fn to_value_or_foreign(dynamic: &Dynamic, frame: &CallbackState) -> Value {
    convert::to_value(dynamic, frame).unwrap_or_else(|_| convert::foreign(dynamic))
}

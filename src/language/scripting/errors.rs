//! Carries stk's faults through Rhai, and turns Rhai's own errors into faults
//! that point at the script's lines.

use rhai::{Dynamic, EvalAltResult, ParseError, ParseErrorType, Position};

use super::current::CallbackState;
use crate::base::limits::{self, TooLarge};
use crate::base::source::{Source, Span};
use crate::base::words::nearest;
use crate::data::value::{Fault, FaultKind};
use crate::language::builtins;
use crate::language::syntax::scanner::{Dialect, TokenKind, scan};

/// Wraps a fault as a Rhai error. Rhai's `try` can catch an ordinary error, but
/// not an interruption or a failed assertion.
pub fn thrown(fault: Fault) -> Box<EvalAltResult> {
    Box::new(match fault.kind() {
        FaultKind::Error => EvalAltResult::ErrorRuntime(Dynamic::from(fault), Position::NONE),
        _ => EvalAltResult::ErrorTerminated(Dynamic::from(fault), Position::NONE),
    })
}

/// Returns an empty error, with which a registered function hands its call to
/// the engine's fallback. That works because Rhai asks the fallback after any
/// error from a registered function.
pub fn defer_to_fallback() -> Box<EvalAltResult> {
    Box::new(EvalAltResult::ErrorRuntime(Dynamic::UNIT, Position::NONE))
}

/// Returns the span of the token at a position, which Rhai counts in lines and
/// characters from the block's start. If Rhai gave no position, the span is the
/// whole block.
fn locate(position: Position, source: &Source, block: Span) -> Span {
    let text = source.slice(block);
    let Some(line) = position.line() else {
        let start = text.len() - text.trim_start().len();
        return block.part(start..text.len());
    };
    let line_start: usize = text
        .split_inclusive('\n')
        .take(line - 1)
        .map(str::len)
        .sum();
    let characters = text[line_start..]
        .chars()
        .take_while(|&c| c != '\n')
        .take(position.position().unwrap_or(1) - 1);
    let start = line_start + characters.map(char::len_utf8).sum::<usize>();
    block.part(
        start
            ..start
                + scan(&text[start..], Dialect::Rhai)
                    .next()
                    .map_or(0, |token| token.range.end),
    )
}

/// Returns the first token of the block that starts at or after `place`, or else
/// the block's end. Rhai reports something missing just after the last token that
/// it could read, but the hints depend on the token that stands there instead.
fn next_token(place: Span, source: &Source, block: Span) -> Span {
    let text = source.slice(block);
    let start = place.range().start - block.range().start;
    let found = scan(&text[start..], Dialect::Rhai)
        .find(|token| !matches!(token.kind, TokenKind::Newline | TokenKind::Comment));
    block.part(found.map_or(text.len()..text.len(), |token| {
        start + token.range.start..start + token.range.end
    }))
}

/// Points a fault at a call from Rhai to the script's function `name`. Rhai
/// gives no position for such a call, so this takes the first mention of that
/// name in the block.
pub fn place_call(fault: Fault, name: &str, frame: &CallbackState) -> Fault {
    let block = frame.unit.span;
    let Some(source) = frame.context.environment.source(block) else {
        return fault;
    };
    let mention = scan(source.slice(block), Dialect::Rhai)
        .find(|token| token.kind == TokenKind::Word && token.text == name);
    mention.map_or(fault.clone(), |token| {
        fault
            .with_span_replaced(block, block.part(token.range.clone()))
            .at(block.part(token.range))
    })
}

/// Turns an error of Rhai's parser into a fault, with a hint for stk syntax
/// that was written in Rhai by mistake.
pub fn explain_syntax(
    ParseError(kind, position): &ParseError,
    source: &Source,
    block: Span,
) -> Fault {
    // An error of Rhai's lexer already points at the bad characters, which may
    // lie inside a token.
    let span = match &**kind {
        _ if position.is_none() => block.part(block.range().len()..block.range().len()),
        ParseErrorType::BadInput(_) => locate(*position, source, block),
        _ => next_token(locate(*position, source, block), source, block),
    };
    let fault = Fault::new(format!("in Rhai: {kind}")).at(span);
    let here = source.slice(span);
    let is_reserved =
        matches!(**kind, ParseErrorType::Reserved(_)) || kind.to_string().contains("reserved");
    match &**kind {
        ParseErrorType::ExprTooDeep => Fault::from(TooLarge(limits::NESTING)).at(span),
        _ if here.starts_with('#') => {
            fault.hint("Rhai's comments start with `//`, and its maps with `#{`")
        }
        _ if here == "with" => fault.hint("in Rhai, write `satisfy(g, t)`"),
        _ if here == ":" => {
            fault.hint("in Rhai, options go in a map at the end: `solve(g, #{ commit: \"pure\" })`")
        }
        _ if is_reserved => fault.hint(format!("Rhai reserves `{here}`; choose another name")),
        ParseErrorType::VariableExpected | ParseErrorType::PropertyExpected
            if here.starts_with(char::is_alphabetic) =>
        {
            fault.hint(format!("Rhai reserves `{here}`; choose another name"))
        }
        _ if here == "to" => fault.hint("in Rhai, write `1..=5`"),
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            fault.hint("Rhai statements end in `;`")
        }
        _ => fault,
    }
}

/// Turns an error from running Rhai into a fault, which points at its place and
/// lists the calls that led there.
pub fn explain(mut error: EvalAltResult, frame: &CallbackState) -> Fault {
    let (environment, unit) = (&frame.context.environment, &frame.unit);
    let place = |position: Position, block: Span| {
        Some(locate(position, &*environment.source(block)?, block))
    };
    // Rhai wraps the error once for each call. A position counts from the start
    // of the block in which its function was written, so `block` follows the
    // calls inwards.
    let (mut block, mut calls) = (unit.span, Vec::new());
    while let EvalAltResult::ErrorInFunctionCall(name, _, inner, position) = error {
        if position.line().is_some() && unit.origins.contains_key(&name) && !name.contains('$') {
            calls.extend(place(position, block).map(|span| (name.clone(), span)));
        }
        block = unit.origins.get(&name).copied().unwrap_or(block);
        error = *inner;
    }
    let position = error.take_position();
    let fault = match place(position, block) {
        Some(span) if position.is_none() => {
            describe(error, !calls.is_empty(), frame).at(calls.last().map_or(span, |call| call.1))
        }
        Some(span) => describe(error, !calls.is_empty(), frame)
            .with_span_replaced(unit.span, span)
            .at(span),
        None => describe(error, false, frame),
    };
    calls.into_iter().rev().fold(fault, |fault, (name, span)| {
        fault.with_call_note(&name, span)
    })
}

/// Returns the message and hint for a Rhai error. `in_function` says that the
/// error arose inside a Rhai `fn`.
fn describe(error: EvalAltResult, in_function: bool, frame: &CallbackState) -> Fault {
    let globals = frame.context.globals.bound();
    let own = || globals.iter().map(|(name, _)| &***name);
    let suggested = |fault: Fault, near: Option<&str>| {
        near.map_or(fault.clone(), |near| {
            fault.hint(format!("did you mean `{near}`?"))
        })
    };
    match error {
        EvalAltResult::ErrorRuntime(thrown, _) | EvalAltResult::ErrorTerminated(thrown, _) => {
            thrown
                .try_cast_result::<Fault>()
                .unwrap_or_else(|other| Fault::new(format!("Rhai threw: {other}")))
        }
        EvalAltResult::ErrorFunctionNotFound(signature, _) => {
            let name = signature.split(' ').next().unwrap_or_default();
            let known = own()
                .chain(frame.unit.origins.keys().map(String::as_str))
                .chain(builtins::all().iter().map(|builtin| builtin.name));
            let fault = Fault::new(format!(
                "Rhai has no function `{}`",
                signature
                    .replacen(" (", "(", 1)
                    .replace("&str | ImmutableString | String", "string")
            ));
            match nearest(name, known) {
                _ if name == "seed" => fault
                    .hint("`seed` is an stk statement; put it above the block, or use `--seed`"),
                _ if name == "assert" => fault
                    .hint("`assert` is an stk statement; put it below the block, or `throw` here"),
                _ if name == "^" => fault.hint("in Rhai, write a power as `x ** 2`"),
                Some(near) if near == name => {
                    fault.hint("check the number and the kinds of its arguments")
                }
                near => suggested(fault, near),
            }
        }
        EvalAltResult::ErrorVariableNotFound(name, _) => {
            let fault = Fault::new(format!("Rhai has no variable `{name}` here"));
            match name.as_str() {
                "none" => fault.hint("in Rhai, `none` is `()`"),
                _ if in_function || frame.context.globals.get(&name).is_some() => {
                    fault.hint("a Rhai `fn` sees only its arguments; pass it in")
                }
                _ => suggested(fault, nearest(&name, own())),
            }
        }
        EvalAltResult::ErrorAssignmentToConstant(..)
        | EvalAltResult::ErrorNonPureMethodCallOnConstant(..)
            if frame.context.experiment != 0 =>
        {
            Fault::new("a closure in a sweep may read what it captures, but not change it")
                .hint("return the value in its map instead")
        }
        EvalAltResult::ErrorStackOverflow(_) => TooLarge(limits::RHAI_CALL_DEPTH).into(),
        EvalAltResult::ErrorDataTooLarge(what, _) if what.contains("string") => {
            TooLarge(limits::TEXT_BYTES).into()
        }
        EvalAltResult::ErrorDataTooLarge(..) => TooLarge(limits::RHAI_ITEMS).into(),
        other => Fault::new(format!("in Rhai: {other}")),
    }
}

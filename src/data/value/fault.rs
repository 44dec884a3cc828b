//! [`Fault`], the reason why a script stopped: a message, with perhaps a place,
//! a hint and notes.
//!
//! In the layers below this one, errors are enums that know nothing of scripts.
//! The `From` implementations here turn them into faults and add hints, and the
//! language layer then gives each fault its place.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, Note};
use crate::base::limits::TooLarge;
use crate::base::source::Span;
use crate::base::watch::Stopped;
use crate::theory::error::SolveError;
use crate::theory::game::GameError;
use crate::theory::number::NumberError;

/// The result of anything that a script can make fail.
pub type Fallible<T> = Result<T, Fault>;

/// A fault keeps at most this many notes. A deep recursion would otherwise
/// leave thousands.
const MOST_NOTES: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FaultKind {
    Error,
    FailedAssertion,
    Stopped(Stopped),
}

/// An error, a failed assertion or a stop. Its parts are boxed, so that a
/// `Fallible<Value>` is no larger than a value.
#[derive(Debug, Clone)]
pub struct Fault(Box<Parts>);

#[derive(Debug, Clone)]
struct Parts {
    kind: FaultKind,
    diagnostic: Diagnostic,
    cause: Option<Cause>,
}

/// An error that was raised in another language's code. A fault carries it, so
/// that it can be handed back to that language.
pub type Cause = Arc<dyn std::error::Error + Send + Sync>;

impl Fault {
    #[cold]
    pub fn new(message: impl ToString) -> Self {
        Diagnostic::unplaced(message).into()
    }

    pub fn of_kind(mut self, kind: FaultKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn kind(&self) -> FaultKind {
        self.0.kind
    }

    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }

    pub fn caused_by(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    pub fn cause(&self) -> Option<&Cause> {
        self.0.cause.as_ref()
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.diagnostic.hint = Some(hint.into());
        self
    }

    /// Adds a note that the fault arose in `function`, which was called at
    /// `span`.
    pub fn with_call_note(self, function: &str, span: Span) -> Self {
        match span {
            Span::NOWHERE => self.note(format!("in `{function}`"), None),
            _ => self.note(format!("in `{function}`, called at"), Some(span)),
        }
    }

    /// Adds a note, unless the fault has the same one or has too many.
    pub fn note(mut self, text: String, span: Option<Span>) -> Self {
        let (notes, note) = (&mut self.0.diagnostic.notes, Note { text, span });
        if notes.len() < MOST_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
        self
    }

    /// Says what the message is about, as in "`rounds`: expected …". A fault
    /// that has a place already, or is no plain error, is left as it is.
    pub fn about(mut self, subject: impl std::fmt::Display) -> Self {
        if self.kind() == FaultKind::Error && self.0.diagnostic.span.is_none() {
            self.0.diagnostic.message = format!("{subject}: {}", self.0.diagnostic.message);
        }
        self
    }

    /// Replaces the rough place `from` by the precise place `to`, in the fault
    /// and in its notes.
    pub fn with_span_replaced(mut self, from: Span, to: Span) -> Self {
        let Diagnostic { span, notes, .. } = &mut self.0.diagnostic;
        let spans = notes
            .iter_mut()
            .map(|note| &mut note.span)
            .chain([span])
            .flatten();
        spans
            .filter(|span| **span == from)
            .for_each(|span| *span = to);
        self
    }

    /// Gives the fault this place, unless an inner expression has given it a
    /// more precise one.
    #[cold]
    pub fn at(mut self, span: Span) -> Self {
        self.0.diagnostic.span.get_or_insert(span);
        self
    }
}

/// Extends [`Fault::at`] to results, whose errors it turns into faults.
pub trait AtSpan<T> {
    fn at(self, span: Span) -> Fallible<T>;
}

impl<T, E: Into<Fault>> AtSpan<T> for Result<T, E> {
    #[inline]
    fn at(self, span: Span) -> Fallible<T> {
        self.map_err(|error| error.into().at(span))
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(Parts {
            kind: FaultKind::Error,
            diagnostic,
            cause: None,
        }))
    }
}

impl From<Stopped> for Fault {
    fn from(stopped: Stopped) -> Self {
        let fault = Self::new(stopped).of_kind(FaultKind::Stopped(stopped));
        match stopped {
            Stopped::OutOfMemory => fault.hint(
                "keep fewer large values, or set the limit with `--memory GB`; by default it is \
                 half of the machine's",
            ),
            _ => fault,
        }
    }
}

impl From<TooLarge> for Fault {
    fn from(limit: TooLarge) -> Self {
        Self::new(limit)
    }
}

impl From<NumberError> for Fault {
    fn from(error: NumberError) -> Self {
        Self::new(error)
    }
}

impl From<GameError> for Fault {
    fn from(error: GameError) -> Self {
        Self::new(error)
    }
}

impl From<SolveError> for Fault {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Stopped(stopped) => stopped.into(),
            SolveError::TooManySets { .. } => Self::new(error).hint(
                "`solve` with its default options, `respond`, `maximin` and `threshold_curve` need \
                 no expansion",
            ),
            SolveError::NeedsKnownType(_) => Self::new(error)
                .hint("`respond` gives the value of any strategy against such types"),
            SolveError::NoPureEquilibrium(_) => Self::new(error).hint(
                "`equilibrium: \"correlated\"` always has an answer, in which they may randomise",
            ),
            SolveError::TooManyOutcomes(_) => Self::new(error).hint(
                "`commit: \"pure\"` and `equilibrium: \"pure_nash\"` each need far smaller programs",
            ),
            SolveError::NeedsSatisficer(ref player) => {
                let hint = format!("give it a threshold, as in `g with {player} satisfied at 3`");
                Self::new(error).hint(hint)
            }
            _ => Self::new(error),
        }
    }
}

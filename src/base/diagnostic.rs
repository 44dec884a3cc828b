//! Holds the parts of an error or a warning, ready to be rendered.

use crate::base::source::Span;

/// A message for the user, with its place in a script and the likely fix.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// The notes say how the run reached the place, innermost first.
    pub notes: Vec<Note>,
}

/// One step of the way by which a run reached a diagnostic's place.
#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub text: String,
    /// This place is named after the note's text.
    pub span: Option<Span>,
}

impl Diagnostic {
    pub fn new(message: impl ToString, span: Span) -> Self {
        Self {
            span: Some(span),
            ..Self::unplaced(message)
        }
    }

    /// Makes a diagnostic that points at no place in a script.
    pub fn unplaced(message: impl ToString) -> Self {
        Self {
            message: message.to_string(),
            span: None,
            hint: None,
            notes: Vec::new(),
        }
    }

    pub fn at(self, span: Span) -> Self {
        Self {
            span: Some(span),
            ..self
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }
}

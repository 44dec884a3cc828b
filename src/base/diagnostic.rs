//! Errors and warnings, as they are shown.

use crate::base::source::Span;

/// Something to tell the user: the cause, the place and the likely fix.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// How the run got there, innermost first.
    pub notes: Vec<Note>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub text: String,
    /// A place to name after the text.
    pub span: Option<Span>,
}

impl Diagnostic {
    pub fn new(message: impl ToString, span: Span) -> Self {
        Self {
            span: Some(span),
            ..Self::unplaced(message)
        }
    }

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

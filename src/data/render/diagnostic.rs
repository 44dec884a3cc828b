//! Shows a diagnostic with its source line, through miette.

use std::fmt::{self, Display};

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents, ThemeCharacters, ThemeStyles,
};

use super::printable;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::data::value::Environment;

/// An excerpt of a very long line starts at most this many bytes before the
/// span.
const BYTES_BEFORE_SPAN: usize = 70;
/// An excerpt shows at most this many bytes of its line.
const MOST_EXCERPT_BYTES: usize = 140;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// How a report is drawn. The default suits a file.
#[derive(Debug, Clone, Copy, Default)]
pub struct Screen {
    pub has_colour: bool,
    /// The width beyond which lines are broken between words, if there is one.
    pub width: Option<usize>,
}

/// Returns the text of an error, a warning or a note. Without an `environment`,
/// it shows no source line and no places.
pub fn diagnostic(
    diagnostic: &Diagnostic,
    severity: Severity,
    environment: Option<&Environment>,
    screen: Screen,
) -> String {
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| match note.span.zip(environment) {
            Some((span, environment)) => format!("\n{} {}", note.text, environment.location(span)),
            None => format!("\n{}", note.text),
        });
    let report = Report {
        message: printable(&format!(
            "{}{}",
            diagnostic.message,
            notes.collect::<String>()
        )),
        hint: diagnostic.hint.as_deref().map(printable),
        excerpt: diagnostic
            .span
            .zip(environment)
            .and_then(|(span, environment)| Some(Excerpt::new(&*environment.source(span)?, span))),
        severity,
    };
    let characters = ThemeCharacters {
        error: "error:".into(),
        warning: "warning:".into(),
        advice: "note:".into(),
        ..ThemeCharacters::unicode()
    };
    let theme = GraphicalTheme {
        characters,
        styles: if screen.has_colour {
            ThemeStyles::ansi()
        } else {
            ThemeStyles::none()
        },
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(screen.width.is_some())
        .with_width(screen.width.unwrap_or(usize::MAX))
        .with_break_words(false)
        .with_word_separator(textwrap::WordSeparator::AsciiSpace)
        .with_word_splitter(textwrap::WordSplitter::NoHyphenation)
        .with_context_lines(0)
        .with_links(false);
    let mut text = String::new();
    match handler.render_report(&mut text, &report) {
        Ok(()) => text.trim_start().to_owned(),
        Err(_) => report.message + "\n",
    }
}

/// A diagnostic in the form that miette draws.
#[derive(Debug)]
struct Report {
    message: String,
    hint: Option<String>,
    excerpt: Option<Excerpt>,
    severity: Severity,
}

/// The first line of a span. It is cut to a readable length, but reported at
/// its true line and column.
#[derive(Debug)]
struct Excerpt {
    name: String,
    text: String,
    /// The part of `text` to underline.
    marked: SourceSpan,
    /// The line and the column count from 0, as miette expects.
    line: usize,
    column: usize,
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Self {
        let (text, line) = (&source.text, source.line_around(span.start as usize));
        let start = text.floor_char_boundary(span.start as usize);
        let from = if line.len() > MOST_EXCERPT_BYTES {
            text.ceil_char_boundary(start.saturating_sub(BYTES_BEFORE_SPAN).max(line.start))
        } else {
            line.start
        };
        let to = text.floor_char_boundary(line.end.min(from + MOST_EXCERPT_BYTES));
        let end = text.floor_char_boundary(span.end as usize).clamp(start, to);
        let dots = |is_cut: bool| if is_cut { "…" } else { "" };
        let before = format!(
            "{}{}",
            dots(from > line.start),
            printable(&text[from..start])
        );
        // An empty span, such as the end of a line, is shown by underlining a
        // blank.
        let marked = if end > start {
            printable(&text[start..end])
        } else {
            " ".into()
        };
        let (number, column) = source.position(start);
        Self {
            name: printable(&source.name),
            marked: (before.len(), marked.len()).into(),
            text: format!(
                "{before}{marked}{}{}",
                printable(&text[end..to]),
                dots(to < line.end)
            ),
            line: number - 1,
            column: column - 1,
        }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = (0, self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text.as_bytes(),
            whole,
            self.line,
            self.column,
            1,
        )))
    }
}

impl Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Report {}

impl miette::Diagnostic for Report {
    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Note => miette::Severity::Advice,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.hint.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::underline(
            self.excerpt.as_ref()?.marked,
        ))))
    }
}

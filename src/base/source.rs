//! Keeps the text of each script, called its *source*, and names stretches of
//! that text by *spans*.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, RwLock, Weak};

use super::text::with_plain_line_ends;

/// This list holds every source of the process, at the index of its id. It is
/// global because a function can pass from one session to another, and its
/// spans must still lead to its own text.
static ALL_SOURCES: RwLock<Vec<Weak<Source>>> = RwLock::new(Vec::new());

/// A stretch of one source, given by the source's id and two byte offsets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// This is the span of a call that no script made. The files of such a call
    /// are relative to the current folder.
    pub const NOWHERE: Self = Self {
        source: u32::MAX,
        start: 0,
        end: 0,
    };

    /// Returns the span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Returns the span of `range`, which is counted from this span's start.
    pub fn part(self, range: Range<usize>) -> Self {
        Self {
            start: self.start + range.start as u32,
            end: self.start + range.end as u32,
            ..self
        }
    }
}

/// The text of one script.
#[derive(Debug)]
pub struct Source {
    pub id: u32,
    /// Messages call the script by this name.
    pub name: String,
    /// The files that the script reads are relative to this folder.
    pub folder: PathBuf,
    /// The lines of the text end in `\n` alone.
    pub text: String,
}

/// Keeps one session's sources alive, for as long as their spans may be looked
/// up.
#[derive(Default)]
pub struct Sources(Mutex<Vec<Arc<Source>>>);

impl Sources {
    /// Makes a source with a new id, and keeps it.
    pub fn add(&self, name: String, folder: PathBuf, text: String) -> Arc<Source> {
        let text = with_plain_line_ends(text);
        let mut known = ALL_SOURCES.write().unwrap_or_else(PoisonError::into_inner);
        let source = Arc::new(Source {
            id: known.len() as u32,
            name,
            folder,
            text,
        });
        known.push(Arc::downgrade(&source));
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.push(source.clone());
        source
    }
}

impl Source {
    /// Returns the source that holds `span`, if some session still keeps it.
    pub fn of(span: Span) -> Option<Arc<Self>> {
        let known = ALL_SOURCES.read().unwrap_or_else(PoisonError::into_inner);
        known.get(span.source as usize)?.upgrade()
    }

    pub fn whole(&self) -> Span {
        self.span(0..self.text.len())
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span {
            source: self.id,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Returns the range of the line that holds `offset`, without its line end.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let offset = self.text.floor_char_boundary(offset);
        let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        start
            ..self.text[offset..]
                .find('\n')
                .map_or(self.text.len(), |end| offset + end)
    }

    /// Returns the line and the column of `offset`, both counted from 1. The
    /// column counts characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (offset, line) = (
            self.text.floor_char_boundary(offset),
            self.line_around(offset),
        );
        (
            1 + self.text[..line.start].matches('\n').count(),
            1 + self.text[line.start..offset].chars().count(),
        )
    }
}

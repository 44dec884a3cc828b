//! A script's text, and places in it.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, RwLock, Weak};

use super::text::with_plain_line_ends;

/// Every script of the process, by its id. A function can pass from one session
/// to another, and its spans must still lead to its own text.
static ALL_SOURCES: RwLock<Vec<Weak<Source>>> = RwLock::new(Vec::new());

/// A stretch of one source, in bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For a call that no script made. Its files are relative to the current
    /// folder.
    pub const NOWHERE: Self = Self {
        source: u32::MAX,
        start: 0,
        end: 0,
    };

    pub fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The span of a range counted from this one's start.
    pub fn part(self, range: Range<usize>) -> Self {
        Self {
            start: self.start + range.start as u32,
            end: self.start + range.end as u32,
            ..self
        }
    }
}

#[derive(Debug)]
pub struct Source {
    pub id: u32,
    /// As messages name it.
    pub name: String,
    /// What its reads are relative to.
    pub folder: PathBuf,
    /// Lines end in `\n` alone.
    pub text: String,
}

/// Keeps one session's scripts, for as long as their spans may be looked up.
#[derive(Default)]
pub struct Sources(Mutex<Vec<Arc<Source>>>);

impl Sources {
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
    /// The script that holds `span`, if some session still keeps it.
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

    /// The line that holds `offset`, without its end.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let offset = self.text.floor_char_boundary(offset);
        let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        start
            ..self.text[offset..]
                .find('\n')
                .map_or(self.text.len(), |end| offset + end)
    }

    /// The line and the column of `offset`, both counted from 1.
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

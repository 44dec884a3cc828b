//! A script's text, and places in it.

use std::ops::Range;
use std::path::PathBuf;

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

impl Source {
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

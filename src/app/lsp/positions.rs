//! Converts between byte offsets and the protocol's lines and columns.

use gen_lsp_types::{Position, PositionEncodingKind, Range};

use crate::base::source::{Source, Span};

/// The unit in which columns are counted, as agreed with the client.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::EnumString)]
pub enum ColumnUnit {
    #[strum(serialize = "utf-8")]
    Byte,
    #[default]
    #[strum(serialize = "utf-16")]
    Utf16,
    #[strum(serialize = "utf-32")]
    Character,
}

impl ColumnUnit {
    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Byte => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Character => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Byte => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Character => 1,
        }
    }

    /// Returns the byte offset of `position`. A column past the end of its line
    /// means that end, and one inside a character means the character's start.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let lines = text.split_inclusive('\n').take(position.line as usize);
        let start: usize = lines.map(str::len).sum();
        let mut column = 0;
        let is_reached = |character| {
            column += self.width(character);
            character == '\n' || column > position.character as usize
        };
        text[start..]
            .find(is_reached)
            .map_or(text.len(), |at| start + at)
    }

    fn position(self, source: &Source, offset: usize) -> Position {
        let before = &source.text[..source.text.floor_char_boundary(offset)];
        let line = &before[source.line_around(offset).start..];
        let column: usize = line.chars().map(|character| self.width(character)).sum();
        Position::new(before.matches('\n').count() as u32, column as u32)
    }

    pub fn range(self, source: &Source, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|at| self.position(source, at as usize));
        Range::new(start, end)
    }
}

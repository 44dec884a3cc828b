//! Signs, colours and texts for a plot in a terminal.

use unicode_width::UnicodeWidthStr;

use crate::base::words::shortened;
use crate::data::render::label::ParsedLabel;
use crate::data::render::{printable, with_ansi_style};

/// The nearest of the terminal's 256 colours to those of the images, as the
/// parameters of escape sequences.
const COLOURS: [&str; 6] = [
    "38;5;32", "38;5;166", "38;5;36", "38;5;175", "38;5;214", "38;5;75",
];
/// A sign for each series that a plot may have.
const SIGNS: &str = "•+ox#*~^abcdefghijkmnpqrstuvwyzABCDEFGHJKLMNPQRSTUVWYZ234567";
const FILLS: [char; 4] = ['█', '░', '▓', '▒'];
/// The most characters of a label that are parsed, that are shown on a line of
/// their own, and that are shown beside an axis.
const MOST_PARSED_CHARACTERS: usize = 400;
const MOST_LINE_CHARACTERS: usize = 200;
const MOST_BRIEF_CHARACTERS: usize = 24;
/// The ends of a narrow interval get at most this many extra digits to tell
/// them apart. More digits would show rounding error.
pub const MOST_EXTRA_DIGITS: f64 = 12.0;

/// How the series of a panel are told apart: by colour if that is enough, and
/// else by sign.
pub struct SeriesSigns {
    /// Whether each series has a sign of its own.
    pub has_signs: bool,
    /// Whether the series are bars, whose first signs are the blocks of
    /// [`FILLS`].
    is_solid: bool,
    has_colour: bool,
}

impl SeriesSigns {
    pub fn new(series: usize, is_solid: bool, has_colour: bool) -> Self {
        let has_signs = series > if has_colour { COLOURS.len() } else { 1 };
        Self {
            has_signs,
            is_solid,
            has_colour,
        }
    }

    pub fn sign(&self, series: usize) -> char {
        let at = if self.has_signs { series } else { 0 };
        match FILLS.get(at) {
            Some(&fill) if self.is_solid => fill,
            _ => sign(at),
        }
    }

    pub fn paint(&self, series: usize, text: &str) -> String {
        with_ansi_style(text, COLOURS[series % COLOURS.len()], self.has_colour)
    }
}

pub fn sign(position: usize) -> char {
    SIGNS.chars().nth(position).unwrap_or('?')
}

/// Returns a label as plain text on one line.
pub fn plain(text: &str) -> String {
    let text = ParsedLabel::parse(&shortened(text, MOST_PARSED_CHARACTERS))
        .plain()
        .replace(['\n', '\t'], " ");
    shortened(&printable(&text).replace('−', "-"), MOST_LINE_CHARACTERS)
}

/// Returns a label as plain text, cut short enough to stand beside an axis.
pub fn brief(text: &str) -> String {
    shortened(&plain(text), MOST_BRIEF_CHARACTERS)
}

/// Pads `text` on the left to `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width())) + text
}

/// Lays out a legend in lines of up to `width` columns. Each key is a sign, one
/// column wide but perhaps in colour, and its meaning.
pub fn legend(keys: impl Iterator<Item = (String, String)>, width: usize) -> String {
    let (mut text, mut used) = (String::new(), 0);
    for (sign, meaning) in keys {
        let needed = 2 + meaning.width();
        let (gap, start) = match used {
            0 => ("", 0),
            _ if used + 3 + needed > width => ("\n", 0),
            _ => ("   ", used + 3),
        };
        text += &format!("{gap}{sign} {meaning}");
        used = start + needed;
    }
    if text.is_empty() { text } else { text + "\n" }
}

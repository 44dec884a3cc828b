//! Sets labels in lines, with their formulas.
//!
//! A label is first flattened to *letters*: characters that each have a slant,
//! a scale and a rise above the baseline. Lines are broken between letters, and
//! each *run* of letters in one style is then shaped as a whole. A *script* is
//! a subscript or a superscript.

use std::cell::RefCell;
use std::rc::Rc;

use super::font::{Fonts, Shaped, Slant};
use crate::base::diagnostic::Diagnostic;
use crate::base::words::shortened;
use crate::data::render::label::{Atom, LabelPiece, ParsedLabel, ScriptLevel, spelt_out};
use crate::data::render::printable;

/// The distance from one baseline to the next, in ems.
pub const LEADING: f64 = 1.2;
/// The distance from a line's top to its baseline, in ems.
pub const ASCENT: f64 = 0.95;
/// A label is cut to this many characters before it is parsed.
const MOST_CHARACTERS: usize = 400;
/// The size of a script, as a share of its base's.
const SCRIPT_SCALE: f64 = 0.72;
/// Scripts within scripts shrink no further than this share of the line's size.
const SMALLEST_SCRIPT_SCALE: f64 = 0.5;
/// How far a script's baseline lies above its base's, in ems of the base.
const SUPERSCRIPT_RISE: f64 = 0.4;
const SUBSCRIPT_RISE: f64 = -0.2;
/// Up to this many of the line breaks typed in a label each allow it one more
/// line.
const MOST_TYPED_BREAKS: usize = 5;
/// A text that does not fit is set smaller, in these steps, before it is cut.
const SIZE_STEPS: [f64; 4] = [1.0, 0.9, 0.8, 0.7];

const ELLIPSIS: Letter = Letter {
    character: '…',
    style: LetterStyle::PROSE,
    role: LetterRole::Plain,
};

/// Lines of text at one `size`, which is in points.
#[derive(Clone)]
pub struct TextBlock {
    pub lines: Vec<TextLine>,
    pub size: f64,
}

/// One line of text. Its lengths are in ems of the size that it is set at.
#[derive(Clone, Default)]
pub struct TextLine {
    pub runs: Vec<TextRun>,
    pub width: f64,
}

/// A stretch of a line that is all in one style.
#[derive(Clone)]
pub struct TextRun {
    pub shaped: Rc<Shaped>,
    /// The distance from the start of the line.
    pub start: f64,
    /// The run's size, as a share of the line's.
    pub scale: f64,
    /// The height of the run's baseline above the line's.
    pub rise: f64,
}

#[derive(Clone, Copy, PartialEq)]
struct LetterStyle {
    slant: Slant,
    scale: f64,
    rise: f64,
}

#[derive(Clone, Copy)]
struct Letter {
    character: char,
    style: LetterStyle,
    role: LetterRole,
}

#[derive(Clone, Copy, PartialEq)]
enum LetterRole {
    Plain,
    /// A blank outside formulas, where a line may end.
    Gap,
    /// The first letter of a script that stands above or below the script
    /// before it, as the 2 does in `x_1^2`.
    Stacked,
}

pub struct Typesetter<'a> {
    fonts: &'a Fonts,
    /// The first warning about a formula in the labels that have been set.
    formula_warning: RefCell<Option<Diagnostic>>,
}

impl TextBlock {
    pub fn width(&self) -> f64 {
        self.size * self.lines.iter().map(|line| line.width).fold(0.0, f64::max)
    }

    pub fn height(&self) -> f64 {
        self.size * LEADING * self.lines.len() as f64
    }
}

impl LetterStyle {
    const PROSE: Self = Self {
        slant: Slant::Upright,
        scale: 1.0,
        rise: 0.0,
    };
}

impl<'a> Typesetter<'a> {
    pub fn new(fonts: &'a Fonts) -> Self {
        Self {
            fonts,
            formula_warning: RefCell::default(),
        }
    }

    pub fn formula_warning(&self) -> Option<Diagnostic> {
        self.formula_warning.take()
    }

    /// Sets `text` on one line, however long.
    pub fn plain(&self, text: &str, size: f64) -> TextBlock {
        TextBlock {
            lines: vec![self.line(&self.letters(text))],
            size,
        }
    }

    /// Sets `text` in up to `most_lines` lines, each at most `room` points
    /// wide. Typed line breaks allow more lines. A text that does not fit is
    /// set smaller, and at last cut.
    pub fn fitted(&self, text: &str, size: f64, room: f64, most_lines: usize) -> TextBlock {
        let letters = self.letters(text);
        let most_lines = most_lines
            + letters
                .iter()
                .filter(|it| it.character == '\n')
                .count()
                .min(MOST_TYPED_BREAKS);
        let mut blocks = SIZE_STEPS
            .iter()
            .filter_map(|share| self.block(&letters, share * size, room, most_lines));
        blocks
            .next()
            .unwrap_or_else(|| self.cut(&letters, size * SIZE_STEPS[3], room, most_lines))
    }

    /// Sets `text` at its full size, if it fits in up to `most_lines` lines.
    pub fn whole(&self, text: &str, size: f64, room: f64, most_lines: usize) -> Option<TextBlock> {
        self.block(&self.letters(text), size, room, most_lines)
    }

    fn block(
        &self,
        letters: &[Letter],
        size: f64,
        room: f64,
        most_lines: usize,
    ) -> Option<TextBlock> {
        let lines = self.wrapped(letters, room / size);
        let block = TextBlock {
            lines: lines.iter().map(|line| self.line(line)).collect(),
            size,
        };
        (lines.len() <= most_lines && block.width() <= room).then_some(block)
    }

    /// Sets `text` on one line with an ellipsis for its middle, since names
    /// often differ only at the end.
    pub fn elided(&self, text: &str, size: f64, room: f64) -> TextBlock {
        let letters = self.letters(text);
        let line = |kept: usize| {
            self.line(
                &[
                    &letters[..kept],
                    &[ELLIPSIS],
                    &letters[letters.len() - kept..],
                ]
                .concat(),
            )
        };
        let kept = Vec::from_iter(1..letters.len() / 2)
            .partition_point(|&kept| line(kept).width * size <= room);
        TextBlock {
            lines: vec![line(kept)],
            size,
        }
    }

    /// Sets lines that end wherever they are full, even within a word. An
    /// ellipsis stands for what the last line cannot hold.
    fn cut(&self, mut letters: &[Letter], size: f64, room: f64, most_lines: usize) -> TextBlock {
        let mut lines = Vec::new();
        while !letters.is_empty() && lines.len() < most_lines {
            let is_last = lines.len() + 1 == most_lines;
            let line = |count: usize| {
                let dots = (is_last && count < letters.len()).then_some(ELLIPSIS);
                self.line(
                    &letters[..count]
                        .iter()
                        .copied()
                        .chain(dots)
                        .collect::<Vec<_>>(),
                )
            };
            let fits = |count: &usize| line(*count).width * size <= room;
            let count = match fits(&letters.len()) {
                true => letters.len(),
                false => Vec::from_iter(1..letters.len())
                    .partition_point(fits)
                    .max(1),
            };
            lines.push(line(count));
            letters = &letters[count..];
        }
        TextBlock { lines, size }
    }

    /// Breaks the letters between words, into lines `room` ems wide if the
    /// words allow.
    fn wrapped(&self, letters: &[Letter], room: f64) -> Vec<Vec<Letter>> {
        let mut lines: Vec<Vec<Letter>> = Vec::new();
        for paragraph in letters
            .split(|it| it.character == '\n')
            .filter(|_| !letters.is_empty())
        {
            let gaps = (0..paragraph.len()).filter(|&at| paragraph[at].role == LetterRole::Gap);
            let (mut start, mut end) = (0, 0);
            for next in gaps.chain([paragraph.len()]) {
                if end > start && self.line(&paragraph[start..next]).width > room {
                    lines.push(paragraph[start..end].to_vec());
                    start = end + 1;
                }
                end = next;
            }
            lines.push(paragraph[start..].to_vec());
        }
        lines
    }

    fn line(&self, letters: &[Letter]) -> TextLine {
        let (mut line, mut script_start) = (TextLine::default(), 0.0);
        let mut pen = 0.0;
        let mut rise_before = 0.0;
        for run in letters.chunk_by(|a, b| a.style == b.style && b.role != LetterRole::Stacked) {
            let LetterStyle { slant, scale, rise } = run[0].style;
            let text = run.iter().map(|it| {
                if it.character == '\n' {
                    ' '
                } else {
                    it.character
                }
            });
            let shaped = self.fonts.shape(text.collect(), slant);
            // A stacked script starts where the script before it did, and text
            // on the baseline goes on after the longer of the two.
            match run[0].role {
                LetterRole::Stacked => pen = script_start,
                _ if rise == 0.0 => pen = line.width,
                _ if rise_before == 0.0 => script_start = pen,
                _ => {}
            }
            let start = pen;
            (pen, rise_before) = (pen + scale * shaped.width, rise);
            line.width = line.width.max(pen);
            line.runs.push(TextRun {
                shaped,
                start,
                scale,
                rise,
            });
        }
        line
    }

    fn letters(&self, text: &str) -> Vec<Letter> {
        let label = ParsedLabel::parse(&shortened(text, MOST_CHARACTERS));
        self.formula_warning
            .replace_with(|earlier| earlier.take().or_else(|| label.warning()));
        let mut letters = Vec::new();
        for piece in &label.pieces {
            match piece {
                LabelPiece::Prose(text) => {
                    let start = letters.len();
                    push(&mut letters, text, LetterStyle::PROSE);
                    let blanks = letters[start..].iter_mut().filter(|it| it.character == ' ');
                    blanks.for_each(|blank| blank.role = LetterRole::Gap);
                }
                LabelPiece::Formula(atoms) => push_formula(&mut letters, atoms, LetterStyle::PROSE),
            }
        }
        letters
    }
}

fn push(letters: &mut Vec<Letter>, text: &str, style: LetterStyle) {
    let letter = |character| Letter {
        character,
        style,
        role: LetterRole::Plain,
    };
    letters.extend(printable(text).replace('\t', " ").chars().map(letter));
}

fn push_formula(letters: &mut Vec<Letter>, atoms: &[Atom], style: LetterStyle) {
    let mut level_before = None;
    for (at, atom) in atoms.iter().enumerate() {
        let start = letters.len();
        match atom {
            Atom::Symbol(symbol) => {
                let is_slanted = symbol.is_ascii_alphabetic() || ('α'..='ϵ').contains(symbol);
                let slant = if is_slanted {
                    Slant::Italic
                } else {
                    Slant::Upright
                };
                push(letters, &symbol.to_string(), LetterStyle { slant, ..style });
            }
            Atom::Fraction(_) | Atom::Root(_) => {
                push_formula(letters, &spelt_out(atoms, at), style)
            }
            Atom::Upright(words) => push(letters, words, style),
            Atom::Accented(accent, atoms) => {
                push_formula(letters, atoms, style);
                letters.extend(letters[start..].last().map(|&base| Letter {
                    character: accent.mark,
                    role: LetterRole::Plain,
                    ..base
                }));
            }
            Atom::Script(level, atoms) => {
                let shift = if *level == ScriptLevel::Super {
                    SUPERSCRIPT_RISE
                } else {
                    SUBSCRIPT_RISE
                };
                let small = LetterStyle {
                    scale: (style.scale * SCRIPT_SCALE).max(SMALLEST_SCRIPT_SCALE),
                    rise: style.rise + shift * style.scale,
                    ..style
                };
                push_formula(letters, atoms, small);
                if let Some(first) = letters.get_mut(start)
                    && style.rise == 0.0
                    && level_before.is_some_and(|before| before != *level)
                {
                    first.role = LetterRole::Stacked;
                }
            }
        }
        level_before = if let Atom::Script(level, _) = atom {
            Some(*level)
        } else {
            None
        };
    }
}

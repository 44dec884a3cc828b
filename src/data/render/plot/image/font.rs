//! The built-in font, DejaVu Sans, so that none need be installed. Lengths here
//! are in ems.
//!
//! `skrifa` and `harfrust` are held to the versions that share `krilla`'s font
//! reader, which is then built once.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use harfrust::{Direction, ShapeOptions, ShaperData, UnicodeBuffer};
use skrifa::FontRef;
use unicode_bidi::ParagraphBidiInfo;

use crate::data::value::{Fallible, Fault};

pub const FAMILY: &str = "DejaVu Sans";
pub const UNITS_PER_EM: f64 = 2048.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slant {
    Upright,
    Italic,
}

impl Slant {
    pub fn font_file(self) -> &'static [u8] {
        match self {
            Self::Upright => dejavu::sans::regular(),
            Self::Italic => dejavu::sans::oblique(),
        }
    }
}

/// A text in one slant, with the glyphs that shaping chose for it.
pub struct Shaped {
    pub text: String,
    pub slant: Slant,
    /// The glyphs from left to right, whichever way the text is read.
    pub glyphs: Vec<Glyph>,
    pub width: f64,
}

pub struct Glyph {
    pub id: u32,
    /// The bytes of the text that the glyph stands for.
    pub source: Range<usize>,
    pub advance: f64,
    /// How far the glyph is moved to the right, and upwards.
    pub offset: [f64; 2],
}

pub struct Fonts {
    faces: [(FontRef<'static>, ShaperData); 2],
    /// The texts shaped so far, since a layout measures the same ones many
    /// times.
    shaped: RefCell<HashMap<(String, Slant), Rc<Shaped>>>,
    lacking: RefCell<BTreeSet<char>>,
}

impl Fonts {
    pub fn new() -> Fallible<Self> {
        let face = |slant: Slant| {
            let font = FontRef::new(slant.font_file())
                .map_err(|error| Fault::new(format!("cannot read the built-in font: {error}")))?;
            let data = ShaperData::new(&font);
            Fallible::Ok((font, data))
        };
        Ok(Self {
            faces: [face(Slant::Upright)?, face(Slant::Italic)?],
            shaped: RefCell::default(),
            lacking: RefCell::default(),
        })
    }

    pub fn face(&self, slant: Slant) -> &FontRef<'static> {
        &self.faces[slant as usize].0
    }

    /// The characters of the texts so far that have no glyph.
    pub fn lacking(&self) -> Vec<char> {
        self.lacking.borrow().iter().copied().collect()
    }

    pub fn shape(&self, text: String, slant: Slant) -> Rc<Shaped> {
        let mut shaped = self.shaped.borrow_mut();
        let entry = shaped.entry((text, slant)).or_insert_with_key(|(text, _)| {
            let bidi = ParagraphBidiInfo::new(text, None);
            let (levels, runs) = bidi.visual_runs(0..text.len());
            let glyphs = runs
                .into_iter()
                .flat_map(|run| self.glyphs(text, levels[run.start].is_rtl(), run, slant));
            let glyphs: Vec<Glyph> = glyphs.collect();
            let width = glyphs.iter().map(|glyph| glyph.advance).sum();
            Rc::new(Shaped {
                text: text.clone(),
                slant,
                glyphs,
                width,
            })
        });
        entry.clone()
    }

    /// Shapes a `run` of the text that is all read in one direction.
    fn glyphs(&self, text: &str, is_leftward: bool, run: Range<usize>, slant: Slant) -> Vec<Glyph> {
        let (font, data) = &self.faces[slant as usize];
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text[run.clone()]);
        buffer.set_direction(if is_leftward {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        let shaped = data.shaper(font).build().shape(buffer, ShapeOptions::new());
        let starts: BTreeSet<usize> = shaped
            .glyph_infos()
            .iter()
            .map(|it| run.start + it.cluster as usize)
            .collect();
        let ems = |units: i32| f64::from(units) / UNITS_PER_EM;
        let placed = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
        let glyphs = placed.map(|(info, position)| {
            let start = run.start + info.cluster as usize;
            let source = start..starts.range(start + 1..).next().copied().unwrap_or(run.end);
            let is_lacking = info.glyph_id == 0;
            if is_lacking {
                self.lacking
                    .borrow_mut()
                    .extend(text[source.clone()].chars().next());
            }
            Glyph {
                id: info.glyph_id,
                source,
                // A missing glyph gets room for an ideograph, which an SVG
                // viewer may find in its own fonts.
                advance: if is_lacking {
                    1.0
                } else {
                    ems(position.x_advance)
                },
                offset: [ems(position.x_offset), ems(position.y_offset)],
            }
        });
        glyphs.collect()
    }
}

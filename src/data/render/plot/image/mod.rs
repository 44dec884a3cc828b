//! Draws a figure to a file. `layout` turns it into a scene of paths and shaped
//! text, measured in points. The SVG, PNG and PDF writers only copy that scene,
//! so the three agree.
//!
//! The layout is our own, because `plotters` has no PDF, clipping or formulas,
//! and works in whole pixels.
//!
//! An *em* is the size of the figure's text, and most lengths are multiples of
//! it. A panel's *frame* is the rectangle that its data are drawn in.

mod decorations;
mod font;
mod inset;
mod layout;
mod legend;
mod markers;
mod marks;
mod pdf;
mod png;
mod scene;
mod svg;
mod text;
mod tick_labels;

use super::axis::Scale;
use super::figure::{Figure, PanelContent};
use crate::base::diagnostic::Diagnostic;
use crate::base::watch::Watch;
use crate::base::words::listed_briefly;
use crate::data::value::Fallible;
use font::Fonts;
use text::Typesetter;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum ImageFormat {
    Pdf,
    Svg,
    Png,
}

pub struct Image {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

pub fn draw(figure: &Figure, format: ImageFormat, watch: &Watch) -> Fallible<Image> {
    let fonts = Fonts::new()?;
    let typesetter = Typesetter::new(&fonts);
    let (scene, shrinking) = layout::scene(figure, &typesetter, watch)?;
    let is_physical = figure.size.is_some();
    let bytes = match format {
        ImageFormat::Pdf => pdf::write(&scene, watch)?,
        ImageFormat::Svg => svg::write(&scene, is_physical).into_bytes(),
        ImageFormat::Png => png::write(&scene, &fonts, is_physical, watch)?,
    };
    let lacking = lacking_warning(&fonts.lacking(), format);
    let warnings = [
        hidden_bars(figure),
        lacking,
        typesetter.formula_warning(),
        shrinking,
    ];
    Ok(Image {
        bytes,
        warnings: warnings.into_iter().flatten().collect(),
    })
}

/// Warns of the characters that the font has no glyph for, if there are any.
fn lacking_warning(lacking: &[char], format: ImageFormat) -> Option<Diagnostic> {
    lacking.first()?;
    let hint = match format {
        ImageFormat::Svg => "a viewer will look in its own fonts, and the spacing may be off",
        ImageFormat::Pdf | ImageFormat::Png => {
            "each is drawn as a box; reword the label, or write `.svg`, which a viewer can set in its own fonts"
        }
    };
    Some(
        Diagnostic::unplaced(format!(
            "the plot's font lacks {}",
            listed_briefly(lacking, "and")
        ))
        .hint(hint),
    )
}

/// Warns if rows of one series have the same x, since their bars are drawn on
/// top of each other.
fn hidden_bars(figure: &Figure) -> Option<Diagnostic> {
    let (label, name) = figure.panels.iter().find_map(|panel| {
        let (PanelContent::Bars(all), Scale::Categories { names, .. }) =
            (&panel.content, &panel.x.scale)
        else {
            return None;
        };
        let mut neighbours = all
            .iter()
            .flat_map(|series| series.drawn().zip(series.drawn().skip(1)));
        let (shared, _) = neighbours.find(|(a, b)| a.x == b.x)?;
        Some((&panel.x.label, &names[shared.x as usize]))
    })?;
    let message = format!(
        "several rows have {label} = {name}, and the longest of their bars hides the others"
    );
    Some(
        Diagnostic::unplaced(message)
            .hint("split them with `by` or `panels`, or average them first"),
    )
}

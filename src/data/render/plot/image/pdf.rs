//! Writes a scene as a one-page PDF with krilla, which embeds the glyphs that
//! are used. The file has no date, so a script always gives the same bytes.

use krilla::color::rgb;
use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{self, LineJoin, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use krilla::{Document, SerializeSettings};
use tiny_skia::PathSegment;

use super::font::{Glyph, Slant};
use super::scene::{BLACK, Fill, Scene, SceneShape, ShapeOutline, Stroke, Text};
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Fault};

pub fn write(scene: &Scene, watch: &Watch) -> Fallible<Vec<u8>> {
    let font = |slant: Slant| {
        Font::new(slant.font_file().into(), 0)
            .ok_or_else(|| failed("the built-in font is unreadable"))
    };
    let fonts = [font(Slant::Upright)?, font(Slant::Italic)?];
    // The version is 1.5, since pdflatex warns of one later than its own.
    let configuration = ConfigurationBuilder::new()
        .with_version(PdfVersion::Pdf15)
        .finish()
        .map_err(failed)?;
    let mut document = Document::new_with(SerializeSettings {
        configuration,
        enable_tagging: false,
        xmp_metadata: false,
        ..Default::default()
    });
    let size = PageSettings::from_wh(scene.size[0] as f32, scene.size[1] as f32);
    let mut page = document.start_page_with(size.ok_or_else(|| failed("it has no area"))?);
    let mut surface = page.surface();
    for shape in &scene.shapes {
        watch.check()?;
        match shape {
            SceneShape::Path {
                outline,
                fill,
                stroke,
            } => {
                surface.set_fill(fill.map(brush));
                surface.set_stroke(stroke.as_ref().map(pen));
                path(outline)
                    .iter()
                    .for_each(|path| surface.draw_path(path));
            }
            SceneShape::Text(text) => draw_text(text, &fonts, &mut surface),
        }
    }
    surface.finish();
    page.finish();
    document.finish().map_err(failed)
}

fn failed(reason: impl std::fmt::Debug) -> Fault {
    Fault::new(format!("cannot write the PDF: {reason:?}"))
}

fn brush(
    Fill {
        colour: [red, green, blue],
        opacity,
    }: Fill,
) -> paint::Fill {
    paint::Fill {
        paint: rgb::Color::new(red, green, blue).into(),
        opacity: NormalizedF32::new(opacity as f32).unwrap_or(NormalizedF32::ONE),
        ..Default::default()
    }
}

fn pen(stroke: &Stroke) -> paint::Stroke {
    paint::Stroke {
        paint: brush(Fill::solid(stroke.colour)).paint,
        width: stroke.width as f32,
        line_join: LineJoin::Round,
        dash: (!stroke.dash.is_empty()).then(|| StrokeDash {
            array: stroke.dash_lengths(),
            offset: 0.0,
        }),
        ..Default::default()
    }
}

fn path(outline: &ShapeOutline) -> Option<Path> {
    let mut path = PathBuilder::new();
    for segment in outline.path()?.segments() {
        match segment {
            PathSegment::MoveTo(to) => path.move_to(to.x, to.y),
            PathSegment::LineTo(to) => path.line_to(to.x, to.y),
            PathSegment::QuadTo(a, to) => path.quad_to(a.x, a.y, to.x, to.y),
            PathSegment::CubicTo(a, b, to) => path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => path.close(),
        }
    }
    path.finish()
}

fn draw_text(text: &Text, fonts: &[Font; 2], surface: &mut Surface) {
    let [x, y] = text.at.map(|at| at as f32);
    surface.set_fill(Some(brush(Fill::solid(BLACK))));
    surface.set_stroke(None);
    surface.push_transform(&Transform::from_rotate_at(-text.angle as f32, x, y));
    for run in &text.line.runs {
        let glyph = |glyph: &Glyph| KrillaGlyph {
            glyph_id: GlyphId::new(glyph.id),
            text_range: glyph.source.clone(),
            x_advance: glyph.advance as f32,
            x_offset: glyph.offset[0] as f32,
            y_offset: glyph.offset[1] as f32,
            y_advance: 0.0,
            location: None,
        };
        let glyphs: Vec<KrillaGlyph> = run.shaped.glyphs.iter().map(glyph).collect();
        let start = Point::from_xy(
            x + (text.indent() + run.start * text.size) as f32,
            y - (run.rise * text.size) as f32,
        );
        let (font, size) = (
            fonts[run.shaped.slant as usize].clone(),
            (run.scale * text.size) as f32,
        );
        surface.draw_glyphs(start, &glyphs, font, &run.shaped.text, size, false);
    }
    surface.pop();
}

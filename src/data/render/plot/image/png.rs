//! Draws a scene with tiny-skia, and writes it as PNG.

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{GlyphId, MetadataProvider};
use tiny_skia::{Color, FillRule, LineJoin, Paint, PathBuilder, Pixmap, StrokeDash, Transform};

use super::font::{Fonts, UNITS_PER_EM};
use super::scene::{BLACK, Fill, Scene, SceneShape, Stroke, Text};
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Fault};

/// The resolution of a figure with no physical size, in dots to the inch. It is
/// twice a screen's.
const SCREEN_RESOLUTION: f64 = 192.0;
/// The resolution that journals ask for, in dots to the inch.
const PRINT_RESOLUTION: f64 = 300.0;
/// A figure that would have more pixels than this, such as a poster, gets a
/// lower resolution.
const MOST_PIXELS: f64 = 40e6;

pub fn write(scene: &Scene, fonts: &Fonts, is_physical: bool, watch: &Watch) -> Fallible<Vec<u8>> {
    let resolution = if is_physical {
        PRINT_RESOLUTION
    } else {
        SCREEN_RESOLUTION
    };
    let scale = (resolution / 72.0).min((MOST_PIXELS / scene.size[0] / scene.size[1]).sqrt());
    let [width, height] = scene.size.map(|length| (length * scale).round() as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| failed("it has no area"))?;
    pixmap.fill(Color::WHITE);
    let page = Transform::from_scale(scale as f32, scale as f32);
    for shape in &scene.shapes {
        watch.check()?;
        match shape {
            SceneShape::Path {
                outline,
                fill,
                stroke,
            } if let Some(path) = outline.path() => {
                if let Some(fill) = fill {
                    pixmap.fill_path(&path, &paint(*fill), FillRule::Winding, page, None);
                }
                if let Some(stroke) = stroke {
                    pixmap.stroke_path(
                        &path,
                        &paint(Fill::solid(stroke.colour)),
                        &pen(stroke),
                        page,
                        None,
                    );
                }
            }
            SceneShape::Path { .. } => {}
            SceneShape::Text(text) => draw_text(text, fonts, page, &mut pixmap),
        }
    }

    let pixels: Vec<u8> = pixmap
        .pixels()
        .iter()
        .flat_map(|it| [it.red(), it.green(), it.blue()])
        .collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    let per_metre = (scale * 72.0 / 0.0254).round() as u32;
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let written = encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels));
    written.map_err(failed)?;
    Ok(bytes)
}

fn failed(reason: impl std::fmt::Display) -> Fault {
    Fault::new(format!("cannot draw the plot: {reason}"))
}

fn paint(
    Fill {
        colour: [red, green, blue],
        opacity,
    }: Fill,
) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity) as u8);
    paint
}

fn pen(stroke: &Stroke) -> tiny_skia::Stroke {
    tiny_skia::Stroke {
        width: stroke.width as f32,
        line_join: LineJoin::Round,
        dash: StrokeDash::new(stroke.dash_lengths(), 0.0),
        ..Default::default()
    }
}

fn draw_text(text: &Text, fonts: &Fonts, page: Transform, pixmap: &mut Pixmap) {
    let line = page
        .pre_translate(text.at[0] as f32, text.at[1] as f32)
        .pre_rotate(-text.angle as f32);
    for run in &text.line.runs {
        let (outlines, size) = (
            fonts.face(run.shaped.slant).outline_glyphs(),
            run.scale * text.size,
        );
        let mut x = text.indent() + run.start * text.size;
        for glyph in &run.shaped.glyphs {
            let (mut outline, unit) = (GlyphPath(PathBuilder::new()), (size / UNITS_PER_EM) as f32);
            let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
            let drawn = outlines
                .get(GlyphId::new(glyph.id))
                .and_then(|it| it.draw(settings, &mut outline).ok());
            if let Some(path) = drawn.and(outline.0.finish()) {
                let (left, up) = (
                    x + glyph.offset[0] * size,
                    run.rise * text.size + glyph.offset[1] * size,
                );
                let place = line
                    .pre_translate(left as f32, -up as f32)
                    .pre_scale(unit, -unit);
                pixmap.fill_path(
                    &path,
                    &paint(Fill::solid(BLACK)),
                    FillRule::Winding,
                    place,
                    None,
                );
            }
            x += glyph.advance * size;
        }
    }
}

/// Collects the outline that skrifa draws for a glyph, as a tiny-skia path.
struct GlyphPath(PathBuilder);

impl OutlinePen for GlyphPath {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

//! Draws a figure with plotters, to SVG or PNG. The font is built in, so none
//! need be installed.

use std::ops::Range;
use std::sync::Once;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Scale;
use super::{Axis, Figure, Kind, Point, Series};
use crate::data::value::{Fallible, Fault};

const FONT: &str = "sans-serif";
/// Layout is in these units; plotters works in whole pixels, so drawing is at a
/// multiple of them.
const SIZE: (u32, u32) = (720, 460);
/// What each panel after the first adds to the height.
const PANEL_HEIGHT: u32 = 200;
const FINE: u32 = 4;
/// Okabe and Ito's colours, which stay distinct under the common kinds of
/// colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;
type Chart<'a, B> = ChartContext<'a, B, Cartesian2d<Axis, Axis>>;

const SMALLEST_LEVEL_TEXT: f64 = 9.0;
const MOST_UPRIGHT_NAMES: usize = 80;

fn page_size(panels: &[Figure]) -> (u32, u32) {
    (
        SIZE.0,
        SIZE.1 + PANEL_HEIGHT * panels.len().saturating_sub(1) as u32,
    )
}

pub fn svg(panels: &[Figure]) -> Fallible<Vec<u8>> {
    let size = page_size(panels);
    let (mut text, (width, height)) = (String::new(), (size.0 * FINE, size.1 * FINE));
    draw(
        panels,
        &SVGBackend::with_string(&mut text, (width, height)).into_drawing_area(),
    )
    .map_err(failed)?;
    // The view box keeps the fine units; the page is the nominal size.
    let page = |(width, height)| format!("width=\"{width}\" height=\"{height}\"");
    Ok(text
        .replacen(&page((width, height)), &page(size), 1)
        .into_bytes())
}

/// Twice the nominal size, each pixel the mean of four, since plotters does not
/// smooth thick lines.
pub fn png(panels: &[Figure]) -> Fallible<Vec<u8>> {
    let size = page_size(panels);
    let (width, height) = (size.0 * FINE, size.1 * FINE);
    let line = 3 * width as usize;
    let mut fine = vec![0; line * height as usize];
    draw(
        panels,
        &BitMapBackend::with_buffer(&mut fine, (width, height)).into_drawing_area(),
    )
    .map_err(failed)?;
    let mean = |rows: &[u8], at: usize| {
        ([at, at + 3, at + line, at + line + 3]
            .iter()
            .map(|&n| u16::from(rows[n]))
            .sum::<u16>()
            / 4) as u8
    };
    let pixels: Vec<u8> = fine
        .chunks(2 * line)
        .flat_map(|rows| (0..line / 2).map(move |n| mean(rows, n / 3 * 6 + n % 3)))
        .collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width / 2, height / 2);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .map_err(failed)?;
    Ok(bytes)
}

fn failed(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("cannot draw the plot: {error}"))
}

fn units(length: f64) -> i32 {
    (length * f64::from(FINE)) as i32
}

fn font(size: f64) -> TextStyle<'static> {
    (FONT, units(size)).into_font().color(&BLACK)
}

fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

/// The panels go one above the other.
fn draw<B: DrawingBackend>(panels: &[Figure], page: &DrawingArea<B, Shift>) -> Drawn<B> {
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| {
        drop(plotters::style::register_font(
            FONT,
            FontStyle::Normal,
            dejavu::sans::regular(),
        ))
    });
    page.fill(&WHITE)?;
    let mut left = 0;
    for tick in panels
        .iter()
        .flat_map(|it| it.y.ticks.iter().map(|&tick| it.y.tick_text(tick)))
    {
        left = left.max(units(38.0) + page.estimate_text_size(&tick, &font(15.0))?.0 as i32);
    }
    for (figure, area) in panels.iter().zip(page.split_evenly((panels.len(), 1))) {
        draw_panel(figure, &area, left)?;
    }
    page.present()
}

/// `left` is the room for the y axis.
fn draw_panel<B: DrawingBackend>(
    figure: &Figure,
    page: &DrawingArea<B, Shift>,
    left: i32,
) -> Drawn<B> {
    let width = |text: &str, size| {
        page.estimate_text_size(text, &font(size))
            .map_or(0, |(width, _)| width as i32)
    };
    // Long text is set smaller rather than cut.
    let fitted = |text: &str, size: f64, room: f64| {
        font(size.min(size * f64::from(units(room)) / f64::from(width(text, size).max(1))))
    };
    let mut area = page.margin(units(12.0), units(8.0), units(10.0), units(24.0));
    if let Some(title) = &figure.title {
        area = area.titled(title, fitted(title, 20.0, 670.0))?;
    }
    let widest = |axis: &Axis| {
        axis.ticks
            .iter()
            .map(|&tick| axis.tick_text(tick))
            .max_by_key(|text| width(text, 15.0))
            .unwrap_or_default()
    };
    let legend = if figure.series.len() > 1 {
        draw_legend(figure, &area, left)?
    } else {
        0
    };
    // Names that would be illegible side by side stand upright, and all show.
    let (mut x, mut below, mut upright) = (figure.x.clone(), units(50.0), None);
    let x_labels = fitted(&widest(&x), 15.0, 560.0 / x.ticks.len() as f64);
    if let Scale::Categories(names) = &figure.x.scale
        && x_labels.font.get_size() < font(SMALLEST_LEVEL_TEXT).font.get_size()
    {
        let ticks = (0..names.len()).step_by(names.len().div_ceil(MOST_UPRIGHT_NAMES));
        x.ticks = ticks.map(|tick| tick as f64).collect();
        let size = (520.0 / x.ticks.len() as f64).min(13.0);
        (below, upright) = (units(36.0) + width(&widest(&x), size), Some(size));
    }
    let mut chart = ChartBuilder::on(&area)
        .margin_top(legend + units(8.0))
        .x_label_area_size(below)
        .y_label_area_size(left)
        .build_cartesian_2d(x.clone(), figure.y.clone())?;
    let longest = [&figure.x.label, &figure.y.label].map(|label| fitted(label, 17.0, 380.0));
    let mut mesh = chart.configure_mesh();
    if figure.kind == Kind::Bar {
        mesh.disable_x_mesh();
    }
    if upright.is_some() {
        mesh.x_label_formatter(&|_| String::new());
    }
    mesh.bold_line_style(RGBColor(228, 228, 228).stroke_width(FINE))
        .light_line_style(TRANSPARENT)
        .axis_style(RGBColor(60, 60, 60).stroke_width(FINE))
        .set_all_tick_mark_size(units(4.0))
        .x_label_style(x_labels)
        .y_label_style(font(15.0))
        .axis_desc_style(
            longest
                .into_iter()
                .min_by(|a, b| a.font.get_size().total_cmp(&b.font.get_size()))
                .unwrap_or(font(17.0)),
        )
        .x_desc(&figure.x.label)
        .y_desc(&figure.y.label)
        .draw()?;
    if let Some(size) = upright {
        // Plotters would centre them on the axis.
        let style = (font(size).transform(FontTransform::Rotate270))
            .pos(Pos::new(HPos::Right, VPos::Center));
        for &tick in &x.ticks {
            let (across, down) = chart.backend_coord(&(tick, figure.y.low));
            page.use_screen_coord().draw_text(
                &x.tick_text(tick),
                &style,
                (across, down + units(8.0)),
            )?;
        }
    }
    for (position, series) in figure.series.iter().enumerate() {
        match figure.kind {
            Kind::Line | Kind::Step => draw_line(&mut chart, series, position, figure.kind)?,
            Kind::Bar | Kind::Scatter => draw_marks(&mut chart, figure, position)?,
        }
    }
    if let Some(mark) = figure.mark {
        chart.draw_series([Circle::new(mark.into(), units(5.0), colour(1).filled())])?;
    }
    Ok(())
}

/// Above the axes, where it hides no data. Gives its height.
fn draw_legend<B: DrawingBackend>(
    figure: &Figure,
    area: &DrawingArea<B, Shift>,
    left: i32,
) -> Result<i32, DrawingAreaErrorKind<B::ErrorType>> {
    let size = if figure.series.len() > 12 { 9.0 } else { 15.0 };
    let (mut x, mut y, line) = (left, units(6.0), units(size + 3.0));
    for (position, series) in figure.series.iter().enumerate() {
        let width = units(46.0) + area.estimate_text_size(&series.name, &font(size))?.0 as i32;
        if x > left && x + width > area.dim_in_pixel().0 as i32 {
            (x, y) = (left, y + line);
        }
        let (middle, half) = (
            y + units(size * 0.4),
            units(if matches!(figure.kind, Kind::Bar | Kind::Scatter) {
                4.0
            } else {
                1.2
            }),
        );
        let strokes: &[(f64, f64)] = if is_dashed(series, position) {
            &[(0.0, 9.0), (14.0, 23.0)]
        } else {
            &[(0.0, 23.0)]
        };
        for &(from, to) in strokes {
            area.draw(&Rectangle::new(
                [
                    (x + units(from), middle - half),
                    (x + units(to), middle + half),
                ],
                colour(position).filled(),
            ))?;
        }
        area.draw(&Text::new(
            series.name.as_str(),
            (x + units(28.0), y),
            font(size),
        ))?;
        x += width;
    }
    Ok((y + line).min(units(220.0)))
}

fn is_dashed(series: &Series, position: usize) -> bool {
    series.is_reference || position / COLOURS.len() % 2 == 1
}

fn draw_line<B: DrawingBackend>(
    chart: &mut Chart<B>,
    series: &Series,
    position: usize,
    kind: Kind,
) -> Drawn<B> {
    let stroke = colour(position).stroke_width(2 * FINE);
    for path in series.paths(kind) {
        if path.iter().any(|point| point.high > point.low) {
            let outline = path
                .iter()
                .map(|point| (point.x, point.high))
                .chain(path.iter().rev().map(|point| (point.x, point.low)));
            chart.draw_series([Polygon::new(
                outline.collect::<Vec<_>>(),
                colour(position).mix(0.22),
            )])?;
        }
        let corners: Vec<(f64, f64)> = path.iter().map(|point| (point.x, point.y)).collect();
        if is_dashed(series, position) {
            let ends = if series.is_reference {
                vec![corners[0], corners[corners.len() - 1]]
            } else {
                corners
            };
            chart.draw_series(DashedLineSeries::new(ends, units(8.0), units(5.0), stroke))?;
            continue;
        }
        // Segment by segment with round joints, because plotters' mitred ones
        // spike at sharp turns.
        let radius = if corners.len() <= 12 && kind == Kind::Line {
            units(3.0)
        } else {
            units(1.0)
        };
        chart.draw_series(
            corners
                .windows(2)
                .map(|ends| PathElement::new(ends.to_vec(), stroke)),
        )?;
        chart.draw_series(
            corners
                .iter()
                .map(|&corner| Circle::new(corner, radius, colour(position).filled())),
        )?;
    }
    Ok(())
}

fn draw_marks<B: DrawingBackend>(
    chart: &mut Chart<B>,
    figure: &Figure,
    position: usize,
) -> Drawn<B> {
    let (fill, width) = (colour(position).filled(), 0.8 / figure.series.len() as f64);
    let offset = if figure.kind == Kind::Bar {
        width * (position as f64 + 0.5) - 0.4
    } else {
        0.0
    };
    let points = || {
        figure.series[position]
            .points
            .iter()
            .flatten()
            .map(|&point| Point {
                x: point.x + offset,
                ..point
            })
    };
    if figure.kind == Kind::Bar {
        let base = figure.base();
        chart.draw_series(points().map(|p| {
            Rectangle::new(
                [(p.x - width * 0.47, base), (p.x + width * 0.47, p.y)],
                fill,
            )
        }))?;
    } else {
        chart
            .draw_series(points().map(|point| Circle::new((point.x, point.y), units(3.0), fill)))?;
    }
    let whiskers = points().filter(|point| point.high > point.low);
    chart.draw_series(
        whiskers.map(|p| PathElement::new([(p.x, p.low), (p.x, p.high)], BLACK.stroke_width(FINE))),
    )?;
    Ok(())
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, coordinate: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.share(*coordinate) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.clone()
        }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, coordinate: &f64) -> String {
        self.tick_text(*coordinate)
    }
}

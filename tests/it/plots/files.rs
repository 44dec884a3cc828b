//! The three formats hold one picture, at its physical size.

use std::io::{Cursor, Read};

use super::GRID;
use super::picture::Picture;
use crate::support::Folder;

const TWO: &str = r#"figure([{data: grid, x: "t", by: "n", x_label: "$\tau$"}, {data: grid, z: "v"}], size: [16, 6]"#;

fn written(call: &str, name: &str) -> Vec<u8> {
    let folder = Folder::new();
    let ran = folder
        .run(&format!("{GRID}{call}, to: \"{name}\")"))
        .succeeds();
    assert_eq!(ran.err, format!("wrote {name}\n"));
    std::fs::read(folder.path(name)).unwrap()
}

/// The file, and then each of its streams unpacked.
fn unpacked(pdf: &[u8]) -> String {
    let mut all = pdf.to_vec();
    for start in (0..pdf.len()).filter(|&at| pdf[..at].ends_with(b"stream\n")) {
        let _ = flate2::read::ZlibDecoder::new(&pdf[start..]).read_to_end(&mut all);
    }
    String::from_utf8_lossy(&all).into_owned()
}

#[test]
fn a_pdf_has_its_size_its_fonts_and_no_pixels() {
    let pdf = written(TWO, "p.pdf");
    let text = unpacked(&pdf);
    let media = text
        .split("/MediaBox")
        .nth(1)
        .unwrap()
        .split(['[', ']'])
        .nth(1)
        .unwrap();
    let centimetres: Vec<String> = media
        .split(' ')
        .map(|it| format!("{:.3}", it.parse::<f64>().unwrap() / 72.0 * 2.54))
        .collect();
    assert_eq!(centimetres, ["0.000", "0.000", "16.000", "6.000"]);
    assert!(
        text.starts_with("%PDF-1.5")
            && !text.contains("/Subtype/Image")
            && !text.contains("/Type3")
    );
    // Upright and italic, and τ can be copied out as text.
    assert_eq!(text.matches("/FontFile2").count(), 2);
    assert!(text.contains("<03C4>"));
    assert!(pdf.len() < 60_000 && pdf == written(TWO, "q.PDF"));
}

#[test]
fn a_png_shows_what_the_svg_holds() {
    let bytes = written(TWO, "p.png");
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let info = reader.info();
    assert_eq!(
        (info.width, info.height, info.pixel_dims.unwrap().xppu),
        (1890, 709, 11811)
    );
    let pixel = |[x, y]: [f64; 2]| {
        let at = 3 * ((y * 300.0 / 72.0) as usize * 1890 + (x * 300.0 / 72.0) as usize);
        [pixels[at], pixels[at + 1], pixels[at + 2]]
    };

    let svg = String::from_utf8(written(TWO, "p.svg")).unwrap();
    assert!(svg.contains("width=\"16cm\" height=\"6cm\""));
    let picture = Picture::parse(&svg);
    // The cells come first, and no later one covers a cell's bottom left.
    for cell in picture
        .marks
        .iter()
        .filter(|mark| mark.tag == "rect")
        .take(10)
    {
        let [red, green, blue] = pixel([cell.points[0][0] + 2.0, cell.points[1][1] - 2.0]);
        assert_eq!(format!("#{red:02X}{green:02X}{blue:02X}"), cell.get("fill"));
    }
    for text in &picture.texts {
        let [[left, top], _, [right, bottom], _] = text.corners();
        let inside = |n: u32| {
            [
                left + (right - left) * f64::from(n % 40) / 40.0,
                top + (bottom - top) * f64::from(n / 40) / 40.0,
            ]
        };
        assert!(
            (0..1600).any(|n| pixel(inside(n)) == [0; 3]),
            "{text:?} is not drawn"
        );
    }
}

#[test]
fn with_no_size_a_plot_is_720_by_460_pixels() {
    assert!(
        String::from_utf8(written("plot(grid", "p.svg"))
            .unwrap()
            .contains("width=\"720\" height=\"460\"")
    );
    let reader = png::Decoder::new(Cursor::new(written("plot(grid", "p.png")))
        .read_info()
        .unwrap();
    assert_eq!(reader.info().size(), (1440, 920));
}

#[test]
fn a_character_that_the_font_lacks_draws_a_warning() {
    for extension in ["pdf", "png", "svg"] {
        let plot = |title: &str| {
            Folder::new()
                .run(&format!(
                    "plot([1, 2], title: \"{title}\", to: \"p.{extension}\")"
                ))
                .succeeds()
                .err
        };
        assert!(plot("x 中 y").contains("the plot's font lacks `中`"));
        assert!(!plot("Größe Жук τ ≤ שלום").contains("warning"));
    }
}

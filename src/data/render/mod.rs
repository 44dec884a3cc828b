//! Renders values and diagnostics, for people and for programs to read.

mod diagnostic;
mod frame;
pub mod label;
pub mod page;
pub mod plot;
mod screen;

pub use diagnostic::{Screen, Severity, diagnostic};

use crate::base::watch::Watch;
use crate::data::formats::{json, tabular};
use crate::data::value::{Fallible, Value};
use page::{Markup, Page};

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}

/// Returns the text that shows `value`, which ends in a newline. Only tables
/// for the screen heed `width`.
pub fn value(value: &Value, format: Format, width: usize, watch: &Watch) -> Fallible<Page> {
    let page = |markup| {
        let mut page = page::write(value, markup, page::PageOptions::default(), watch)?;
        // A blank line keeps one table or paragraph from running into the next.
        page.text.push('\n');
        Ok(page)
    };
    let text = match format {
        Format::Table => screen::show(value, width, watch)?,
        Format::Json => format!("{}\n", json::of_value(value, watch)?),
        Format::Csv => tabular::csv(value, watch)?,
        Format::Markdown => return page(Markup::Markdown),
        Format::Latex => return page(Markup::Latex),
    };
    Ok(Page {
        text,
        warnings: Vec::new(),
    })
}

/// Makes a user's text safe to show, by replacing each character that a
/// terminal or an XML parser would act on. Line feeds and tabs are kept.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        c.is_control() && !matches!(c, '\n' | '\t') || matches!(c, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(is_unsafe, "\u{FFFD}")
}

/// Returns `text` in an ANSI style such as `"1;31"` if `colour` is on, and
/// otherwise unchanged.
pub fn with_ansi_style(text: &str, style: &str, colour: bool) -> String {
    if colour {
        format!("\x1b[{style}m{text}\x1b[0m")
    } else {
        text.to_owned()
    }
}

//! Writes any value for a document, in Markdown or LaTeX.
//!
//! A value looks as it does on a screen, but with all its rows and columns. A
//! user's text is escaped, so that it stays text and is not read as markup.

pub mod html;
mod latex;
mod latex_text;
mod markdown;
mod sheets;

use crate::base::diagnostic::Diagnostic;
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Numbers, Style, Value};
use sheets::PageContent;

/// A LaTeX cell shows at most this many items of a list.
const MOST_LATEX_ITEMS: usize = 100;
/// A LaTeX cell has at most this many characters, because TeX cannot measure
/// one that is much longer.
const MOST_LATEX_CHARACTERS: usize = 5000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Latex,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct PageOptions<'a> {
    /// The number of decimal places. Without it, numbers are rounded as on a
    /// screen.
    pub digits: Option<usize>,
    pub caption: Option<&'a str>,
    /// The label by which LaTeX refers to a table that has a caption.
    pub name: Option<&'a str>,
}

/// A rendered value, with any warnings that arose in writing it.
pub struct Page {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

pub fn write(value: &Value, markup: Markup, options: PageOptions, watch: &Watch) -> Fallible<Page> {
    let numbers = Numbers::Page {
        places: options.digits,
        is_typeset: markup == Markup::Latex,
    };
    Ok(match markup {
        Markup::Markdown => Page {
            text: markdown::write(
                &PageContent::of(value, Style::whole(numbers), watch)?,
                options,
            ),
            warnings: Vec::new(),
        },
        Markup::Latex => {
            let style = Style {
                numbers,
                most_items: MOST_LATEX_ITEMS,
                most_characters: MOST_LATEX_CHARACTERS,
            };
            latex::write(&PageContent::of(value, style, watch)?, options)
        }
    })
}

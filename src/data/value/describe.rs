//! Writes a value on one line, for messages and table cells.

use std::fmt;

use super::Value;
use crate::base::text::quoted;
use crate::base::watch::Watch;
use crate::base::words::{counted, shortened};
use crate::theory::number::{Number, rounded, typeset};

/// A float has this many significant digits unless its style says otherwise.
const USUAL_DIGITS: usize = 6;
/// Only a number below this size is written to a fixed number of decimal
/// places. A larger float has hardly any digits after its point.
const FIXED_PLACES_BELOW: f64 = 1e15;
/// A compact style rounds a fraction of more characters than this.
const LONG_FRACTION: usize = 13;
/// A compact style rounds any number of more characters than this.
const LONG_NUMBER: usize = 3 * LONG_FRACTION;

/// How a value's numbers are written, and how long its text may be.
#[derive(Debug, Clone, Copy)]
pub struct Style {
    pub numbers: Numbers,
    /// A list with more items than this has its middle left out.
    pub most_items: usize,
    /// A text with more characters than this is cut short.
    pub most_characters: usize,
}

/// How a [`Style`] writes numbers.
#[derive(Debug, Clone, Copy)]
pub enum Numbers {
    /// Floats get this many significant digits, and exact numbers are written
    /// in full.
    Digits(usize),
    /// Floats get six significant digits by default, and so do exact numbers
    /// that are too long to read.
    Compact,
    /// Floats are written in full, and exact numbers both as a fraction and as
    /// a decimal.
    BothWays,
    /// Numbers are plain decimals, as CSV and JSON hold them.
    Plain,
    /// Numbers for a document get `places` decimal places if those are given,
    /// and are otherwise rounded as compact ones are.
    Page {
        places: Option<usize>,
        /// Whether to write a true minus sign, and powers of ten.
        is_typeset: bool,
    },
}

impl Style {
    /// The style of a value that an error or a warning quotes.
    pub const MESSAGE: Self = Self {
        numbers: Numbers::BothWays,
        most_items: 12,
        most_characters: 200,
    };
    /// The style of a table's cell on a screen.
    pub const CELL: Self = Self {
        numbers: Numbers::Compact,
        most_items: 16,
        most_characters: 400,
    };
    /// The style of a printed value, which is never cut short.
    pub const PRINTED: Self = Self::whole(Numbers::Digits(USUAL_DIGITS));

    /// Returns a style that leaves out no items and no characters.
    pub const fn whole(numbers: Numbers) -> Self {
        Self {
            numbers,
            most_items: usize::MAX,
            most_characters: usize::MAX,
        }
    }

    /// Returns the fixed number of decimal places, if the style has one.
    pub fn places(self) -> Option<usize> {
        match self.numbers {
            Numbers::Page { places, .. } => places,
            _ => None,
        }
    }

    /// Returns this style without fixed decimal places. It suits a number that
    /// names something, such as an action, and so must not gain or lose places.
    pub fn for_names(mut self) -> Self {
        if let Numbers::Page { places, .. } = &mut self.numbers {
            *places = None;
        }
        self
    }

    /// Writes a number. Where the style leaves it open, a float gets `digits`
    /// significant digits.
    pub fn number_to(self, number: &Number, digits: usize) -> String {
        match self.numbers {
            Numbers::Digits(digits) => number.brief(digits),
            Numbers::BothWays => number.both_ways(),
            Numbers::Plain => number.plain(),
            Numbers::Compact => compact(number, digits, "≈"),
            Numbers::Page { places, .. } => self.typeset_if_needed(match places {
                Some(places)
                    if number.as_count().is_none()
                        && number.to_f64().abs() < FIXED_PLACES_BELOW =>
                {
                    number.fixed(places)
                }
                _ => compact(number, digits, ""),
            }),
        }
    }

    /// Gives a number's text a true minus sign and powers of ten, if this style
    /// is typeset.
    pub fn typeset_if_needed(self, number: String) -> String {
        match self.numbers {
            Numbers::Page {
                is_typeset: true, ..
            } => typeset(&number),
            _ => number,
        }
    }
}

/// Writes a number briefly. An exact number that is too long to read is rounded
/// to `digits`, and `mark` is put before it.
fn compact(number: &Number, digits: usize, mark: &str) -> String {
    let text = number.brief(digits);
    let is_long = text.len() > LONG_FRACTION && text.contains('/') || text.len() > LONG_NUMBER;
    match is_long && number.to_f64().is_finite() {
        true => format!("{mark}{}", rounded(number.to_f64(), digits)),
        false => text,
    }
}

impl Value {
    /// Writes the value on one line. A table, a game or a result is only summed
    /// up, as in "table of 3 rows".
    pub fn describe(&self, style: Style) -> String {
        let text = match self {
            Self::Nothing | Self::None => "none".into(),
            Self::Bool(truth) => truth.to_string(),
            Self::Number(number) => style.number_to(number, USUAL_DIGITS),
            Self::Text(text) => quoted(text),
            Self::List(list) => {
                let items = |items: &[Self]| {
                    items
                        .iter()
                        .map(|item| item.describe(style))
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                if list.len() <= style.most_items {
                    format!("[{}]", items(list))
                } else {
                    let (head, tail) = (&list[..style.most_items - 2], &list[list.len() - 2..]);
                    format!(
                        "[{}, … {} more …, {}]",
                        items(head),
                        list.len() - style.most_items,
                        items(tail)
                    )
                }
            }
            Self::Record(record) => {
                let fields = record
                    .fields()
                    .iter()
                    .map(|(name, value)| format!("{name}: {}", value.describe(style)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Self::Table(table) => format!("table of {}", counted(table.rows().len(), "row")),
            Self::Game(model) => model.describe(),
            Self::Solution(_) => {
                let utility = Self::from(self.field("leader_utility", &Watch::default()).ok());
                format!("solution worth {} to the leader", utility.describe(style))
            }
            Self::Run(run) => format!(
                "run of {}",
                counted(run.run.settings.rounds as usize, "round")
            ),
            Self::Function(function) => format!("fn {}", function.signature()),
            Self::Foreign(_) => "Rhai value".into(),
        };
        if text.len() > style.most_characters {
            shortened(&text, style.most_characters)
        } else {
            text
        }
    }

    /// Writes the value as [`Value::describe`] does, except that a text has no
    /// quotes.
    pub fn words(&self, style: Style) -> String {
        if let Self::Text(text) = self {
            shortened(text, style.most_characters)
        } else {
            self.describe(style)
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe(Style::CELL))
    }
}

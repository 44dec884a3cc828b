//! The options of `plot` and `figure`, and their readers.

use std::ops::RangeInclusive;
use std::sync::Arc;

use strum::{VariantArray, VariantNames};

use crate::base::limits;
use crate::base::words::suggestion;
use crate::data::render::plot::{Bins, Limits, LogAxes, Names, Placement, PlotKind, Request};
use crate::data::value::{Fallible, Fault, Style, Value};
use crate::language::interpreter::readers::{
    ANY, Borrowed, BoundedFloat, COUNT, FILE, OneOf, Optional, Owned, TEXT, TEXTS, one_of,
};
use crate::language::interpreter::{Accepts, Arguments, Parameter, Reader, Type};

/// A coordinate in an option may be at most this in size, so that the
/// difference of two is a finite float. The error in [`coordinate`] spells it
/// out.
const LARGEST_COORDINATE: f64 = 1e300;
/// An axis's range must be wider than this share of the size of its upper end.
const LEAST_RELATIVE_WIDTH: f64 = 1e-12;
/// An upper end nearer to zero than this counts as having this size, so that a
/// range which ends at zero also has a least width.
const LEAST_RANGE_SCALE: f64 = 1e-280;
/// The font sizes that are accepted, in points. The error of [`FONT_SIZE`]
/// spells them out.
const FONT_SIZES: RangeInclusive<f64> = 2.0..=100.0;
/// The widths and heights that a figure may have, in centimetres. The error in
/// [`read_size`] spells them out.
const FIGURE_LENGTHS: RangeInclusive<f64> = 1.0..=200.0;

/// An option that names a column of the data.
type ColumnOption = Parameter<Optional<Borrowed<str>>>;
/// An option that may be left out, and is read as a `T`.
type OptionalSetting<T> = Parameter<Optional<Owned<T>>>;

/// Reads any value as the text that `print` would write for it.
const PRINTED_TEXT: Owned<String> = Owned::new(Type::Any, |value| Ok(value.words(Style::PRINTED)));
const RANGE: Owned<Limits> = Owned::new(Type::List, read_range);

pub const DATA: Parameter<Borrowed<Value>> = Parameter::required("data", ANY);
pub const X: ColumnOption = Parameter::named("x", TEXT, "The column across; the first by default.");
pub const Y: OptionalSetting<Vec<Arc<str>>> = Parameter::named(
    "y",
    TEXTS,
    "A column or a list of them; all the measures by default. `_se` columns give error bands.",
);
pub const Z: ColumnOption = Parameter::named("z", TEXT, "The column that colours a heat map.");
pub const BY: ColumnOption = Parameter::named(
    "by",
    TEXT,
    "A column whose values each get their own series.",
);
pub const PANELS: ColumnOption = Parameter::named(
    "panels",
    TEXT,
    "A column whose values each get their own panel.",
);
pub const KIND: Parameter<Optional<OneOf<PlotKind>>> = Parameter::named(
    "kind",
    one_of(),
    "For a run, `\"bar\"` shows the marginals.",
);
pub const LOG: Parameter<Optional<OneOf<LogAxes>>> =
    Parameter::named("log", one_of(), "The logarithmic axes; a run has x and y.");
pub const TITLE: OptionalSetting<String> = Parameter::named("title", PRINTED_TEXT, "Above it all.");
pub const X_LABEL: OptionalSetting<String> =
    Parameter::named("x_label", PRINTED_TEXT, "The column's name by default.");
pub const Y_LABEL: OptionalSetting<String> =
    Parameter::named("y_label", PRINTED_TEXT, "The columns' names by default.");
pub const Z_LABEL: OptionalSetting<String> =
    Parameter::named("z_label", PRINTED_TEXT, "Beside the colour bar.");
pub const X_RANGE: OptionalSetting<Limits> = Parameter::named(
    "x_range",
    RANGE,
    "`[low, high]`, where `none` leaves an end to the data. A function needs both.",
);
pub const Y_RANGE: OptionalSetting<Limits> =
    Parameter::named("y_range", RANGE, "The same, up the page.");
pub const Z_RANGE: OptionalSetting<Limits> =
    Parameter::named("z_range", RANGE, "The same, for the colours.");
pub const BINS: OptionalSetting<Bins> = Parameter::named(
    "bins",
    Owned::new(Type::Any, read_bins),
    "How many bins a histogram has, or a list of their edges.",
);
pub const POINTS: OptionalSetting<usize> = Parameter::named(
    "points",
    Owned::new(Type::Integer, |value| Ok(value.as_whole(2)? as usize)),
    "Where a function is sampled: at 201 points by default, or 61 a side in a heat map.",
);
pub const NAMES: OptionalSetting<Names> = Parameter::named(
    "names",
    Owned::new(Type::Any, read_names),
    "For the legend: a list in the series' order, or a record such as `{gain: \"net gain\"}`.",
);
pub const LEGEND: Parameter<PlacementReader> = Parameter::choice(
    "legend",
    PlacementReader,
    "The first three are outside the frame, and `\"best\"` is an empty corner, or else the top.",
);
pub const COLUMNS: OptionalSetting<usize> =
    Parameter::named("columns", COUNT, "How many panels stand side by side.");
pub const SIZE: OptionalSetting<[f64; 2]> = Parameter::named(
    "size",
    Owned::new(Type::List, read_size),
    "`[width, height]` in centimetres.",
);
pub const FONT_SIZE: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "font_size",
    BoundedFloat::new("a size in points, from 2 to 100", |size| {
        FONT_SIZES.contains(&size)
    }),
    "In points: 8 with a `size`, and otherwise 11.",
);
pub const TO: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "to",
    FILE,
    "A `.pdf`, `.svg` or `.png` file; without it, the terminal.",
);

/// Reads the options of `plot` that concern its own panels, as opposed to the
/// page that they are on.
pub fn request(arguments: &Arguments) -> Fallible<Request> {
    let column = |option| {
        Fallible::Ok(
            arguments
                .get::<Optional<Borrowed<str>>>(option)?
                .map(Arc::from),
        )
    };
    Ok(Request {
        x: column(&X)?,
        y: arguments.get(&Y)?,
        z: column(&Z)?,
        by: column(&BY)?,
        panels: column(&PANELS)?,
        kind: arguments.get(&KIND)?,
        log: arguments.get(&LOG)?,
        title: arguments.get(&TITLE)?,
        x_label: arguments.get(&X_LABEL)?,
        y_label: arguments.get(&Y_LABEL)?,
        z_label: arguments.get(&Z_LABEL)?,
        x_range: arguments.get(&X_RANGE)?.unwrap_or_default(),
        y_range: arguments.get(&Y_RANGE)?.unwrap_or_default(),
        z_range: arguments.get(&Z_RANGE)?.unwrap_or_default(),
        bins: arguments.get(&BINS)?,
        points: arguments.get(&POINTS)?,
        names: arguments.get(&NAMES)?,
        legend: arguments.get(&LEGEND)?.unwrap_or_default(),
        is_top_down: false,
    })
}

/// Makes the error for a list that has the wrong items. The message shows the
/// value itself, since to name its type would not say what is wrong.
fn wrong_contents(value: &Value, wanted: &str) -> Fault {
    Fault::new(format!("expected {wanted}, but this is {value}"))
}

fn coordinate(value: &Value) -> Fallible<f64> {
    let number = value.as_number()?.to_f64();
    if number.abs() <= LARGEST_COORDINATE {
        Ok(number)
    } else {
        Err(value.mismatch("a number within ±1e300"))
    }
}

/// Reads `[low, high]`, where either end may be `none`.
fn read_range(value: &Value) -> Fallible<Limits> {
    let Ok([low, high]) = value.as_list().map(|list| &list[..]) else {
        return Err(wrong_contents(value, "`[low, high]`"));
    };
    let end = |end: &Value| (!end.is_none()).then(|| coordinate(end)).transpose();
    match (end(low)?, end(high)?) {
        (Some(low), Some(high))
            if high - low <= LEAST_RELATIVE_WIDTH * high.abs().max(LEAST_RANGE_SCALE) =>
        {
            Err(Fault::new(format!(
                "{value} does not rise from its first end to its second"
            )))
        }
        (low, high) => Ok(Limits { low, high }),
    }
}

fn read_size(value: &Value) -> Fallible<[f64; 2]> {
    let wrong = || {
        wrong_contents(
            value,
            "`[width, height]` in centimetres, each from 1 to 200",
        )
        .hint("a figure across a page is about `[16, 6]`, and one in a column `[8, 6]`")
    };
    let Ok([width, height]) = value.as_list().map(|list| &list[..]) else {
        return Err(wrong());
    };
    let size = [coordinate(width)?, coordinate(height)?];
    size.iter()
        .all(|length| FIGURE_LENGTHS.contains(length))
        .then_some(size)
        .ok_or_else(wrong)
}

fn read_bins(value: &Value) -> Fallible<Bins> {
    let Value::List(edges) = value else {
        let count = value.as_whole(1)? as usize;
        limits::PLOT_BINS.check(count)?;
        return Ok(Bins::Count(count));
    };
    limits::PLOT_BINS.check(edges.len().saturating_sub(1))?;
    let edges: Vec<f64> = edges.iter().map(coordinate).collect::<Fallible<_>>()?;
    match edges.len() > 1 && edges.is_sorted_by(|a, b| a < b) {
        true => Ok(Bins::Edges(edges)),
        false => Err(wrong_contents(value, "two or more edges, in rising order")),
    }
}

fn read_names(value: &Value) -> Fallible<Names> {
    let words = |name: &Value| name.words(Style::PRINTED);
    Ok(match value {
        Value::List(names) => Names::InOrder(names.iter().map(words).collect()),
        Value::Record(names) => Names::Renamed(
            names
                .fields()
                .iter()
                .map(|(old, new)| [old.to_string(), words(new)])
                .collect(),
        ),
        _ => Names::InOrder(vec![value.as_text()?.to_string()]),
    })
}

/// Reads a legend's place. It also accepts `false` for no legend, and the words
/// that Matplotlib and MATLAB have for the same places.
#[derive(Clone, Copy)]
pub struct PlacementReader;

/// Each pair has another word for a place, and then stk's own. They are
/// replaced within a name, so "northeast" is read as "top_right".
const PLACEMENT_SYNONYMS: [(&str, &str); 10] = [
    ("upper", "top"),
    ("lower", "bottom"),
    ("above", "top"),
    ("below", "bottom"),
    ("north", "top"),
    ("south", "bottom"),
    ("east", "right"),
    ("west", "left"),
    ("inside", "best"),
    ("off", "none"),
];

impl Accepts for PlacementReader {
    fn accepted_type(&self) -> Type {
        Type::Any
    }

    fn choices(&self) -> Vec<&'static str> {
        <Placement as VariantNames>::VARIANTS.to_vec()
    }
}

impl Reader for PlacementReader {
    type Output<'a> = Option<Placement>;

    fn read(&self, value: &Value) -> Fallible<Option<Placement>> {
        let typed = match value {
            Value::Bool(false) => return Ok(Some(Placement::None)),
            Value::Bool(true) | Value::None | Value::Nothing => return Ok(None),
            Value::List(_) => {
                return Err(value.mismatch("a place").hint("`names` names the series"));
            }
            _ => value.as_text()?,
        };
        let name = PLACEMENT_SYNONYMS
            .iter()
            .fold(typed.to_string(), |name, (other, ours)| {
                name.replace(other, ours)
            });
        let is_named = |choice: &&str| choice.replace('_', "") == name.replace(['_', ' ', '-'], "");
        match self.choices().iter().position(is_named) {
            Some(at) => Ok(Some(<Placement as VariantArray>::VARIANTS[at])),
            None => Err(
                Fault::new(format!("there is no place {value}")).hint(suggestion(
                    &name,
                    "places",
                    &self.choices(),
                )),
            ),
        }
    }
}

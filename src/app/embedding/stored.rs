//! Defines the *stored result*: a solution or a run that has been parted from
//! its game, as when it is sent to another process. Every kind of result is
//! stored in this one way.

use std::any::Any;

use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Fault, HasFields, Medium, Presentable, Presentation,
    Record, Solution, Summary, Value,
};
use crate::theory::commitment::Gap;
use crate::theory::lp::Precision;

pub struct StoredResult {
    pub fields: Record,
    /// These fields can be read, but are not shown.
    pub unlisted: Record,
    pub precision: Precision,
    pub is_run: bool,
    /// This is how the result was displayed as text.
    pub text: String,
    /// This is how the result was displayed in a notebook.
    pub html: Option<String>,
}

fn names(record: &Record) -> Vec<&str> {
    record.fields().iter().map(|(name, _)| &**name).collect()
}

impl HasFields for StoredResult {
    fn field_names(&self) -> Vec<&str> {
        names(&self.fields)
    }

    fn unlisted_names(&self) -> Vec<&str> {
        names(&self.unlisted)
    }

    fn field(&self, name: &str, _: &Watch) -> Option<Fallible<Value>> {
        let found = self.fields.get(name).or_else(|| self.unlisted.get(name));
        found.cloned().map(Ok)
    }
}

impl Solution for StoredResult {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn gap(&self) -> Option<Gap> {
        None
    }

    fn holds_code(&self) -> bool {
        false
    }

    fn sample(&self, _: usize, _: &mut Stream, _: &Watch) -> Fallible<Option<Value>> {
        match self.fields.get("coverage") {
            Some(_) => Err(Self::needs_game_error("a rota")),
            None => Ok(None),
        }
    }

    fn hint_for_missing(&self, _: &str) -> Option<&'static str> {
        None
    }
}

impl Presentable for StoredResult {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        Ok(match medium {
            Medium::Screen => Block::Verbatim(&self.text).into(),
            Medium::Notebook => self.html.iter().map(|html| Block::Verbatim(html)).collect(),
            Medium::Document(_) => {
                let summary = Summary::of(self, medium).without(&["targets", "trace"]);
                summary.finish(watch)?.into()
            }
            Medium::Data => Block::Fields(self.listed_fields(watch)?).into(),
        })
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        Err(Self::needs_game_error("a plot"))
    }
}

impl Value {
    pub fn as_stored_result(&self) -> Option<&StoredResult> {
        match self {
            Self::Solution(solution) => (&**solution as &dyn Any).downcast_ref(),
            _ => None,
        }
    }
}

impl StoredResult {
    /// Returns the error for something, named by `what`, that needs more than
    /// the stored fields.
    fn needs_game_error(what: &str) -> Fault {
        Fault::new(format!(
            "{what} needs the game, which a result leaves behind when it is pickled"
        ))
        .hint("do that where the result was made, or use its fields")
    }
}

//! Warns of what may be amiss in a table of targets that still makes a game:
//! names in a column that is not read, or a row that summarises the others.

use super::targets::{NAME_COLUMN, normalised_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::words::nearest;
use crate::data::value::Table;
use crate::theory::game::Actions;
use crate::theory::security::{PayoffColumn, SecurityGame, TargetRow};

/// A row counts as a sum or a mean only of at least this many rows, because
/// fewer may match it by chance.
const FEWEST_TERMS: usize = 3;
/// A sheet shows its sums rounded, so a row counts as a sum if it is right to
/// within this share of each payoff.
const SUM_ROUNDING: f64 = 1e-4;
/// A row counts as a mean if it is right to within this share of each payoff.
const MEAN_ROUNDING: f64 = 2e-3;

/// Returns the warnings about `table`, from which `game` was read.
pub fn warnings(table: &Table, game: &SecurityGame) -> Vec<Diagnostic> {
    unread_names(table)
        .into_iter()
        .chain(summary_row(game))
        .collect()
}

/// Returns a warning if the targets seem to have names in a column that is not
/// read. That is a column whose name is close to `target`, or else a first
/// column that starts with a text.
fn unread_names(table: &Table) -> Option<Diagnostic> {
    let (names, first_row) = (table.columns(), table.rows().first()?);
    if names
        .iter()
        .any(|name| normalised_name(name) == NAME_COLUMN)
    {
        return None;
    }
    let first = || first_row.first()?.as_text().ok().map(|_| &*names[0]);
    let column = nearest(NAME_COLUMN, names.iter().map(|name| &**name)).or_else(first)?;
    let message = format!("there is no column `{NAME_COLUMN}`, so the targets are numbered from 1");
    Some(Diagnostic::unplaced(message).hint(format!(
        "to name them by `{column}`, call it `{NAME_COLUMN}`"
    )))
}

/// The four payoffs of some rows, added up.
#[derive(Clone, Copy, Default)]
struct Totals {
    sums: [f64; 4],
    rows: usize,
}

impl Totals {
    fn plus(self, payoffs: [f64; 4]) -> Self {
        Self {
            sums: std::array::from_fn(|column| self.sums[column] + payoffs[column]),
            rows: self.rows + 1,
        }
    }

    /// Returns whether `payoffs` are the sums divided by `divisor`, to within
    /// the share `rounding`. A row of zeros never matches, and nor do the
    /// totals of too few rows.
    fn match_row(&self, payoffs: [f64; 4], divisor: usize, rounding: f64) -> bool {
        let is_close = |(sum, payoff): (&f64, f64)| {
            (sum / divisor as f64 - payoff).abs() <= rounding * payoff.abs()
        };
        self.rows >= FEWEST_TERMS
            && payoffs != [0.0; 4]
            && self.sums.iter().zip(payoffs).all(is_close)
    }
}

/// Returns a warning if a row is the sum or the mean of others. Whatever its
/// name, such a row would be read as a target, and a total as the most tempting
/// one. A sum is looked for after its rows or in the first row, and a mean only
/// in the last.
fn summary_row(game: &SecurityGame) -> Option<Diagnostic> {
    let count = game.targets().len();
    let payoffs = |target| PayoffColumn::ALL.map(|column| game.payoff(column, target).to_f64());
    let (mut earlier, mut are_alike) = (Totals::default(), true);
    let mut found = (0..count).find_map(|target| {
        let row = payoffs(target);
        are_alike &= row == payoffs(0);
        let may_be_mean = !are_alike && target + 1 == count;
        let kind = match earlier {
            it if it.match_row(row, 1, SUM_ROUNDING) => Some("sum"),
            it if may_be_mean && it.match_row(row, it.rows, MEAN_ROUNDING) => Some("mean"),
            _ => None,
        };
        earlier = earlier.plus(row);
        kind.map(|kind| (target, kind, "above"))
    });
    let later = || {
        (1..count)
            .map(payoffs)
            .fold(Totals::default(), Totals::plus)
    };
    if found.is_none() && later().match_row(payoffs(0), 1, SUM_ROUNDING) {
        found = Some((0, "sum", "below"));
    }
    let (position, kind, side) = found?;
    let name = matches!(game.targets(), Actions::Named(_)).then(|| game.targets().label(position));
    let row = TargetRow { position, name };
    let message = format!("{row} is read as a target, but is the {kind} of the rows {side} it");
    Some(Diagnostic::unplaced(message).hint("delete it if it is a summary"))
}

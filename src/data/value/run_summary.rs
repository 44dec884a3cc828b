//! What is shown of a run of repeated play: how it ended, beside the game's
//! optimal commitment and pure equilibria.

use super::{
    Block, DisplayTable, Fallible, HasFields, Medium, Presentation, RunValue, Style, Value,
};
use crate::base::watch::Watch;
use crate::base::words::{counted, with_separators};
use crate::theory::equilibrium::{Joint, pure_nash};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::learning::Run;
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::{Number, rounded};

/// At most this many pure equilibria get a row.
const MOST_EQUILIBRIA: usize = 6;
/// A row names at most this many outcomes, starting with the likeliest.
const MOST_OUTCOMES: usize = 3;
/// An outcome other than the likeliest is named only if it has at least this
/// probability.
const LEAST_SHARE: f64 = 0.01;
/// The significant digits of a regret in the headline.
const REGRET_DIGITS: usize = 3;
/// The significant digits of a utility, where the style leaves them open.
const UTILITY_DIGITS: usize = 4;

impl RunValue {
    pub fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        let headline = match medium {
            Medium::Data => return Ok(Block::Fields(self.listed_fields(watch)?).into()),
            Medium::Document(_) => None,
            Medium::Screen | Medium::Notebook => Some(headline(self, watch)?),
        };
        let (cells, left_out) = comparison(self, medium.style(), watch)?;
        let footnote = format!(
            "{} more pure equilibria not shown",
            with_separators(left_out as u64)
        );
        Ok(Presentation {
            headline,
            blocks: vec![Block::Summary(cells)],
            footnote: (left_out > 0).then_some(footnote),
        })
    }
}

fn headline(result: &RunValue, watch: &Watch) -> Fallible<String> {
    let RunValue { game, run } = result;
    let field = |name| {
        let value = Value::from(result.field(name, watch).transpose()?);
        Fallible::Ok(value.words(Style::CELL))
    };
    let regret = |regret: f64| rounded(regret, REGRET_DIGITS);
    let mut headline = format!(
        "{}: {}; regret {} for the leader and {} for the follower",
        counted(run.settings.rounds as usize, "round"),
        field("outcome")?,
        regret(run.final_regret(LEADER)),
        regret(run.final_follower_regret())
    );
    if (FOLLOWER..game.players().len()).any(|player| game.is_satisficing(player)) {
        headline += &format!("; satisfaction {}", field("satisfaction")?);
    }
    Ok(headline)
}

/// Returns a table that compares what was learnt with the optimal commitment
/// and with the pure equilibria that were played most. It also returns the
/// number of pure equilibria that were left out.
fn comparison(
    RunValue { game, run }: &RunValue,
    style: Style,
    watch: &Watch,
) -> Fallible<(DisplayTable, usize)> {
    let row = |name: &str, joint: &Joint| {
        let mut weights = joint.0.weights.to_vec();
        weights.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let main = weights
            .iter()
            .enumerate()
            .take(MOST_OUTCOMES)
            .filter(|(rank, weight)| *rank == 0 || weight.amount >= LEAST_SHARE);
        let play = main.map(|(_, weight)| {
            format!(
                "{} {:.1}%",
                game.cell_name(weight.at),
                100.0 * weight.amount
            )
        });
        let utilities = (0..game.players().len()).map(|player| {
            style.number_to(
                &Number::Float(joint.utility(game, player, Precision::Float).to_f64()),
                UTILITY_DIGITS,
            )
        });
        let share = format!(
            "{:.1}%",
            100.0 * run.share(weights.iter().map(|weight| weight.at))
        );
        [name.to_owned(), play.collect::<Vec<_>>().join("\n")]
            .into_iter()
            .chain(utilities)
            .chain([share])
            .collect()
    };
    let mut rows = vec![
        row("learnt", &run.joint),
        row("optimal commitment", &Run::benchmark(game, watch)?),
    ];
    let mut equilibria = pure_nash(game);
    equilibria.sort_by(|&a, &b| run.share([b]).total_cmp(&run.share([a])));
    rows.extend(
        equilibria
            .iter()
            .take(MOST_EQUILIBRIA)
            .map(|&cell| row("pure equilibrium", &Joint(Mix::pure(cell)))),
    );
    let names = (0..game.players().len()).map(|player| game.name(player));
    let header: Vec<String> = ["", "play"]
        .into_iter()
        .chain(names)
        .chain(["rounds there"])
        .map(str::to_owned)
        .collect();
    let sheet = DisplayTable {
        is_numeric: (0..header.len()).map(|column| column > 1).collect(),
        header,
        rows,
    };
    Ok((sheet, equilibria.len().saturating_sub(MOST_EQUILIBRIA)))
}

//! Solutions and runs as small tables, with actions by name.

use super::frame;
use crate::base::watch::Watch;
use crate::base::words::{counted, grouped};
use crate::data::value::{GameValue, Numbers, Outcome, Play, RunValue, Sheet, Solution, Style, Value};
use crate::theory::equilibrium::{Joint, Precision, pure_nash};
use crate::theory::game::{Actions, FOLLOWER, LEADER, Label};
use crate::theory::learning::Run;
use crate::theory::lp::Mix;
use crate::theory::number::{Number, rounded};

const MOST_LINES: usize = 20;
const MOST_EQUILIBRIA: usize = 6;

pub fn solution(value: &Value, solution: &Solution, width: usize, watch: &Watch) -> Outcome<String> {
    let is_exact = solution.precision == Precision::Exact;
    let style = if is_exact {
        Style { numbers: Numbers::BothWays, most_characters: 2000, ..Style::CELL }
    } else {
        Style::CELL
    };
    let lines = |mix: &Mix, name: &dyn Fn(usize) -> String| {
        let amount = |n: usize| {
            if is_exact { mix.exact_amount(n).into() } else { Number::Float(mix.weights[n].amount) }
        };
        let line =
            |n: usize| format!("{}: {}", name(mix.weights[n].at), Value::from(amount(n)).describe(style));
        let rest = mix.weights.len().saturating_sub(MOST_LINES);
        let shown = (0..mix.weights.len() - rest).map(line);
        shown.chain((rest > 0).then(|| format!("… and {rest} more"))).collect::<Vec<_>>().join("\n")
    };
    let strategy =
        |mix, actions: &Actions| ["strategy".into(), lines(mix, &|row| action_name(actions.label(row)))];
    let mut rows = vec![match &solution.play {
        Play::Single { game, commitment, .. } => strategy(&commitment.strategy, game.actions(LEADER)),
        Play::Typed { types, answers } => strategy(&answers.0[0].strategy, types.first().actions(LEADER)),
        Play::Joint { game, joint } => ["joint".into(), lines(&joint.0, &|cell| profile(game, cell))],
    }];
    let names = value.field_names();
    let order = ["response", "best_responses", "leader_utility", "follower_utility", "follower_utilities"];
    for name in order.into_iter().chain(["satisfaction", "leader_satisfaction", "attained", "queries"]) {
        if !names.iter().any(|field| **field == *name) {
            continue;
        }
        let text = match (name, value.field(name, watch)?) {
            (_, Value::None | Value::Bool(true)) => continue,
            ("best_responses", Value::List(list)) if list.len() == 1 => continue,
            ("attained", _) => "false: the value is approached near this strategy".into(),
            ("response" | "best_responses", labels) => labels.words(Style::CELL),
            (_, field) => field.words(style),
        };
        rows.push([name.into(), text]);
    }
    Ok(frame::pairs(rows, width))
}

/// A bare number beside a probability would be hard to tell from it.
fn action_name(label: Label) -> String {
    if let Label::Number(_) = label { format!("action {label}") } else { label.to_string() }
}

fn profile(game: &GameValue, cell: usize) -> String {
    format!("({})", game.labels_at(cell).map(|label| label.to_string()).collect::<Vec<_>>().join(", "))
}

/// What was learnt, beside the optimal commitment and the pure equilibria.
pub fn run(value: &Value, RunValue { game, run }: &RunValue, width: usize, watch: &Watch) -> Outcome<String> {
    let field = |name| Outcome::Ok(value.field(name, watch)?.words(Style::CELL));
    let regret = |regret: f64| rounded(regret, 3);
    let mut text = format!(
        "{}: {}; regret {} for the leader and {} for the follower",
        counted(run.settings.rounds as usize, "round"),
        field("outcome")?,
        regret(run.final_regret(LEADER)),
        regret(run.final_follower_regret())
    );
    if (FOLLOWER..game.players().len()).any(|seat| game.is_satisficing(seat)) {
        text += &format!("; satisfaction {}", field("satisfaction")?);
    }
    let row = |name: &str, joint: &Joint| {
        let mut weights = joint.0.weights.to_vec();
        weights.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let main =
            weights.iter().enumerate().take(3).filter(|(rank, weight)| *rank == 0 || weight.amount >= 0.01);
        let play =
            main.map(|(_, weight)| format!("{} {:.1}%", profile(game, weight.at), 100.0 * weight.amount));
        let utilities = (0..game.players().len())
            .map(|seat| rounded(joint.utility(game, seat, Precision::Float).to_f64(), 4));
        let share = format!("{:.1}%", 100.0 * run.share(weights.iter().map(|weight| weight.at)));
        [name.to_owned(), play.collect::<Vec<_>>().join("\n")]
            .into_iter()
            .chain(utilities)
            .chain([share])
            .collect()
    };
    let mut rows = vec![row("learnt", &run.joint), row("optimal commitment", &Run::benchmark(game, watch)?)];
    let mut equilibria = pure_nash(game);
    equilibria.sort_by(|&a, &b| run.share([b]).total_cmp(&run.share([a])));
    rows.extend(
        equilibria.iter().take(MOST_EQUILIBRIA).map(|&cell| row("pure equilibrium", &Joint(Mix::pure(cell)))),
    );
    let names = (0..game.players().len()).map(|seat| game.name(seat));
    let header: Vec<String> =
        ["", "play"].into_iter().chain(names).chain(["rounds there"]).map(str::to_owned).collect();
    let sheet = Sheet { is_numeric: (0..header.len()).map(|column| column > 1).collect(), header, rows };
    text += &format!("\n{}", frame::draw(&sheet, width).0);
    if equilibria.len() > MOST_EQUILIBRIA {
        text += &format!(
            "{} more pure equilibria not shown\n",
            grouped((equilibria.len() - MOST_EQUILIBRIA) as u64)
        );
    }
    Ok(text)
}

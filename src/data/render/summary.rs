//! Solutions and runs as small tables, with actions by name.

use super::{coverage, frame};
use crate::base::watch::Watch;
use crate::base::words::{counted, grouped, wrapped};
use crate::data::value::{
    DisplayTable, Fallible, Form, Headline, Numbers, RunValue, Solution, Style, Value,
};
use crate::theory::equilibrium::{Joint, pure_nash};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::learning::Run;
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::{Number, rounded};

const MOST_LINES: usize = 20;
const MOST_EQUILIBRIA: usize = 6;

pub fn solution_style(solution: &dyn Solution) -> Style {
    match solution.precision() {
        Precision::Exact => Style {
            numbers: Numbers::BothWays,
            most_characters: 2000,
            ..Style::CELL
        },
        Precision::Float => Style::CELL,
    }
}

pub fn solution(
    value: &Value,
    solution: &dyn Solution,
    width: usize,
    watch: &Watch,
) -> Fallible<String> {
    let style = solution_style(solution);
    let text = match solution.form() {
        Form::Coverage(plan) => coverage::table(plan, width, watch)?,
        Form::Strategy(_) | Form::Point(_) => String::new(),
        Form::Stored(stored) => return Ok(format!("{}\n", stored.text)),
    };
    let rows = solution_rows(value, solution, style, MOST_LINES, watch)?;
    Ok(text + frame::pairs(rows, width).as_str())
}

/// Names and values. A strategy takes a line for each action, up to
/// `most_lines`.
pub fn solution_rows(
    value: &Value,
    solution: &dyn Solution,
    style: Style,
    most_lines: usize,
    watch: &Watch,
) -> Fallible<Vec<[String; 2]>> {
    let mut rows = Vec::new();
    // The headline or the table, and the response, say what these do.
    let mut said = vec![
        "strategy",
        "joint",
        "leader_action",
        "response_position",
        "support",
    ];
    match solution.form() {
        Form::Strategy(strategy) => {
            rows.push(headline_row(strategy.headline(), style, most_lines));
            if strategy.correlates_followers() {
                let remark = "correlated: they act on a shared signal";
                rows.push(["followers".into(), remark.into()]);
            }
            if let Some(response) = strategy.mixed_response() {
                said.push(response.field);
                rows.push(headline_row(response, style, most_lines));
            }
        }
        Form::Point(_) => {
            let action = value.field("leader_action", watch)?;
            rows.push(["leader_action".into(), action.words(style)]);
        }
        Form::Stored(_) => said = vec!["joint", "response_position", "support", "targets", "trace"],
        Form::Coverage(plan) => {
            rows.extend(coverage::idle_resources(plan));
            said.extend(["coverage", "targets", "best_responses", "follower_strategy"]);
        }
    }
    let is_point = matches!(solution.form(), Form::Point(_));
    // The one best response may be a stretch, of which the response is a point.
    let is_stretch = |best: &Value| {
        is_point
            && (value.field("response", watch)).is_ok_and(|response| response.kind() != best.kind())
    };
    let mut names = solution.field_names();
    names.retain(|name| !said.contains(name));
    names.sort_by_key(|&name| !matches!(name, "response" | "best_responses"));
    for name in names {
        let text = match (name, value.field(name, watch)?) {
            (_, Value::None | Value::Bool(true)) => continue,
            ("best_responses", Value::List(list)) if list.len() == 1 && !is_stretch(&list[0]) => {
                continue;
            }
            ("attained", _) if is_point => {
                "false: the utilities are approached near these actions".into()
            }
            ("attained", _) => "false: the value is approached near this strategy".into(),
            ("response" | "best_responses", labels) => match style.numbers {
                Numbers::BothWays => labels.words(Style::CELL),
                _ if is_point => labels.words(style),
                Numbers::Page { .. } if let Value::List(labels) = &labels => {
                    let names: Vec<String> = labels
                        .iter()
                        .map(|it| it.words(style.for_names()))
                        .collect();
                    names.join(", ")
                }
                _ => labels.words(style.for_names()),
            },
            (_, field) => field.real().words(style),
        };
        rows.push([name.into(), text]);
    }
    Ok(rows)
}

fn headline_row(
    Headline { field, entries }: Headline,
    style: Style,
    most_lines: usize,
) -> [String; 2] {
    let left_out = entries.len().saturating_sub(most_lines);
    let line = |(name, probability): (String, Number)| {
        format!(
            "{name}: {}",
            Value::from(probability.real()).describe(style)
        )
    };
    let mut lines: Vec<String> = entries.into_iter().take(most_lines).map(line).collect();
    if left_out > 0 {
        lines.push(format!("… and {left_out} more"));
    }
    [field.into(), lines.join("\n")]
}

pub fn run_headline(
    value: &Value,
    RunValue { game, run }: &RunValue,
    watch: &Watch,
) -> Fallible<String> {
    let field = |name| Fallible::Ok(value.field(name, watch)?.words(Style::CELL));
    let regret = |regret: f64| rounded(regret, 3);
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

pub fn run(value: &Value, result: &RunValue, width: usize, watch: &Watch) -> Fallible<String> {
    let headline = run_headline(value, result, watch)?;
    let (sheet, left_out) = run_sheet(result, Style::CELL, watch)?;
    let mut text = wrapped("", &headline, width) + frame::draw(&sheet, width).0.as_str();
    if left_out > 0 {
        text += &format!(
            "{} more pure equilibria not shown\n",
            grouped(left_out as u64)
        );
    }
    Ok(text)
}

/// What was learnt, beside the optimal commitment and the pure equilibria that
/// were played most, and how many other equilibria there are.
pub fn run_sheet(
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
            .take(3)
            .filter(|(rank, weight)| *rank == 0 || weight.amount >= 0.01);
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
                4,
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

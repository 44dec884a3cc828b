//! A security game's solution as a table of its targets.

use super::frame;
use crate::base::watch::Watch;
use crate::base::words::{counted, grouped, wrapped};
use crate::data::value::{DisplayTable, Fallible, SecuritySolution, Style};
use crate::theory::number::rounded;

const MOST_TARGETS: usize = 40;
/// What is shown of more.
const SHORTENED: usize = 20;
/// The positions of `attack_set` and `attack_probability`.
const ATTACK_SET: usize = 4;
const PROBABILITY: usize = 5;

/// With a row for each of the `shown` targets.
pub fn sheet(
    solution: &SecuritySolution,
    shown: &[usize],
    style: Style,
    watch: &Watch,
) -> Fallible<DisplayTable> {
    let table = solution.table(shown.iter().copied(), watch)?;
    let mut sheet = DisplayTable::of(&table, 0..shown.len(), style);
    let is_certain = !solution.has_types() && !solution.is_logit();
    for (row, target) in sheet.rows.iter_mut().zip(shown) {
        row[ATTACK_SET] = match row[ATTACK_SET].as_str() {
            _ if is_certain && solution.plan.attacks[0].target == *target => "attacked".into(),
            "true" => "yes".into(),
            _ => String::new(),
        };
    }
    if is_certain || solution.is_logit() {
        let idle = if is_certain { PROBABILITY } else { ATTACK_SET };
        sheet.header.remove(idle);
        sheet.is_numeric.remove(idle);
        sheet.rows.iter_mut().for_each(|row| drop(row.remove(idle)));
    }
    Ok(sheet)
}

pub fn table(solution: &SecuritySolution, width: usize, watch: &Watch) -> Fallible<String> {
    let shown = shown_targets(solution);
    let sheet = sheet(solution, &shown, Style::CELL, watch)?;
    let (text, fitted) = frame::draw(&sheet, width);
    let mut notes = Vec::new();
    if shown.len() < solution.len() {
        let shares = solution.plan.coverage.shares.iter();
        let covered = shares.filter(|share| share.covered > 0.0).count();
        notes.push(format!(
            "these are the attacked and the most covered of {}, {} of which have some coverage",
            counted(solution.len(), "target"),
            grouped(covered as u64)
        ));
    }
    let hidden = sheet.header.len() - fitted;
    notes.extend((hidden > 0).then(|| format!("{} not shown", counted(hidden, "column"))));
    if notes.is_empty() {
        return Ok(text);
    }
    let note = format!(
        "{}; `.targets` or `--format csv` gives everything",
        notes.join("; ")
    );
    Ok(text + wrapped("", &note, width).as_str())
}

/// All of a few, in their order. Of many, the attacked and then the most
/// covered.
fn shown_targets(solution: &SecuritySolution) -> Vec<usize> {
    let mut targets: Vec<usize> = (0..solution.len()).collect();
    if targets.len() > MOST_TARGETS {
        let (plan, shares) = (&solution.plan, &solution.plan.coverage.shares);
        let is_spared = |target: usize| plan.attacks.iter().all(|attack| attack.target != target);
        let order = |&a: &usize, &b: &usize| {
            (is_spared(a).cmp(&is_spared(b)))
                .then(shares[b].covered.total_cmp(&shares[a].covered))
                .then(a.cmp(&b))
        };
        targets.select_nth_unstable_by(SHORTENED, order);
        targets.truncate(SHORTENED);
        targets.sort_by(order);
    }
    targets
}

/// A line to say so, if the plan does not need all the resources.
pub fn idle_resources(solution: &SecuritySolution) -> Option<[String; 2]> {
    let shares = solution.plan.coverage.shares.iter();
    let used = rounded(shares.map(|share| share.covered).sum(), 6);
    let resources = solution.attackers.resources();
    let is_idle = used != rounded(resources as f64, 6);
    is_idle.then(|| {
        [
            "resources used".into(),
            format!("{used} of {}", grouped(resources as u64)),
        ]
    })
}

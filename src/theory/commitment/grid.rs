//! Recognises a commitment whose value comes from putting quantities on a grid.
//!
//! In the duopoly on whole numbers, the follower's best answer to 51 is 14.5,
//! so it is indifferent between 14 and 15, and the leader is paid as if it
//! chose 14. Any finer grid has such ties too, and the interval has none.
//!
//! Actions that are numbers may only be numbered sites. Quantities are told
//! from those by a payoff that is single-peaked in them, where a guarded site
//! makes a notch.

use std::collections::BTreeMap;

use crate::theory::equilibrium::{Joint, followers_equilibria};
use crate::theory::game::{Actions, FOLLOWER, Game, LEADER, Label, Objectives};
use crate::theory::lp::Weight;

/// Ties are found in floats, since the result is only advice.
const RELATIVE_TIE_TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub struct GridTie {
    pub follower: usize,
    /// The action that it takes, and the neighbour that it likes as well.
    pub actions: [usize; 2],
}

/// A follower's tie between two neighbours, of which the leader likes the one
/// played better, if the leader could not earn as much without any tie.
pub fn exploited_tie(game: &Game, joint: &Joint) -> Option<GridTie> {
    let shape = game.shape();
    if (LEADER..shape.players()).any(|it| game.is_satisficing(it)) {
        return None;
    }
    let tie = (FOLLOWER..shape.players()).find_map(|follower| {
        let mut by_action = BTreeMap::<usize, Vec<Weight>>::new();
        for &weight in &joint.0.weights {
            by_action
                .entry(shape.action(weight.at, follower))
                .or_default()
                .push(weight);
        }
        by_action.iter().find_map(|(&action, cells)| {
            let mut lines = lines_through(game.actions(follower), action).into_iter();
            let neighbour = lines.find_map(|line| tied_neighbour(game, follower, cells, &line))?;
            let actions = [action, neighbour];
            Some(GridTie { follower, actions })
        })
    })?;
    let [value, size] = expected(game, LEADER, joint.0.weights.iter().copied());
    (safe_value(game) < value - RELATIVE_TIE_TOLERANCE * size).then_some(tie)
}

/// Whether the leader mixes actions that are quantities, in a game that is not
/// one of pure conflict, where anyone would expect that.
pub fn is_lottery_over_quantities(game: &Game, joint: &Joint) -> bool {
    let columns = game.shape().stride(LEADER);
    let [first, .., last] = joint.0.weights[..] else {
        return false;
    };
    if first.at / columns == last.at / columns || game.is_satisficing(LEADER) {
        return false;
    }
    let payoffs = game.payoffs(LEADER).floats();
    let is_quantity = |line: &GridLine| {
        let payoff = |&row: &usize| payoffs[row * columns + first.at % columns];
        let mut values: Vec<f64> = line.actions.iter().map(payoff).collect();
        // A fixed cost makes a notch just after doing nothing.
        let is_single_peaked = is_single_peaked(&values[1..]);
        values.sort_by(f64::total_cmp);
        values.dedup();
        is_single_peaked && values.len() > 2
    };
    let is_conflict = || {
        let [leader, follower] = [LEADER, FOLLOWER].map(|it| game.objective(it));
        Objectives::new(&leader, &follower)
            .constant_sum(RELATIVE_TIE_TOLERANCE)
            .is_some()
    };
    let lines = lines_through(game.actions(LEADER), first.at / columns);
    lines.iter().any(is_quantity) && !is_conflict()
}

/// A player's expected payoff over some cells, and the size of its terms.
fn expected(game: &Game, player: usize, cells: impl Iterator<Item = Weight>) -> [f64; 2] {
    let terms = cells.map(|it| it.amount * game.payoffs(player).floats()[it.at]);
    terms.fold([0.0; 2], |[sum, size], term| {
        [sum + term, size + term.abs()]
    })
}

/// The most that one action earns the leader if every tie goes against it.
fn safe_value(game: &Game) -> f64 {
    let (columns, payoffs) = (game.shape().stride(LEADER), game.payoffs(LEADER).floats());
    let cells = followers_equilibria(game);
    let rows = cells.chunk_by(|a, b| a / columns == b / columns);
    let worst = |row: &[usize]| {
        row.iter()
            .map(|&it| payoffs[it])
            .fold(f64::INFINITY, f64::min)
    };
    rows.map(worst).fold(f64::NEG_INFINITY, f64::max)
}

/// The neighbour on the `line` that the follower likes just as well in these
/// `cells`, and the leader less.
fn tied_neighbour(
    game: &Game,
    follower: usize,
    cells: &[Weight],
    line: &GridLine,
) -> Option<usize> {
    let shape = game.shape();
    let payoff_at = |player: usize, place: usize| {
        let action = *line.actions.get(place)?;
        let moved = |it: &Weight| Weight {
            at: shape.deviation(it.at, follower, action),
            ..*it
        };
        Some(expected(game, player, cells.iter().map(moved)))
    };
    let own = line.place;
    let ([best, stake], [value, size]) = (payoff_at(follower, own)?, payoff_at(LEADER, own)?);
    let is_tied = |place| {
        payoff_at(follower, place)
            .is_some_and(|[it, _]| (it - best).abs() <= RELATIVE_TIE_TOLERANCE * stake)
    };
    // Three in a row are a plateau, which the interval has too.
    let (neighbour, beyond) = match [own.wrapping_sub(1), own + 1].map(is_tied) {
        [true, false] => (own - 1, own.wrapping_sub(2)),
        [false, true] => (own + 1, own + 2),
        _ => return None,
    };
    if is_tied(beyond) || payoff_at(LEADER, neighbour)?[0] >= value - RELATIVE_TIE_TOLERANCE * size
    {
        return None;
    }
    let start = own.min(neighbour).saturating_sub(1);
    let near = &line.actions[start..line.actions.len().min(own.max(neighbour) + 2)];
    let payoffs = game.payoffs(follower).floats();
    let is_smooth = shape.cells_with(follower, 0).all(|cell| {
        let values = near
            .iter()
            .map(|&it| payoffs[shape.deviation(cell, follower, it)]);
        is_single_peaked(&Vec::from_iter(values))
    });
    is_smooth.then_some(line.actions[neighbour])
}

/// Whether the values never rise again once they have fallen.
fn is_single_peaked(values: &[f64]) -> bool {
    let rises = |a: f64, b: f64| b - a > RELATIVE_TIE_TOLERANCE * a.abs().max(b.abs());
    let mut after_fall = values.windows(2).skip_while(|it| !rises(it[1], it[0]));
    !after_fall.any(|it| rises(it[0], it[1]))
}

/// A line of a grid holds actions that differ in only one number, sorted by
/// that number. It needs three, since two are a choice such as whether to buy.
struct GridLine {
    actions: Vec<usize>,
    /// The line was drawn through the action at this index of `actions`.
    place: usize,
}

/// One line for an action that is a number, and one for each number in a list.
fn lines_through(actions: &Actions, action: usize) -> Vec<GridLine> {
    let parts = |label: Label| match label {
        Label::List(items) => items.to_vec(),
        single => vec![single],
    };
    let own = parts(actions.label(action));
    let line = |axis: usize| {
        let coordinate = |(position, label): (usize, Label)| {
            let other = parts(label);
            let is_aligned = other.len() == own.len()
                && (0..own.len()).all(|it| it == axis || other[it] == own[it]);
            match other.get(axis) {
                Some(Label::Number(number)) if is_aligned => Some((position, number.to_f64())),
                _ => None,
            }
        };
        let (actions, points): (Vec<usize>, Vec<f64>) =
            actions.labels().enumerate().filter_map(coordinate).unzip();
        let place = actions.iter().position(|&it| it == action)?;
        let is_in_order = points.is_sorted() || points.iter().rev().is_sorted();
        (points.len() > 2 && is_in_order).then_some(GridLine { actions, place })
    };
    (0..own.len()).filter_map(line).collect()
}

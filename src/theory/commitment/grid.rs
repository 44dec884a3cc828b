//! Recognises a commitment whose value comes from putting quantities on a grid.
//!
//! In the duopoly on whole numbers, the follower's best answer to 51 is 14.5,
//! so it is indifferent between 14 and 15, and the leader is paid as if it
//! chose 14. Any finer grid has such ties too, and the interval has none.
//!
//! Actions that are numbers need not be quantities: they may only be numbered
//! sites. A payoff is single-peaked in a quantity, whereas a guarded site makes
//! a dip in it, and that is how the two are told apart.

use std::collections::BTreeMap;

use crate::theory::equilibrium::{Joint, followers_equilibria};
use crate::theory::game::{Actions, FOLLOWER, Game, LEADER, Label, ObjectivePair};
use crate::theory::lp::Weight;

/// Payoffs count as equal if they differ by no more than this share of their
/// size. Ties are found in floats, since the result is only advice.
const RELATIVE_TIE_TOLERANCE: f64 = 1e-9;

/// A follower's indifference between two neighbouring points of a grid.
#[derive(Debug, Clone, Copy)]
pub struct GridTie {
    /// The indifferent follower's position among the players.
    pub follower: usize,
    /// The action that the follower takes, and the neighbour that it likes as
    /// well.
    pub actions: [usize; 2],
}

/// Finds a follower's tie between two neighbours, of which the one played is
/// better for the leader. Returns `None` if there is none, or if some action
/// earns the leader as much with every tie against it.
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

/// Returns whether the leader mixes actions that are quantities. A game of pure
/// conflict does not count, because anyone would expect mixing there.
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
        // The first action is skipped, because a fixed cost makes a dip just
        // after doing nothing.
        let is_single_peaked = is_single_peaked(&values[1..]);
        values.sort_by(f64::total_cmp);
        values.dedup();
        is_single_peaked && values.len() > 2
    };
    let is_conflict = || {
        let [leader, follower] = [LEADER, FOLLOWER].map(|it| game.objective(it));
        ObjectivePair::new(&leader, &follower)
            .constant_sum(RELATIVE_TIE_TOLERANCE)
            .is_some()
    };
    let lines = lines_through(game.actions(LEADER), first.at / columns);
    lines.iter().any(is_quantity) && !is_conflict()
}

/// Returns a player's expected payoff over some cells, and the sum of its
/// terms' magnitudes.
fn expected(game: &Game, player: usize, cells: impl Iterator<Item = Weight>) -> [f64; 2] {
    let terms = cells.map(|it| it.amount * game.payoffs(player).floats()[it.at]);
    terms.fold([0.0; 2], |[sum, size], term| {
        [sum + term, size + term.abs()]
    })
}

/// Returns the most that one action earns the leader if every tie goes against
/// it.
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

/// Returns the neighbour on `line` that the follower likes just as well in
/// these `cells`, and that the leader likes less.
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
    // Three tied actions in a row are a plateau, which the interval has too, so
    // the grid is not to blame.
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

/// Returns whether the values never rise again once they have fallen.
fn is_single_peaked(values: &[f64]) -> bool {
    let rises = |a: f64, b: f64| b - a > RELATIVE_TIE_TOLERANCE * a.abs().max(b.abs());
    let mut after_fall = values.windows(2).skip_while(|it| !rises(it[1], it[0]));
    !after_fall.any(|it| rises(it[0], it[1]))
}

/// Actions that differ in only one number, sorted by that number. A line needs
/// three actions, since two are a choice such as whether to buy.
struct GridLine {
    actions: Vec<usize>,
    /// The line was drawn through the action at this index of `actions`.
    place: usize,
}

/// Returns the grid lines through `action`: at most one if its label is a
/// number, and at most one for each number if its label is a list.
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

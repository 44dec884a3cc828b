//! Commitment when the follower breaks ties against the leader.
//!
//! Actions that are equal in B form a class, and the leader must count on its worst member. Only a
//! class that some strategy makes strictly best can be induced; the value is then a supremum.

use std::collections::HashMap;

use super::matching::Matching;
use super::multiple::column_maximum;
use super::region::Region;
use super::worst_member::WorstMember;
use super::{Bimatrix, Commitment, Options, Ties, attainment};
use crate::base::watch::Watch;
use crate::equilibrium::SolveError;
use crate::game::{Game, Objective};
use crate::lp::{Backend, Explicit, Extra, LpError, Mix, Optimum, Program, Solver, Worth, rounding};
use crate::number::Rational;

/// Classes this close to the best may tie with it, and so decide whether the value is attained.
pub const CONTENTION: f64 = 1e-8;

/// The best the leader can do in the closure of one class's region.
pub struct Contender<'a> {
    pub class: &'a [usize],
    pub optimum: Optimum,
}

pub(super) fn solve(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let ceiling = |class: &[usize]| {
        let maxima = class.iter().map(|&member| column_maximum(matrices.leader, member, solver));
        maxima.min_by(Worth::compare).unwrap_or(Worth::LEAST)
    };
    let mut classes: Vec<_> =
        classes(matrices.follower).into_iter().map(|class| (ceiling(&class), class)).collect();
    classes.sort_by(|a, b| b.0.compare(&a.0));
    let margin = match solver.is_exact() {
        // Any positive margin keeps the exact ties.
        true => Worth::exactly(Rational::ONE / Rational::from(u128::MAX)),
        false => Worth::roughly(CONTENTION),
    };
    let (mut contenders, mut floor) = (Vec::new(), Worth::LEAST);
    for (ceiling, class) in &classes {
        if !ceiling.beats(&floor) {
            break;
        }
        if let Some(optimum) = class_optimum(matrices, class, &floor, solver)?
            && is_inducible(matrices.follower, class, solver)?
        {
            floor = std::cmp::max_by(floor, optimum.value.minus(&margin), Worth::compare);
            contenders.push(Contender { class, optimum });
        }
    }
    contenders.retain(|contender| contender.optimum.value.beats(&floor));
    attainment::settle(matrices, &contenders, solver.watch)
}

fn classes(follower: &Objective) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    let mut positions = HashMap::new();
    for action in 0..follower.columns() {
        let column: Vec<u64> = follower.column(action).map(|value| (value + 0.0).to_bits()).collect();
        let position = *positions.entry(column).or_insert(classes.len());
        match classes.get_mut(position) {
            Some(class) => class.push(action),
            None => classes.push(vec![action]),
        }
    }
    classes
}

fn others(follower: &Objective, class: &[usize]) -> Vec<usize> {
    (0..follower.columns()).filter(|action| class.binary_search(action).is_err()).collect()
}

/// Maximises the worst member's value over the class's closed region.
pub fn class_optimum(
    matrices: Bimatrix,
    class: &[usize],
    floor: &Worth,
    solver: &Solver,
) -> Result<Option<Optimum>, LpError> {
    let region = Region { matrices, response: class[0] };
    if class.len() == 1 {
        return solver.improve_with(&region, floor, Extra::Uniqueness);
    }
    let (leader, rows) = (matrices.leader, matrices.leader.rows());
    let cells = class.iter().flat_map(|member| (0..rows).map(move |row| row * leader.columns() + member));
    let least = cells.min_by(|&a, &b| leader.values()[a].total_cmp(&leader.values()[b])).unwrap_or(0);
    // The program's value is t / (1 + t), where t is the lift above the least cell.
    let base = solver.worth(leader, least);
    let floor = match floor.minus(&base) {
        lift if lift.float <= 0.0 => Worth::LEAST,
        Worth { exact: Some(lift), .. } => Worth::exactly(&*lift / (Rational::ONE + &*lift)),
        Worth { float: lift, .. } => Worth::roughly(lift / (1.0 + lift)),
    };
    let inner = Solver::new(solver.backend, solver.watch);
    let found = inner.improve_with(&WorstMember { region, class, least }, &floor, Extra::Uniqueness)?;
    solver.allow_for((inner.error_bound() + rounding(0)) * (1.0 + leader.size()).powi(2));
    let Some(mut optimum) = found else { return Ok(None) };
    let mix = optimum.mix.conditioned(|variable| (variable < rows).then_some(variable));
    let value = if mix.exact.is_some() {
        let values = class.iter().map(|&member| mix.exact_expectation(|row| leader.exact_at(row, member)));
        Worth::exactly(values.min().unwrap_or_default())
    } else {
        Worth::roughly(base.float + optimum.value.float / (1.0 - optimum.value.float))
    };
    optimum.tight.retain(|constraint| *constraint < leader.columns());
    Ok(Some(Optimum { mix, value, ..optimum }))
}

/// By Ville's theorem, some strategy makes the class strictly best unless a mix of the others matches it in every row.
fn is_inducible(follower: &Objective, class: &[usize], solver: &Solver) -> Result<bool, LpError> {
    let (action, others) = (class[0], others(follower, class));
    if (0..follower.rows())
        .any(|row| others.iter().all(|&other| follower.at(row, action) > follower.at(row, other)))
    {
        return Ok(true);
    }
    // Only feasibility matters here, so the errors in this program's value are kept from `solver`.
    let solver = Solver::new(solver.backend, solver.watch);
    Ok(solver.maximise(&Matching { follower, action, others: &others })?.is_none())
}

/// The pessimistic commitment, moved `margin` of the way to where its response is most strictly best.
pub fn safest_commitment(game: &Game, margin: f64, watch: &Watch) -> Result<Vec<f64>, SolveError> {
    let solver = &Solver::new(Backend::Dense, watch);
    Bimatrix::of(game, |matrices| {
        let options = Options { ties: Ties::Pessimistic, ..Options::default() };
        let Commitment { strategy, response, .. } = super::solve(game, options, watch)?;
        let (follower, rows) = (matrices.follower, matrices.follower.rows());
        let strategy = strategy.to_dense(rows);
        // Maximise t with every advantage at least t; (x, t) is scaled to sum to one.
        let mut program =
            Explicit::new((0..=rows).map(|variable| u8::from(variable == rows).into()).collect());
        for other in
            (0..follower.columns()).filter(|&other| follower.column(other).ne(follower.column(response)))
        {
            watch.check()?;
            program.require(
                follower
                    .exact_column_difference(response, other)
                    .into_iter()
                    .chain([Rational::NEG_ONE])
                    .collect(),
            );
        }
        if program.constraints() == 0 {
            return Ok(strategy);
        }
        let centre: Mix = solver.maximise_feasible(&program)?.mix.conditioned(|v| (v < rows).then_some(v));
        Ok(strategy
            .iter()
            .zip(centre.to_dense(rows))
            .map(|(edge, centre)| edge + margin * (centre - edge))
            .collect())
    })
}

//! Followers who play a pure Nash equilibrium of the game that the leader's
//! strategy leaves them.
//!
//! A *profile* is one action for each follower, and so a column of the game.
//! The strategies under which it is an equilibrium form a polytope. So the best
//! commitment comes from Conitzer and Sandholm's multiple LPs, with a program
//! for each profile where a single follower has one for each action.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::maximise;
use crate::base::watch::Watch;
use crate::theory::commitment::best_response::{float_error, is_at_most_zero};
use crate::theory::commitment::multiple_lps::column_maximum;
use crate::theory::commitment::{Commit, SolveOptions};
use crate::theory::equilibrium::followers_equilibria;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objective, Shape};
use crate::theory::lp::{Accuracy, Mix, ObjectiveValue, Program, Solver, Weight};
use crate::theory::number::Rational;

/// Every player's objective, with a row for each action of the leader's.
struct PlayerObjectives<'a> {
    shape: Shape,
    players: Vec<Cow<'a, Objective>>,
}

/// One follower's switch from a profile, which leads to another `profile`.
#[derive(Clone, Copy)]
struct FollowerDeviation<'a> {
    follower: &'a Objective,
    profile: usize,
}

impl<'a> PlayerObjectives<'a> {
    fn of(game: &'a Game) -> Self {
        Self {
            shape: game.shape(),
            players: (0..game.players().len())
                .map(|it| game.objective(it))
                .collect(),
        }
    }

    fn leader(&self) -> &Objective {
        &self.players[LEADER]
    }

    /// Returns every switch that one follower can make from `profile`,
    /// including the switch to its own action.
    fn deviations(&self, profile: usize) -> impl Iterator<Item = FollowerDeviation<'_>> {
        (FOLLOWER..self.players.len()).flat_map(move |player| {
            let (first, stride) = (
                self.shape.deviation(profile, player, 0),
                self.shape.stride(player),
            );
            (0..self.shape.sizes()[player]).map(move |action| FollowerDeviation {
                follower: &self.players[player],
                profile: first + action * stride,
            })
        })
    }
}

/// Returns the cells played under the best commitment. It searches by branch
/// and bound over the profiles, starting from the best pure commitment.
pub(super) fn solve(game: &Game, options: SolveOptions, watch: &Watch) -> Result<Mix, SolveError> {
    let objectives = PlayerObjectives::of(game);
    let (leader, columns) = (objectives.leader(), objectives.leader().columns());
    let cells = followers_equilibria(game).into_iter().rev();
    let best_pure = cells.max_by(|&a, &b| leader.values()[a].total_cmp(&leader.values()[b]));
    if options.commit == Commit::Pure {
        let none = SolveError::NoPureEquilibrium("any one action of the leader's");
        return best_pure.map(Mix::pure).ok_or(none);
    }
    maximise(game, options.backend, watch, |solver: &Solver| {
        let mut incumbent = best_pure.map(Mix::pure);
        let mut lower_bound = best_pure.map_or(ObjectiveValue::NEG_INFINITY, |cell| {
            solver.value_at(leader, cell)
        });
        let bounded = |profile| (profile, column_maximum(leader, profile, solver));
        let mut profiles: Vec<_> = (0..columns).map(bounded).collect();
        profiles.sort_by(|(_, a), (_, b)| b.compare(a));
        let task = watch.task("profiles", None);
        for (profile, upper_bound) in profiles {
            if !upper_bound.exceeds(&lower_bound) {
                break;
            }
            task.advance(1)?;
            let region = ProfileRegion::new(&objectives, profile);
            if let Some(optimum) = solver.improve(&region, &lower_bound)?
                && optimum.value.exceeds(&lower_bound)
            {
                incumbent = Some(optimum.mix.moved(|row| row * columns + profile));
                lower_bound = optimum.value;
            }
        }
        incumbent.ok_or(SolveError::NoPureEquilibrium("any commitment"))
    })
}

/// Returns the cells played in the leader's favourite pure equilibrium under
/// `strategy`. Floats rule out most profiles, and the rest are checked exactly,
/// from the leader's favourite down.
pub(super) fn respond(game: &Game, strategy: &Mix, watch: &Watch) -> Result<Mix, SolveError> {
    let objectives = PlayerObjectives::of(game);
    let (leader, columns) = (objectives.leader(), objectives.leader().columns());
    // `sure_gain` gives a deviation's gain, if floats are sure of its sign.
    let sure_gain = |profile: usize,
                     FollowerDeviation {
                         follower,
                         profile: other,
                     }| {
        let gain = strategy.expectation(|row| follower.at(row, other) - follower.at(row, profile));
        (gain.abs() > float_error(follower, strategy)).then_some(gain)
    };
    let mut candidates = Vec::new();
    for profile in 0..columns {
        watch.check()?;
        let mut gains = objectives
            .deviations(profile)
            .filter_map(|it| sure_gain(profile, it));
        if gains.all(|gain| gain < 0.0) {
            candidates.push(profile);
        }
    }
    candidates.sort_by_cached_key(|&profile| {
        Reverse(strategy.exact_expectation(|row| leader.exact_at(row, profile)))
    });
    for profile in candidates {
        watch.check()?;
        let mut close =
            (objectives.deviations(profile)).filter(|&it| sure_gain(profile, it).is_none());
        let gain =
            |it: FollowerDeviation, row| it.follower.exact_advantage(row, it.profile, profile);
        if close.all(|it| is_at_most_zero(strategy, |row| gain(it, row))) {
            return Ok(strategy.moved(|row| row * columns + profile));
        }
    }
    Err(SolveError::NoPureEquilibrium("this commitment"))
}

/// The linear program for the leader's best strategy among those under which no
/// follower gains by leaving `profile`.
struct ProfileRegion<'a> {
    objectives: &'a PlayerObjectives<'a>,
    profile: usize,
    /// The deviations from `profile`, each of which has a constraint.
    deviations: Vec<FollowerDeviation<'a>>,
}

impl<'a> ProfileRegion<'a> {
    fn new(objectives: &'a PlayerObjectives<'a>, profile: usize) -> Self {
        Self {
            objectives,
            profile,
            deviations: objectives.deviations(profile).collect(),
        }
    }
}

impl Program for ProfileRegion<'_> {
    fn variables(&self) -> usize {
        self.objectives.leader().rows()
    }

    fn constraints(&self) -> usize {
        self.deviations.len()
    }

    fn accuracy(&self) -> Accuracy {
        let followers = self.objectives.players[FOLLOWER..].iter();
        Accuracy::of(self.objectives.leader(), followers.map(|it| &**it))
    }

    fn costs(&self, out: &mut [f64]) {
        (self.objectives.leader()).map_rows(out, |row| row[self.profile]);
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let FollowerDeviation { follower, profile } = self.deviations[constraint];
        follower.column_difference(self.profile, profile, out);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        let cost = |row| self.objectives.leader().exact_at(row, self.profile);
        (0..self.variables()).map(cost).collect()
    }

    fn exact_entry(&self, constraint: usize, row: usize) -> Rational {
        let FollowerDeviation { follower, profile } = self.deviations[constraint];
        follower.exact_advantage(row, self.profile, profile)
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        for (slack, &FollowerDeviation { follower, profile }) in
            out.iter_mut().zip(&self.deviations)
        {
            let loss = |row| follower.at(row, self.profile) - follower.at(row, profile);
            *slack = x.iter().map(|it| it.amount * loss(it.at)).sum();
        }
    }
}

//! Followers who obey correlated recommendations: a linear program over joint
//! distributions, in which none of them has conditional regret.

use super::maximise;
use crate::base::watch::Watch;
use crate::theory::commitment::{Commit, SolveOptions, single_lp};
use crate::theory::equilibrium::{Concept, Obedience};
use crate::theory::error::SolveError;
use crate::theory::game::{Actions, FOLLOWER, Game, LEADER};
use crate::theory::lp::{Accuracy, Backend, LpError, Mix, Program, Restricted, Solver, Weight};
use crate::theory::number::Rational;
use crate::theory::numeric::dot_product_error;

pub(super) fn solve(game: &Game, options: SolveOptions, watch: &Watch) -> Result<Mix, SolveError> {
    let SolveOptions {
        commit, backend, ..
    } = options;
    let search = |solver: &Solver| Ok(single_lp::optimum(game, commit, backend, solver)?.mix);
    // The whole game's program goes first, since scripts rely on its choice
    // among equal optima.
    match (maximise(game, backend, watch, search), commit) {
        (Err(SolveError::TooLarge(_)), Commit::Pure) => best_action(game, backend, watch),
        (Err(SolveError::TooLarge(limit)), Commit::Mixed) => {
            Err(SolveError::TooManyOutcomes(limit))
        }
        (best, _) => best,
    }
}

/// Finds the best pure commitment by a program for each of the leader's
/// actions. Each program has only that action's cells, so it may fit where the
/// whole game's program is too large.
fn best_action(game: &Game, backend: Option<Backend>, watch: &Watch) -> Result<Mix, SolveError> {
    let (leader, rows) = (game.objective(LEADER), game.actions(LEADER).len());
    let task = watch.task("commitments", Some(rows as u64));
    let plays = watch.workers.map(&Vec::from_iter(0..rows), |&row| {
        task.advance(1)?;
        respond(game, &Mix::pure(row), backend, watch)
    })?;
    let value = |play: &Mix| play.exact_expectation(|cell| leader.exact(cell));
    let best = plays.into_iter().rev().max_by_key(value);
    Ok(best.ok_or(LpError::Inconsistent)?)
}

/// Returns the leader's best obedient distribution among those in which it
/// plays `strategy`.
pub(super) fn respond(
    game: &Game,
    strategy: &Mix,
    backend: Option<Backend>,
    watch: &Watch,
) -> Result<Mix, SolveError> {
    let columns = game.shape().stride(LEADER);
    let whole_cell = |cell: usize| strategy.weights[cell / columns].at * columns + cell % columns;
    let players = FOLLOWER..game.players().len();
    let followers = players.clone().map(|it| (it, game.actions(it).clone()));
    let rows = strategy.weights.len();
    // `played` is the game with only the rows that the strategy plays.
    let played = game.rearranged(
        [(LEADER, Actions::Numbered(rows))]
            .into_iter()
            .chain(followers),
        &Vec::from_iter((0..rows * columns).map(whole_cell)),
    );

    let leader = played.objective(LEADER);
    let obedience = Obedience::new(&played, &leader, Concept::Correlated, players);
    let cells = obedience.cells(watch)?;
    obedience.require_room_for(cells.len())?;
    let search = |solver: &Solver| {
        if rows == 1 {
            return Ok(obedience.maximise(&cells, backend, solver)?.mix);
        }
        let program = WithStrategy::new(&obedience, &cells, columns, strategy);
        let optimum = solver.maximise_feasible(&program)?;
        Ok(optimum.mix.moved(|variable| cells[variable]))
    };
    Ok(maximise(&played, backend, watch, search)?.moved(whole_cell))
}

/// The program that holds the leader to `strategy`. The followers' obedience
/// constraints come first. Then a constraint for each of the leader's actions
/// gives it at least its probability. The probabilities sum to one, so each
/// action has exactly its own.
struct WithStrategy<'a> {
    obedience: Restricted<'a>,
    columns: usize,
    strategy: &'a Mix,
    exact_shares: Vec<Rational>,
}

impl<'a> WithStrategy<'a> {
    fn new(whole: &'a Obedience, kept: &'a [usize], columns: usize, strategy: &'a Mix) -> Self {
        let share = |weight: &Weight| {
            strategy.exact_expectation(|row| Rational::from(u8::from(row == weight.at)))
        };
        Self {
            obedience: Restricted { whole, kept },
            columns,
            strategy,
            exact_shares: strategy.weights.iter().map(share).collect(),
        }
    }

    /// Returns the leader's action that a constraint is for, or `None` for an
    /// obedience constraint.
    fn action(&self, constraint: usize) -> Option<usize> {
        constraint.checked_sub(self.obedience.constraints())
    }

    /// Returns whether a variable's cell lies in the row of `action`.
    fn plays(&self, variable: usize, action: usize) -> bool {
        self.obedience.kept[variable] / self.columns == action
    }

    /// Returns a variable's coefficient in the constraint for `action`.
    fn entry(&self, action: usize, variable: usize) -> f64 {
        let share = self.strategy.weights[action].amount;
        match self.plays(variable, action) {
            // A share may round to 1, and a coefficient must not round to 0.
            true => (1.0 - share).max(f64::MIN_POSITIVE),
            false => -share,
        }
    }
}

impl Program for WithStrategy<'_> {
    fn variables(&self) -> usize {
        self.obedience.variables()
    }

    fn constraints(&self) -> usize {
        self.obedience.constraints() + self.exact_shares.len()
    }

    fn accuracy(&self) -> Accuracy {
        let accuracy = self.obedience.accuracy();
        let share_error = dot_product_error(2 * self.exact_shares.len());
        Accuracy {
            row_data_error: accuracy.row_data_error.max(share_error),
            step: None,
            ..accuracy
        }
    }

    fn costs(&self, out: &mut [f64]) {
        self.obedience.costs(out);
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let Some(action) = self.action(constraint) else {
            return self.obedience.row(constraint, out);
        };
        for (variable, entry) in out.iter_mut().enumerate() {
            *entry = self.entry(action, variable);
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        self.obedience.exact_costs()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        match self.action(constraint) {
            None => self.obedience.exact_entry(constraint, variable),
            Some(action) => {
                Rational::from(u8::from(self.plays(variable, action))) - &self.exact_shares[action]
            }
        }
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let (obedience, shares) = out.split_at_mut(self.obedience.constraints());
        self.obedience.slacks(x, obedience);
        for (action, slack) in shares.iter_mut().enumerate() {
            *slack = x
                .iter()
                .map(|it| it.amount * self.entry(action, it.at))
                .sum();
        }
    }
}

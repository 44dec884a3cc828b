//! The leader's objective over all the types, in one unit.

use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FollowerType, LEADER, Payoffs, Types};
use crate::theory::lp::Maximand;
use crate::theory::number::{Number, Rational};

/// The leader's objectives against all the types, side by side. Each type's
/// part is centred and then weighted by its probability. Columns number all the
/// types' actions in turn.
pub struct WeightedLeader {
    weighted: Payoffs,
    /// The same cells, weighted but not centred, by which accuracy is judged.
    raw_objectives: Vec<f64>,
    rows: usize,
    /// The greatest of the types' probabilities.
    pub likeliest: f64,
}

impl WeightedLeader {
    pub fn of(types: &Types, watch: &Watch) -> Result<Self, SolveError> {
        let rows = types.first().actions(LEADER).len();
        let centres: Vec<Rational> = types.each().iter().map(median_objective).collect();
        let (mut weighted, mut raw_objectives) = (Vec::new(), Vec::new());
        for row in 0..rows {
            watch.check()?;
            for (kind, centre) in types.each().iter().zip(&centres) {
                let probability = kind.probability.to_rational();
                for cell in kind.game.shape().cells_with(LEADER, row) {
                    let raw_objective = kind.game.raw_objective(LEADER, cell);
                    weighted.push(Number::from(
                        (raw_objective.to_rational() - centre) * &probability,
                    ));
                    raw_objectives.push(raw_objective.to_f64() * kind.probability.to_f64());
                }
            }
        }
        let probabilities = types.each().iter().map(|kind| kind.probability.to_f64());
        Ok(Self {
            weighted: Payoffs::new(weighted)?,
            raw_objectives,
            rows,
            likeliest: probabilities.fold(0.0, f64::max),
        })
    }

    pub fn maximand(&self) -> Maximand<'_> {
        Maximand {
            objective: self.weighted.objective(self.rows),
            raw_objectives: &self.raw_objectives,
        }
    }
}

/// Returns the median of the leader's raw objective against one type, on which
/// that type's part is centred. Without centring, unequal probabilities would
/// turn a common offset into a difference between the types.
fn median_objective(kind: &FollowerType) -> Rational {
    let objective = kind.game.objective(LEADER);
    let mut cells: Vec<usize> = (0..objective.values().len()).collect();
    let middle = cells.len() / 2;
    let order = |a: &usize, b: &usize| objective.values()[*a].total_cmp(&objective.values()[*b]);
    kind.game
        .raw_objective(LEADER, *cells.select_nth_unstable_by(middle, order).1)
        .to_rational()
}

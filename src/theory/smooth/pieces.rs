//! Maximises a program that is smooth only in pieces, by climbing one piece and
//! then crossing into a neighbour that does better.
//!
//! A *piece* fixes a regime, and a side for each complementarity. Each choice
//! turns into bounds on entries, so a piece is an ordinary smooth program. To
//! maximise min(x, 3) − x²/10 from x = 0, the first piece is x − x²/10 with
//! x ≤ 3. Its top is at the border 3. The neighbour, 3 − x²/10 with x ≥ 3, does
//! no better, so the search ends exactly on the kink.

use super::climb::LocalOptimum;
use super::program::{Complementarity, LOOSE_FEASIBILITY, STRICT_MARGIN, SmoothProgram};
use super::restoration::Linearisation;
use super::tape::VARIABLE_ERROR;
use crate::base::watch::{Stopped, Watch};
use crate::theory::continuous::formula::Sign;
use crate::theory::sparse::Bounds;

/// A search climbs at most this many pieces, and this many more for each switch
/// and complementarity.
const MOST_PIECES: [usize; 2] = [40, 8];
/// A search that has found no feasible piece gives up after this many.
const MOST_INFEASIBLE_PIECES: usize = 6;
/// Among its adjacent pieces, a piece tries at most this many.
const MOST_ADJACENT: usize = 12;

/// Which neighbours of a piece a search tries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Neighbourhood {
    /// Only those that touch the piece's top, and whose duals promise a gain.
    Adjacent,
    /// Every piece that differs in one choice.
    Every,
}

/// Where a complementarity's quantity is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Side {
    /// It is anywhere within its bounds, so the multiplier is zero.
    Inside,
    Low,
    High,
}

#[derive(Debug, Clone, PartialEq)]
struct Piece {
    regime: Vec<f64>,
    sides: Vec<Side>,
}

/// One difference between a piece and its neighbour.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Crossing {
    Switch { switch: usize, outcome: f64 },
    Pair { pair: usize, side: Side },
}

/// A piece that has been climbed.
struct Climbed {
    piece: Piece,
    top: LocalOptimum,
    adjacent: Vec<Crossing>,
    distant: Vec<Crossing>,
}

impl SmoothProgram {
    /// Maximises locally from `start`, within `bounds` on the variables and the
    /// caller's rows. Returns the top of each piece that improved on the one
    /// before, so the best is last. There is none if no feasible point was
    /// found.
    pub fn ascend(
        &mut self,
        start: &[f64],
        bounds: &[Bounds],
        reach: Neighbourhood,
        watch: &Watch,
    ) -> Result<Vec<LocalOptimum>, Stopped> {
        watch.check()?;
        let inside = start
            .iter()
            .zip(bounds)
            .map(|(&it, bounds)| bounds.nearest(it));
        let start: Vec<f64> = inside.collect();
        let first = self.piece_at(&start, bounds);
        let mut visited = vec![first.clone()];
        let (mut current, mut trail) = (self.climb_piece(first, &start, bounds), Vec::new());
        let most =
            MOST_PIECES[0] + MOST_PIECES[1] * (self.switches.len() + self.complementarities.len());
        'search: while visited.len() < most
            && (current.top.is_feasible || visited.len() < MOST_INFEASIBLE_PIECES)
        {
            let together = (current.adjacent.len() > 1).then_some(&current.adjacent[..]);
            let singly = current.adjacent.chunks(1).take(MOST_ADJACENT);
            let distant = current
                .distant
                .chunks(1)
                .filter(|_| reach == Neighbourhood::Every);
            for crossings in together.into_iter().chain(singly).chain(distant) {
                watch.check()?;
                let piece = self.across(&current, crossings, bounds);
                if visited.contains(&piece) {
                    continue;
                }
                visited.push(piece.clone());
                let next = self.climb_piece(piece, &current.top.point, bounds);
                let is_better = next.top.is_feasible && next.top.value.exceeds(current.top.value);
                // With no feasible piece to stand on, any adjacent one is a way
                // on.
                let is_way_on = next.top.is_feasible || current.adjacent.contains(&crossings[0]);
                if is_better || !current.top.is_feasible && is_way_on {
                    trail.push(std::mem::replace(&mut current, next).top);
                    continue 'search;
                }
            }
            break;
        }
        self.hold_regime(&[]);
        trail.push(current.top);
        trail.retain(|top| top.is_feasible);
        Ok(trail)
    }

    /// Returns a feasible point near `start`, if it finds one.
    pub fn project(&mut self, start: &[f64], bounds: &[Bounds]) -> Option<Vec<f64>> {
        let mut bounds = bounds.to_vec();
        bounds.resize(self.variables() + self.rows.len(), Bounds::FREE);
        let inside = start
            .iter()
            .zip(&bounds)
            .map(|(&it, bounds)| bounds.nearest(it));
        let mut point = inside.collect();
        let violation = self.restore(&mut point, &bounds, &mut Linearisation::default());
        (violation <= LOOSE_FEASIBILITY).then_some(point)
    }

    /// Climbs the piece in which the `flipped` comparisons come out the other
    /// way than at `start`, and no other piece.
    pub fn climb_flipped(
        &mut self,
        start: &[f64],
        bounds: &[Bounds],
        flipped: &[usize],
    ) -> LocalOptimum {
        let mut piece = self.piece_at(start, bounds);
        flipped
            .iter()
            .for_each(|&it| piece.regime[it] = 1.0 - piece.regime[it]);
        let top = self.climb_piece(piece, start, bounds).top;
        self.hold_regime(&[]);
        top
    }

    /// Holds the switches to a regime. Those past its end are freed.
    fn hold_regime(&mut self, regime: &[f64]) {
        for (position, switch) in self.switches.iter().enumerate() {
            self.tape
                .hold(switch.outcome, regime.get(position).copied());
        }
    }

    fn regime(&self) -> Vec<f64> {
        let outcomes = self
            .switches
            .iter()
            .map(|it| self.tape.get(it.outcome).value);
        outcomes
            .map(|it| if it.is_nan() { 0.0 } else { it })
            .collect()
    }

    /// Returns the piece that a point is in, or is nearest to.
    fn piece_at(&mut self, point: &[f64], bounds: &[Bounds]) -> Piece {
        if self.switches.is_empty() && self.complementarities.is_empty() {
            let (regime, sides) = Default::default();
            return Piece { regime, sides };
        }
        self.evaluate(point, bounds);
        let regime = self.regime();
        let bounds = self.regime_bounds(&regime, bounds);
        let side = |pair: &Complementarity| {
            let (multiplier, bounds) = (self.entry(pair.multiplier), bounds[pair.quantity]);
            match multiplier.value {
                value if value.abs() <= LOOSE_FEASIBILITY * multiplier.error => Side::Inside,
                ..0.0 if self.reaches(pair.quantity, bounds.high, 1.0) => Side::High,
                0.0.. if self.reaches(pair.quantity, bounds.low, -1.0) => Side::Low,
                _ => Side::Inside,
            }
        };
        let sides = self.complementarities.iter().map(side).collect();
        Piece { regime, sides }
    }

    /// Whether an entry is at `bound`, or past it in the direction of `sign`.
    fn reaches(&self, entry: usize, bound: f64, sign: f64) -> bool {
        let it = self.entry(entry);
        bound.is_finite() && sign * (bound - it.value) <= 2.0 * STRICT_MARGIN * it.error
    }

    /// Returns the caller's `bounds`, followed by those that keep the switches
    /// in `regime`. A switch's open side starts a little way in, as judged at
    /// the point last evaluated.
    fn regime_bounds(&mut self, regime: &[f64], bounds: &[Bounds]) -> Vec<Bounds> {
        let mut all = bounds.to_vec();
        if regime.is_empty() {
            return all;
        }
        self.differentiate();
        let mut errors: Vec<f64> = self
            .rows
            .iter()
            .map(|&it| self.tape.get(it).error)
            .collect();
        let mut is_movable = vec![false; errors.len()];
        for partial in self
            .jacobian
            .iter()
            .filter(|it| !bounds[it.column].is_fixed())
        {
            let slope = self.tape.get(partial.register).value.abs();
            if slope.is_finite() {
                errors[partial.row] += VARIABLE_ERROR * self.units[partial.column] * slope;
            }
            is_movable[partial.row] = true;
        }
        for (switch, &outcome) in self.switches.iter().zip(regime) {
            let row = all.len() - self.variables();
            let open = STRICT_MARGIN * errors[row];
            all.push(match (switch.sign, outcome == 1.0) {
                _ if !is_movable[row] || !open.is_finite() => Bounds::FREE,
                (None, _) => Bounds::new(outcome, outcome + 1.0 - open.min(0.5)),
                (Some(Sign::Positive), true) => Bounds::new(open, f64::INFINITY),
                (Some(Sign::Positive), false) => Bounds::NOT_POSITIVE,
                (Some(Sign::NotNegative), true) => Bounds::NOT_NEGATIVE,
                (Some(Sign::NotNegative), false) => Bounds::new(f64::NEG_INFINITY, -open),
                (Some(Sign::Zero), true) => Bounds::ZERO,
                (Some(Sign::Zero), false) => match self.tape.get(self.rows[row]).value {
                    ..0.0 => Bounds::new(f64::NEG_INFINITY, -open),
                    _ => Bounds::new(open, f64::INFINITY),
                },
            });
        }
        all
    }

    /// Returns the neighbour of a piece. A switch that the crossings leave
    /// alone follows its operand, which they may have changed.
    fn across(&mut self, from: &Climbed, crossings: &[Crossing], bounds: &[Bounds]) -> Piece {
        let (mut piece, mut is_switched) = (from.piece.clone(), false);
        self.hold_regime(&[]);
        for &crossing in crossings {
            match crossing {
                Crossing::Pair { pair, side } => piece.sides[pair] = side,
                Crossing::Switch { switch, outcome } => {
                    self.tape.hold(self.switches[switch].outcome, Some(outcome));
                    is_switched = true;
                }
            }
        }
        if is_switched {
            self.evaluate(&from.top.point, bounds);
            piece.regime = self.regime();
        }
        piece
    }

    fn climb_piece(&mut self, piece: Piece, start: &[f64], bounds: &[Bounds]) -> Climbed {
        self.hold_regime(&piece.regime);
        if !piece.regime.is_empty() {
            self.evaluate(start, bounds);
        }
        let outer = self.regime_bounds(&piece.regime, bounds);
        let mut inner = outer.clone();
        for (pair, side) in self.complementarities.iter().zip(&piece.sides) {
            let range = outer[pair.quantity];
            (inner[pair.quantity], inner[pair.multiplier]) = match side {
                _ if range.is_fixed() => (range, Bounds::FREE),
                Side::Low if range.low.is_finite() => (Bounds::at(range.low), Bounds::NOT_NEGATIVE),
                Side::High if range.high.is_finite() => {
                    (Bounds::at(range.high), Bounds::NOT_POSITIVE)
                }
                Side::Inside | Side::Low | Side::High => (range, Bounds::ZERO),
            };
        }
        let mut top = self.climb(start, &inner);
        for entry in self.first_switch()..outer.len() {
            let (dual, range) = (top.duals[entry - self.variables()], outer[entry]);
            // A closed border is at a whole number.
            let end = if dual > 0.0 { range.high } else { range.low };
            if dual != 0.0 && end.is_finite() {
                top.shortfall += (dual * (end - end.round())).abs();
            }
        }
        let mut climbed = Climbed {
            piece,
            top,
            adjacent: Vec::new(),
            distant: Vec::new(),
        };
        if !self.switches.is_empty() || !self.complementarities.is_empty() {
            self.list_crossings(&mut climbed, &outer);
        }
        climbed
    }

    /// Lists the ways out of a piece, whose top is the point last evaluated.
    /// `bounds` are those of its regime.
    fn list_crossings(&mut self, climbed: &mut Climbed, bounds: &[Bounds]) {
        self.differentiate();
        let (top, mut rates) = (&climbed.top, self.lagrangian_gradient(&climbed.top.duals));
        rates.extend(&top.duals);
        let promises = |entry: usize, sign: f64| !top.is_feasible || sign * rates[entry] > 0.0;
        let mut add = |crossing, is_adjacent| match is_adjacent {
            true => climbed.adjacent.push(crossing),
            false => climbed.distant.push(crossing),
        };
        let mut is_paired = vec![false; bounds.len()];
        for (pair, it) in self.complementarities.iter().enumerate() {
            let range = bounds[it.quantity];
            is_paired[it.quantity] = true;
            for (side, end, sign) in [(Side::Low, range.low, -1.0), (Side::High, range.high, 1.0)] {
                match climbed.piece.sides[pair] {
                    _ if range.is_fixed() || !end.is_finite() => {}
                    now if now == side => add(
                        Crossing::Pair {
                            pair,
                            side: Side::Inside,
                        },
                        self.reaches(it.multiplier, 0.0, sign) && promises(it.quantity, -sign),
                    ),
                    now => add(
                        Crossing::Pair { pair, side },
                        now == Side::Inside
                            && self.reaches(it.quantity, end, sign)
                            && promises(it.multiplier, -sign),
                    ),
                }
            }
        }
        // A switch in a complementarity is the follower's to cross, so it
        // stays. Any other may hide a jump, so it is tried whatever its dual.
        for (switch, &now) in climbed.piece.regime.iter().enumerate() {
            let entry = self.first_switch() + switch;
            for (end, sign) in [(bounds[entry].low, -1.0), (bounds[entry].high, 1.0)] {
                let outcome = match self.switches[switch].sign {
                    Some(_) => 1.0 - now,
                    None => now + sign,
                };
                if end.is_finite() && !is_paired[entry] {
                    let is_adjacent = self.reaches(entry, end, sign);
                    add(Crossing::Switch { switch, outcome }, is_adjacent);
                }
            }
        }
    }
}

//! Water-filling: the least level to which a budget of coverage holds what
//! every target offers an attacker. It is the heart of ORIGAMI (Kiekintveld and
//! others, 2009).
//!
//! A target offers `high` if it is uncovered and `low` if it is covered, so
//! holding it to u takes (high − u) / (high − low). The *excess* of all that
//! over the budget falls as u rises, and is linear between one `high` and the
//! next. So the level is found by the excess's signs at two neighbouring ones.
//! No budget can take it below the *floor*, the greatest `low`.
//!
//! For example, with one guard for targets that offer 4, 2 and 1, or 0 when
//! covered, the excess is ¼ at 1 and −½ at 2. So the level is 4/3, and the
//! coverage is ⅔, ⅓ and 0.

use std::cmp::Ordering;

use super::coverage::Share;
use super::scalar::{Attempt, Scalar, ScalarContext, Setback};
use crate::theory::game::Objective;

/// What the targets offer to an attacker.
#[derive(Clone, Copy)]
pub struct Offers<'a> {
    objective: &'a Objective,
    /// Whether the objective is the defender's, and so counts negatively.
    is_opposed: bool,
}

/// What one target offers when it is covered, or when it is not. The floats of
/// two such offers compare exactly as their true values do.
#[derive(Debug, Clone, Copy)]
struct CellOffer {
    cell: usize,
    value: f64,
}

impl<'a> Offers<'a> {
    pub fn to_attacker(objective: &'a Objective) -> Self {
        Self {
            objective,
            is_opposed: false,
        }
    }

    /// Takes the offers to be the defender's losses, as they are for an
    /// attacker who breaks ties against the defender.
    pub fn against_defender(objective: &'a Objective) -> Self {
        Self {
            objective,
            is_opposed: true,
        }
    }

    #[inline]
    fn at(&self, cell: usize) -> CellOffer {
        let value = self.objective.values()[cell];
        CellOffer {
            cell,
            value: if self.is_opposed { -value } else { value },
        }
    }

    #[inline]
    fn low(&self, target: usize) -> CellOffer {
        self.at(target)
    }

    #[inline]
    fn high(&self, target: usize) -> CellOffer {
        self.at(self.objective.columns() + target)
    }

    #[inline]
    fn difference<S: Scalar>(&self, plus: CellOffer, minus: CellOffer) -> S {
        match self.is_opposed {
            false => S::difference(self.objective, plus.cell, minus.cell),
            true => S::difference(self.objective, minus.cell, plus.cell),
        }
    }
}

/// The least level to which a budget holds some targets. It is kept as
/// distances from the neighbouring offers, so that a tiny chance keeps its
/// digits.
pub struct WaterLevel<'a, S> {
    offers: Offers<'a>,
    /// The offers on either side of the level. They are the same offer if it
    /// equals the level.
    below: CellOffer,
    above: CellOffer,
    /// The level less `below`.
    rise: S,
    /// `above` less the level.
    drop: S,
    /// The budget that is left over, which can be positive only at the floor.
    /// Unless it is positive, it is certainly zero.
    pub spare: S,
}

struct WaterLevelSearch<'a, 'e, T, S> {
    offers: Offers<'a>,
    targets: T,
    budget: S,
    floor: CellOffer,
    context: ScalarContext<'e>,
}

impl<'a, S: Scalar> WaterLevel<'a, S> {
    /// Finds the least level to which `budget` holds `targets`, ignoring all
    /// other targets.
    #[inline]
    pub fn find(
        offers: Offers<'a>,
        targets: impl Iterator<Item = usize> + Clone,
        budget: S,
        context: ScalarContext,
    ) -> Attempt<Self> {
        let lows = targets.clone().map(|target| offers.low(target));
        let floor = lows.reduce(|best, low| if low.value > best.value { low } else { best });
        let search = WaterLevelSearch {
            offers,
            targets,
            budget,
            floor: floor.ok_or(Setback::Doubt)?,
            context,
        };
        match search.around(search.estimate())? {
            Some(level) => Ok(level),
            None => search.around(search.bisect()?)?.ok_or(Setback::Doubt),
        }
    }

    /// Whether the target, left uncovered, offers at least the level.
    #[inline]
    pub fn is_in_attack_set(&self, target: usize) -> bool {
        self.offers.high(target).value >= self.above.value
    }

    /// Whether the target, left uncovered, offers more than the level, and so
    /// needs some coverage.
    #[inline]
    pub fn needs_coverage(&self, target: usize) -> bool {
        self.offers.high(target).value > self.below.value
    }

    /// Whether the target offers the level even when it is covered.
    #[inline]
    pub fn ties_when_covered(&self, target: usize) -> bool {
        self.offers.low(target).value >= self.above.value
    }

    /// Returns the least coverage that holds the target to the level.
    #[inline]
    pub fn share(&self, target: usize) -> Share<S> {
        if !self.needs_coverage(target) || self.ties_when_covered(target) {
            return Share::sure(self.needs_coverage(target));
        }
        let offers = &self.offers;
        let (high, low) = (offers.high(target), offers.low(target));
        let span: S = offers.difference(high, low);
        Share {
            covered: (offers.difference::<S>(high, self.above) + self.drop.clone()) / span.clone(),
            uncovered: (offers.difference::<S>(self.below, low) + self.rise.clone()) / span,
        }
    }

    /// Returns how far short of the level the target falls when it has its
    /// share.
    pub fn shortfall(&self, target: usize) -> S {
        if self.is_in_attack_set(target) {
            return S::whole(0);
        }
        let high = self.offers.high(target);
        self.offers.difference::<S>(self.below, high) + self.rise.clone()
    }
}

impl<'a, T: Iterator<Item = usize> + Clone, S: Scalar> WaterLevelSearch<'a, '_, T, S> {
    fn highs(&self) -> impl Iterator<Item = CellOffer> + Clone {
        self.targets.clone().map(|target| self.offers.high(target))
    }

    /// Returns the coverage that holds every target to `level`, less the
    /// budget.
    #[inline]
    fn excess(&self, level: CellOffer) -> Attempt<S> {
        let offers = &self.offers;
        let passing = (self.targets.clone()).filter(|&t| offers.high(t).value > level.value);
        let needs = passing.map(|target| {
            let (high, low) = (offers.high(target), offers.low(target));
            offers.difference::<S>(high, level) / offers.difference(high, low)
        });
        S::sum(needs.chain([-self.budget.clone()]), self.context)
    }

    /// Estimates the level by Newton's method in plain floats, with no sorting.
    /// The excess is convex, so the steps rise to the level from below.
    #[inline]
    fn estimate(&self) -> f64 {
        let (mut level, mut passed) = (self.floor.value, usize::MAX);
        let mut passing: Vec<usize> = self.targets.clone().collect();
        loop {
            passing.retain(|&target| self.offers.high(target).value > level);
            let (mut excess, mut slope) = (-self.budget.float(), 0.0);
            for &target in &passing {
                let (high, low) = (
                    self.offers.high(target).value,
                    self.offers.low(target).value,
                );
                excess += (high - level) / (high - low);
                slope += 1.0 / (high - low);
            }
            if passing.len() == passed || excess <= 0.0 {
                return level;
            }
            (level, passed) = (level + excess / slope, passing.len());
        }
    }

    /// Returns the greatest offer at which the excess is positive, or else the
    /// floor.
    #[cold]
    fn bisect(&self) -> Attempt<f64> {
        let is_above_floor = |high: &CellOffer| high.value > self.floor.value;
        let mut highs: Vec<CellOffer> = self.highs().filter(is_above_floor).collect();
        highs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (mut found, mut rest) = (self.floor, &highs[..]);
        while !rest.is_empty() {
            let middle = rest.len() / 2;
            match self.excess(rest[middle])?.sign()? {
                Ordering::Greater => (found, rest) = (rest[middle], &rest[middle + 1..]),
                _ => rest = &rest[..middle],
            }
        }
        Ok(found.value)
    }

    /// Returns the level if it lies between the two offers on either side of
    /// `guess`, or at one of them.
    #[inline]
    fn around(&self, guess: f64) -> Attempt<Option<WaterLevel<'a, S>>> {
        let beyond = CellOffer {
            value: f64::INFINITY,
            ..self.floor
        };
        let (mut below, mut above) = (self.floor, beyond);
        for high in self.highs() {
            if high.value > guess && high.value < above.value {
                above = high;
            } else if high.value <= guess && high.value > below.value {
                below = high;
            }
        }
        let at = |offer: CellOffer, spare: S| WaterLevel {
            offers: self.offers,
            below: offer,
            above: offer,
            rise: S::whole(0),
            drop: S::whole(0),
            spare,
        };
        let over = self.excess(below)?;
        match over.sign()? {
            Ordering::Less if below.value > self.floor.value => return Ok(None),
            Ordering::Less | Ordering::Equal => return Ok(Some(at(below, -over))),
            Ordering::Greater if above.value.is_infinite() => return Ok(None),
            Ordering::Greater => {}
        }
        let under = -self.excess(above)?;
        Ok(match under.sign()? {
            Ordering::Less => None,
            Ordering::Equal => Some(at(above, under)),
            Ordering::Greater => {
                let rate =
                    self.offers.difference::<S>(above, below) / (over.clone() + under.clone());
                Some(WaterLevel {
                    above,
                    rise: rate.clone() * over,
                    drop: rate * under,
                    ..at(below, S::whole(0))
                })
            }
        })
    }
}

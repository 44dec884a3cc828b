//! A solution of a security game, as a script sees it.
//!
//! Its *plan* is the defender's coverage, with the attack of each type of
//! attacker. A variable named `kind` is a type of attacker, or its number.

use std::sync::OnceLock;

use super::attackers::Attackers;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::data::value::{
    Fallible, Field, FieldTable, Solution, Support, Table, Value, Visibility,
};
use crate::theory::commitment::Gap;
use crate::theory::game::{FOLLOWER, Game, LEADER, Label};
use crate::theory::lp::Precision;
use crate::theory::number::{Number, NumberError};
use crate::theory::security::{self, Attack, Rota, SecurityCommitment};

/// The field `coverage` is cached at this position.
const COVERAGE_SLOT: usize = 0;
/// The field `follower_strategy` is cached at this position.
const FOLLOWER_STRATEGY_SLOT: usize = 1;
/// The field `targets` is cached at this position.
const TARGETS_SLOT: usize = 2;

pub struct SecuritySolution {
    pub attackers: Attackers,
    pub plan: SecurityCommitment,
    precision: Precision,
    /// The long fields are cached here, so that `plan.coverage[i]` in a loop
    /// does not build the list each time.
    cached_fields: OnceLock<Box<[OnceLock<Value>; 3]>>,
}

impl SecuritySolution {
    #[inline]
    pub(super) fn new(
        attackers: Attackers,
        plan: SecurityCommitment,
        precision: Precision,
    ) -> Self {
        Self {
            attackers,
            plan,
            precision,
            cached_fields: OnceLock::new(),
        }
    }

    fn cached(&self, slot: usize, build: impl FnOnce() -> Fallible<Value>) -> Fallible<Value> {
        Value::cached(&self.cached_fields.get_or_init(Box::default)[slot], build)
    }

    pub fn target_count(&self) -> usize {
        self.plan.coverage.shares.len()
    }

    pub fn name(&self, target: usize) -> Label {
        self.attackers.targets().label(target)
    }

    /// Returns the names of some targets as one label, which is the defender's
    /// action of covering them.
    fn names(&self, targets: &[usize]) -> Label {
        Label::List(targets.iter().map(|&target| self.name(target)).collect())
    }

    /// Returns the probability that the target is covered.
    pub fn chance(&self, target: usize) -> Number {
        self.plan.coverage.chance(target, self.precision)
    }

    pub fn has_types(&self) -> bool {
        matches!(self.attackers, Attackers::Types(_))
    }

    /// Returns whether the attacker randomises, as only a logit attacker does.
    pub fn is_logit(&self) -> bool {
        (self.plan.attacks.iter()).any(|attack| attack.probabilities.is_some())
    }

    #[inline]
    fn utility(&self, player: usize) -> Value {
        let outcomes = |kind| self.plan.outcomes(kind, self.precision);
        self.attackers
            .utility(player, outcomes, self.precision)
            .into()
    }

    /// Returns the probability that the player is satisfied, given that the
    /// type is one in which it satisfices. Returns `none` if there is no such
    /// type.
    fn satisfaction(&self, player: usize) -> Value {
        let outcomes = |kind| self.plan.outcomes(kind, self.precision);
        let counts = |game: &Game| game.is_satisficing(player);
        let mark = |game: &Game, cell| game.raw_objective(player, cell);
        self.attackers
            .mean(outcomes, self.precision, counts, mark)
            .into()
    }

    /// Returns `value` of the known attacker's attack, or a list with the value
    /// for each type.
    fn for_attacks(&self, value: impl Fn(&Attack) -> Fallible<Value>) -> Fallible<Value> {
        match self.has_types() {
            false => value(&self.plan.attacks[0]),
            true => Value::try_list(self.plan.attacks.iter().map(value)),
        }
    }

    /// Returns the probability that the target is attacked, averaged over any
    /// types.
    pub fn attack_probability(&self, target: usize) -> Result<Number, NumberError> {
        let chance = |attack: &Attack| match &attack.probabilities {
            Some(probabilities) => Number::Float(probabilities[target]),
            None => Number::integer((attack.target == target).into()),
        };
        let total = match &self.attackers {
            Attackers::Known(_) => chance(&self.plan.attacks[0]),
            Attackers::Types(types) => {
                let mut pairs = types.outcomes().each().iter().zip(&self.plan.attacks);
                pairs.try_fold(Number::ZERO, |sum, (kind, attack)| {
                    sum.plus(&kind.probability.times(&chance(attack))?)
                })?
            }
        };
        Ok(match self.precision {
            Precision::Float => Number::Float(total.to_f64()),
            Precision::Exact => total.real(),
        })
    }

    /// Returns the given rows of the field `targets`. A row's utilities are
    /// those of an attack on its target, averaged over any types.
    pub fn table(&self, rows: impl Iterator<Item = usize>, watch: &Watch) -> Fallible<Table> {
        let row = |target: usize| {
            watch.check()?;
            let outcomes = self.plan.coverage.outcomes(target, self.precision);
            let utility = |player| {
                self.attackers
                    .utility(player, |_| outcomes.clone(), self.precision)
            };
            let is_best = |attack: &Attack| attack.best.binary_search(&target).is_ok();
            Ok(vec![
                self.name(target).into(),
                self.chance(target).into(),
                utility(LEADER).into(),
                utility(FOLLOWER).into(),
                self.plan.attacks.iter().any(is_best).into(),
                self.attack_probability(target)?.into(),
            ])
        };
        let columns = [
            "target",
            "coverage",
            "defender_utility",
            "attacker_utility",
            "attack_set",
            "attack_probability",
        ];
        Table::new(columns)?.with_rows(rows.map(row))
    }

    /// Draws the targets to cover on each of `days` days, and returns a list
    /// for each day.
    fn rota(&self, days: usize, stream: &mut Stream, watch: &Watch) -> Fallible<Value> {
        let mut rota = Rota::new(&self.plan.coverage, self.attackers.resources());
        Value::try_list((0..days).map(|_| {
            watch.check()?;
            Value::list(
                rota.draw(stream)
                    .into_iter()
                    .map(|target| self.name(target)),
            )
        }))
    }

    /// Returns a table of sets of targets, with probabilities that together
    /// give the coverage.
    fn support(&self, watch: &Watch) -> Fallible<Value> {
        let sets = security::deployments(&self.plan.coverage, self.precision, watch)?;
        let played = sets
            .into_iter()
            .map(|set| (self.names(&set.targets), set.probability));
        played.collect::<Support>().table()
    }

    /// Returns the targets that are covered, if they are the same every day.
    fn only_action(&self) -> Option<Label> {
        let shares = &self.plan.coverage.shares;
        shares.iter().all(|share| share.is_sure()).then(|| {
            let covered: Vec<usize> = (0..shares.len())
                .filter(|&t| shares[t].covered > 0.0)
                .collect();
            self.names(&covered)
        })
    }

    fn follower_utilities(&self) -> Fallible<Value> {
        let utility = |(kind, game)| {
            let outcomes = |_| self.plan.outcomes(kind, self.precision);
            Attackers::Known(game).utility(FOLLOWER, outcomes, self.precision)
        };
        Value::reals(self.attackers.games().into_iter().enumerate().map(utility))
    }
}

impl FieldTable for SecuritySolution {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| Ok(this.utility(LEADER))),
        Field::new("follower_utility", |this, _| Ok(this.utility(FOLLOWER))),
        Field::<Self>::new("follower_utilities", |this, _| this.follower_utilities())
            .with_visibility(|this| Visibility::listed_if(this.has_types())),
        Field::new("satisfaction", |this, _| Ok(this.satisfaction(FOLLOWER))),
        Field::new("leader_satisfaction", |this, _| {
            Ok(this.satisfaction(LEADER))
        }),
        Field::new("coverage", |this, _| {
            this.cached(COVERAGE_SLOT, || {
                Value::reals((0..this.target_count()).map(|target| this.chance(target)))
            })
        }),
        Field::new("response", |this, _| {
            this.for_attacks(|attack| Ok(this.name(attack.target).into()))
        }),
        Field::new("best_responses", |this, _| {
            this.for_attacks(|attack| {
                Value::list(attack.best.iter().map(|&target| this.name(target)))
            })
        }),
        Field::new("attained", |this, _| Ok(this.plan.attained.into())),
        Field::new("leader_action", |this, _| Ok(this.only_action().into())),
        Field::new("response_position", |this, _| {
            this.for_attacks(|attack| Ok(attack.target.into()))
        }),
        // The support is not listed, because it may be as long as the targets
        // times the resources.
        Field::<Self>::new("support", |this, watch| this.support(watch))
            .with_visibility(|_| Visibility::Unlisted),
        Field::<Self>::new("follower_strategy", |this, _| {
            let chances =
                |attack: &Attack| Value::reals(attack.probabilities.iter().flatten().copied());
            this.cached(FOLLOWER_STRATEGY_SLOT, || this.for_attacks(chances))
        })
        .with_visibility(|this| Visibility::listed_if(this.is_logit())),
        Field::gap(),
        Field::new("targets", |this, watch| {
            this.cached(TARGETS_SLOT, || {
                Ok(this.table(0..this.target_count(), watch)?.into())
            })
        }),
    ];
}

impl Solution for SecuritySolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn gap(&self) -> Option<Gap> {
        self.plan.gap
    }

    fn holds_code(&self) -> bool {
        false
    }

    fn sample(&self, count: usize, stream: &mut Stream, watch: &Watch) -> Fallible<Option<Value>> {
        self.rota(count, stream, watch).map(Some)
    }

    fn hint_for_missing(&self, field: &str) -> Option<&'static str> {
        matches!(field, "strategy" | "joint")
            .then_some("in a security game it has `coverage`, and `support` for sets of targets")
    }
}

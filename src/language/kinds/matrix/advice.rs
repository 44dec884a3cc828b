//! Notes on a commitment that may answer another question than the one meant.
//!
//! A *grid* is a list of actions that stands for an interval, and a *lottery*
//! is a mixed commitment over the leader's actions.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::watch::Watch;
use crate::data::value::{Context, Emission, Fallible, GameArgument, GameCall, MatrixGame, Value};
use crate::theory::commitment::{self, Commit, Follower, GridTie, SolveOptions, Ties};
use crate::theory::equilibrium::Joint;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::number::Number;

/// A lottery is mentioned only if it beats the best single action by more than
/// this share of its value, which is beyond the solvers' own error.
const LEAST_LOTTERY_GAIN: f64 = 1e-8;

/// Emits a note that several followers correlate, unless the call itself gave
/// `equilibrium`. The note appears in an experiment too, whose table would not
/// show the correlation.
pub fn note_correlation(call: &dyn GameCall, context: &mut Context) -> Fallible<()> {
    if call.is_given(GameArgument::Equilibrium) {
        return Ok(());
    }
    let message = "this answer has the followers correlate: each obeys a private \
                   recommendation, drawn together with the others' and with the leader's action";
    context.emit(Emission::Note(Diagnostic::new(message, call.span()).hint(
        "if each chooses alone, give `equilibrium: \"pure_nash\"`; `equilibrium: \"correlated\"` \
         keeps this answer",
    )))
}

/// A call of `solve` on a game whose actions may be a grid that stands for an
/// interval.
pub struct GridAdvice<'a> {
    game: &'a MatrixGame,
    options: SolveOptions<'a>,
    is_commit_given: bool,
    span: Span,
}

impl<'a> GridAdvice<'a> {
    /// Returns `None` if no advice could apply, so that none is worked out.
    #[inline]
    pub fn if_applicable(
        game: &'a MatrixGame,
        options: SolveOptions<'a>,
        call: &dyn GameCall,
        context: &Context,
    ) -> Option<Self> {
        let has_ties = match options.follower {
            Follower::BestResponse(_) => true,
            Follower::Logit { .. } | Follower::Robust { .. } => false,
        };
        (has_ties && context.takes_advice() && game.by_formula.contains(&true)).then(|| Self {
            game,
            options,
            is_commit_given: call.is_given(GameArgument::Commit),
            span: call.span(),
        })
    }

    /// Emits a note if the leader's `value` under `joint` comes from a tie on
    /// the grid or from a lottery over it. A textbook's model with intervals
    /// has neither.
    pub fn emit(&self, joint: &Joint, value: &Number, context: &mut Context) -> Fallible<()> {
        let is_lottery = self.game.by_formula[LEADER]
            && !self.is_commit_given
            && commitment::is_lottery_over_quantities(self.game, joint);
        let pure_value = is_lottery
            .then(|| self.lesser_pure_value(value, &context.environment.watch))
            .flatten();
        let single = pure_value.map(|value| {
            format!("`commit: \"pure\"` gives the best single action, which earns {value}")
        });
        let tie =
            self.game.by_formula[FOLLOWER].then(|| commitment::exploited_tie(self.game, joint));
        let (message, hint) = match (tie.flatten(), single) {
            (Some(tie), None) => (self.tie_message(tie), self.tie_hint(tie)),
            (Some(tie), Some(single)) => (
                self.tie_message(tie) + ", and on a lottery over the leader's actions",
                format!("{single}; {}", self.tie_hint(tie)),
            ),
            (None, Some(single)) => (
                "this value relies on a lottery over the leader's actions: a follower sees the \
                 odds, and not the draw"
                    .into(),
                format!("{single}; `commit: \"mixed\"` keeps this answer"),
            ),
            (None, None) => return Ok(()),
        };
        context.advise(Diagnostic::new(message, self.span).hint(hint))
    }

    /// Returns the value of the best pure commitment, if there is one and it is
    /// less than `mixed`.
    fn lesser_pure_value(&self, mixed: &Number, watch: &Watch) -> Option<Value> {
        let options = SolveOptions {
            commit: Commit::Pure,
            ..self.options
        };
        let (game, precision) = (self.game, options.precision());
        let pure = match game.players().len() {
            2 => (commitment::solve(game, options, watch).ok()?).utility(game, LEADER, precision),
            _ => (commitment::solve_several(game, options, watch).ok()?)
                .utility(game, LEADER, precision),
        };
        let mixed = mixed.to_f64();
        (pure.to_f64() < mixed - LEAST_LOTTERY_GAIN * mixed.abs()).then(|| pure.into())
    }

    fn tie_message(&self, tie: GridTie) -> String {
        let [chosen, other] = tie
            .actions
            .map(|it| Value::from(self.game.actions(tie.follower).label(it)));
        let points = format!("the neighbouring grid points {chosen} and {other}");
        let follower = match self.game.players().len() {
            2 => "the follower".to_owned(),
            _ => format!("the follower `{}`", self.game.name(tie.follower)),
        };
        match self.options.follower {
            Follower::BestResponse(Ties::Pessimistic) => {
                format!(
                    "this value relies on holding {follower} just short of a tie between {points}"
                )
            }
            Follower::BestResponse(Ties::Optimistic)
            | Follower::Logit { .. }
            | Follower::Robust { .. } => format!(
                "this value relies on a tie between {points}, which {follower} settles in the \
                 leader's favour"
            ),
        }
    }

    fn tie_hint(&self, tie: GridTie) -> String {
        let actions = self.game.actions(tie.follower);
        let mut ends = [0, actions.len() - 1].map(|it| Value::from(actions.label(it)));
        ends.sort_by(Value::total_cmp);
        match (&ends, self.game.players().len()) {
            ([low @ Value::Number(_), high], 2) => format!(
                "if the actions can be any number, solve a game with intervals, such as `between \
                 {low} and {high}`"
            ),
            _ => "if the actions can be any number, the value is off by what the tie is worth; \
                  that shrinks with the grid's step"
                .into(),
        }
    }
}

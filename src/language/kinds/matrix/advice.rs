//! Notes on a finite game's commitment that is unproved, or may answer another
//! question than the one meant.

use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::{Context, Emission, Fallible, Form, MatrixGame, Model, Strategy, Value};
use crate::theory::commitment::{self, Commit, Follower, GridTie, Options, Ties};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::number::rounded;

fn strategy_of(solution: &Value) -> Option<&dyn Strategy> {
    match solution {
        Value::Solution(solution) if let Form::Strategy(strategy) = solution.form() => {
            Some(strategy)
        }
        _ => None,
    }
}

/// Says so if several followers correlate. It does in an experiment too, whose
/// table would not show it.
pub fn note_correlation(solution: &Value, span: Span, context: &mut Context) -> Fallible<()> {
    if !strategy_of(solution).is_some_and(Strategy::correlates_followers) {
        return Ok(());
    }
    let message = "this answer has the followers correlate: each obeys a private \
                   recommendation, drawn together with the others' and with the leader's action";
    context.emit(Emission::Note(Diagnostic::new(message, span).hint(
        "if each chooses alone, give `equilibrium: \"pure_nash\"`; `equilibrium: \"correlated\"` \
         keeps this answer",
    )))
}

/// Says so if a search stopped short. It does in an experiment too, whose table
/// may not show the gap.
pub fn note_open_gap(solution: &Value, span: Span, context: &mut Context) -> Fallible<()> {
    let Value::Solution(solution) = solution else {
        return Ok(());
    };
    let Some(gap) = solution.gap().filter(|gap| !gap.is_closed) else {
        return Ok(());
    };
    let message = format!(
        "this commitment is the best found, but is not proved optimal: another could add up to \
         about {} to the leader's objective",
        rounded(gap.bound, 2)
    );
    let hint = "`gap` has the bound; it closes sooner with fewer actions or types";
    context.emit(Emission::Note(Diagnostic::new(message, span).hint(hint)))
}

/// A call of `solve`, with its answer.
pub struct Solved<'a> {
    pub game: Arc<MatrixGame>,
    pub options: Options<'a>,
    pub is_commit_given: bool,
    pub solution: &'a Value,
    pub span: Span,
}

impl Solved<'_> {
    /// Says so if the value comes from the game's grid or from a lottery over
    /// it, where a textbook has neither.
    pub fn note_grid(&self, context: &mut Context) -> Fallible<()> {
        let is_any_grid = self.game.by_formula.contains(&true);
        // Correlation makes ties of its own, and the display has said so.
        let joint = strategy_of(self.solution)
            .filter(|it| is_any_grid && !it.correlates_followers())
            .and_then(Strategy::joint);
        let Some(joint) = joint else {
            return Ok(());
        };
        let is_lottery = self.game.by_formula[LEADER]
            && !self.is_commit_given
            && commitment::is_lottery_over_quantities(&self.game, &joint);
        let pure_value = is_lottery
            .then(|| self.lesser_pure_value(context))
            .flatten();
        let single = pure_value.map(|value| {
            format!("`commit: \"pure\"` gives the best single action, which earns {value}")
        });
        let tie =
            self.game.by_formula[FOLLOWER].then(|| commitment::exploited_tie(&self.game, &joint));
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

    /// The value of the best pure commitment, if there is one and it is less.
    fn lesser_pure_value(&self, context: &Context) -> Option<Value> {
        const TOLERANCE: f64 = 1e-8;
        let watch = &context.host.watch;
        let options = Options {
            commit: Commit::Pure,
            ..self.options
        };
        let pure = self.game.clone().solve(options, watch).ok()?;
        let [mixed, pure] = [self.solution, &pure].map(|it| it.field("leader_utility", watch).ok());
        let (mixed, pure) = (mixed?.as_number().ok()?.to_f64(), pure?);
        (pure.as_number().ok()?.to_f64() < mixed - TOLERANCE * mixed.abs()).then_some(pure)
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

//! The options that say how the follower responds, and the one place where they
//! become a model of it.

use crate::data::value::{Fallible, Fault, Value};
use crate::language::interpreter::readers::{
    BoundedFloat, NON_NEGATIVE, OneOf, Optional, Owned, one_of,
};
use crate::language::interpreter::{Arguments, Parameter, Type};
use crate::theory::commitment::{Follower, Ties};
use crate::theory::number::{Number, Rational};

pub const TIES: Parameter<OneOf<Ties>> = Parameter::choice(
    "ties",
    one_of(),
    "Whether the follower breaks ties for or against the leader.",
);
pub const LOGIT: Parameter<Optional<BoundedFloat>> = Parameter::named(
    "logit",
    NON_NEGATIVE,
    "The rationality λ of a follower who picks each action in proportion to exp(λ × its \
     objective).",
);
pub const ROBUST: Parameter<Optional<Owned<Rational>>> = Parameter::named(
    "robust",
    Owned::new(Type::Number, read_margin),
    "A margin δ: the follower picks what is worst for the leader, of all that is less than δ \
     short of its best.",
);

fn read_margin(value: &Value) -> Fallible<Rational> {
    let margin = value.as_number()?;
    match margin.compare(&Number::ZERO) {
        std::cmp::Ordering::Greater => Ok(margin.to_rational()),
        std::cmp::Ordering::Equal => Err(value
            .mismatch("a positive number")
            .hint("the limit of a small margin is `ties: \"pessimistic\"`")),
        std::cmp::Ordering::Less => Err(value.mismatch("a positive number")),
    }
}

/// Returns the model of the follower that `ties`, `logit` and `robust` ask for.
/// Refuses options that contradict each other, or a logit follower if the
/// result must be exact.
#[inline]
pub fn read_follower(arguments: &Arguments, is_exact: bool) -> Fallible<Follower> {
    let ties = arguments.get(&TIES)?;
    match (arguments.get(&LOGIT)?, arguments.get(&ROBUST)?) {
        (None, None) => Ok(Follower::BestResponse(ties)),
        (Some(_), Some(_)) => Err(contradiction(
            "`logit` does not go with `robust`",
            "a logit follower errs at random, and a robust commitment expects the worst",
        )),
        (Some(_), None) if arguments.is_given(&TIES) => Err(contradiction(
            "`logit` does not go with `ties`",
            "a logit follower breaks no ties: it picks equal actions equally often",
        )),
        (Some(_), None) if is_exact => Err(contradiction(
            "`logit` does not go with `exact`",
            "a logit follower has probabilities that are not rational",
        )),
        (Some(rationality), None) => Ok(Follower::Logit { rationality }),
        (None, Some(_)) if ties == Ties::Optimistic && arguments.is_given(&TIES) => {
            Err(contradiction(
                "`robust` does not go with optimistic ties",
                "its follower picks the worst for the leader of all that are nearly best",
            ))
        }
        (None, Some(margin)) => Ok(Follower::Robust { margin }),
    }
}

/// Makes the error for two options that cannot be given together.
pub fn contradiction(options: &str, reason: &str) -> Fault {
    Fault::new(format!("{options}, since {reason}")).hint("leave out one of the two options")
}

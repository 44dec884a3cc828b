//! The built-ins on numbers: elementary functions, rounding and random draws.
//!
//! The exponential, the logarithms, the sine and the cosine come from `libm`,
//! so that results do not depend on the processor.

use std::cmp::Ordering;

use crate::data::value::{Context, Fallible, Fault, Value, operators};
use crate::language::interpreter::readers::{
    ANY, Borrowed, BoundedFloat, Defaulted, INTEGER, NON_NEGATIVE, Owned, REAL,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::number::{Number, NumberError, Rounding};

/// The parameter `x` takes a number, or nested lists of numbers.
const X: Parameter<Borrowed<Value>> = Parameter::required("x", ANY);
const LOWER_BOUND: Parameter<Borrowed<Value>> = Parameter::required("low", ANY);
const UPPER_BOUND: Parameter<Borrowed<Value>> = Parameter::required("high", ANY);
const PLACES: Parameter<Defaulted<Owned<i64>>> = Parameter::named(
    "places",
    INTEGER,
    "Decimal places to keep; {default} by default.",
)
.or_by_position()
.or(0);
const LOW: Parameter<Defaulted<BoundedFloat>> =
    Parameter::named("low", REAL, "{default} by default.")
        .or_by_position()
        .or(0.0);
const HIGH: Parameter<Defaulted<BoundedFloat>> =
    Parameter::named("high", REAL, "{default} by default.")
        .or_by_position()
        .or(1.0);
const MEAN: Parameter<Defaulted<BoundedFloat>> =
    Parameter::named("mean", REAL, "{default} by default.")
        .or_by_position()
        .or(0.0);
const DEVIATION: Parameter<Defaulted<BoundedFloat>> = Parameter::named(
    "sd",
    NON_NEGATIVE,
    "The standard deviation; {default} by default.",
)
.or_by_position()
.or(1.0);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "abs",
        parameters: &[&X],
        help: "The size of a number, or of each in a list.",
        example: "abs([-1/2, 3])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_numbers(arguments, context, &|x| Ok(x.abs())),
    },
    Builtin {
        name: "sqrt",
        parameters: &[&X],
        help: "The square root, as a float.",
        example: "sqrt(2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, f64::sqrt),
    },
    Builtin {
        name: "exp",
        parameters: &[&X],
        help: "e to the power x, as a float.",
        example: "exp(1)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::exp),
    },
    Builtin {
        name: "ln",
        parameters: &[&X],
        help: "The natural logarithm, as a float.",
        example: "ln(10)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::log),
    },
    Builtin {
        name: "log2",
        parameters: &[&X],
        help: "The logarithm to base 2, as a float.",
        example: "log2(8)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::log2),
    },
    Builtin {
        name: "log10",
        parameters: &[&X],
        help: "The logarithm to base 10, as a float.",
        example: "log10(1000)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::log10),
    },
    Builtin {
        name: "sin",
        parameters: &[&X],
        help: "The sine of an angle in radians, as a float.",
        example: "sin(pi / 2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::sin),
    },
    Builtin {
        name: "cos",
        parameters: &[&X],
        help: "The cosine of an angle in radians, as a float.",
        example: "cos(0)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| map_floats(arguments, context, libm::cos),
    },
    Builtin {
        name: "pi",
        parameters: &[],
        help: "The float nearest to π. It needs no parentheses.",
        example: "2 * pi",
        gives: Type::Any,
        fields: Vec::new,
        body: |_, _| Ok(std::f64::consts::PI.into()),
    },
    Builtin {
        name: "clamp",
        parameters: &[&X, &LOWER_BOUND, &UPPER_BOUND],
        help: "The nearest number from `low` to `high`, item by item. A bound may be `none`.",
        example: "clamp([-2, 1/2, 3], 0, 1)",
        gives: Type::Any,
        fields: Vec::new,
        body: clamp,
    },
    Builtin {
        name: "floor",
        parameters: &[&X],
        help: "The whole number at or below x, exact.",
        example: "floor(7/2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            map_numbers(arguments, context, &|x| Ok(x.to_whole(Rounding::Down)))
        },
    },
    Builtin {
        name: "ceil",
        parameters: &[&X],
        help: "The whole number at or above x, exact.",
        example: "ceil(7/2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            map_numbers(arguments, context, &|x| Ok(x.to_whole(Rounding::Up)))
        },
    },
    Builtin {
        name: "round",
        parameters: &[&X, &PLACES],
        help: "The nearest whole number or short decimal, exact. Halves go away from zero.",
        example: "round(2/3, 2)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| match arguments.get(&PLACES)? {
            0 => map_numbers(arguments, context, &|x| Ok(x.to_whole(Rounding::Nearest))),
            places => map_numbers(arguments, context, &|x| x.to_places(places)),
        },
    },
    Builtin {
        name: "as_fraction",
        parameters: &[&X],
        help: "An exact number as a text such as `\"7/2\"`. A float is taken as the decimal it \
               shows.",
        example: "as_fraction(0.375)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            let fraction = |x: &Value, _: &Value| Ok(x.as_number()?.fraction().as_str().into());
            arguments.map(&X, |x| {
                operators::pairwise(x, &Value::None, &context.environment.watch, &fraction)
            })
        },
    },
    Builtin {
        name: "uniform",
        parameters: &[&LOW, &HIGH],
        help: "A random number between `low` and `high`.",
        example: "uniform(0, 10)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            let (low, high) = (arguments.get(&LOW)?, arguments.get(&HIGH)?);
            if low > high {
                return Err(Fault::new("`low` is above `high`"));
            }
            Ok(Number::float(low + (high - low) * context.stream.uniform())?.into())
        },
    },
    Builtin {
        name: "normal",
        parameters: &[&MEAN, &DEVIATION],
        help: "A normally distributed random number.",
        example: "normal(100, 15)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            let (mean, deviation) = (arguments.get(&MEAN)?, arguments.get(&DEVIATION)?);
            Ok(Number::float(mean + deviation * context.stream.normal())?.into())
        },
    },
];

/// Applies `function` to the argument `x`, or to every number in its nested
/// lists.
fn map_numbers(
    arguments: &Arguments,
    context: &Context,
    function: &dyn Fn(&Number) -> Result<Number, NumberError>,
) -> Fallible<Value> {
    arguments.map(&X, |x| {
        operators::each(x, &context.environment.watch, &|number| {
            Ok(function(number)?)
        })
    })
}

/// Does as [`map_numbers`] for a function on floats.
fn map_floats(
    arguments: &Arguments,
    context: &Context,
    function: fn(f64) -> f64,
) -> Fallible<Value> {
    map_numbers(arguments, context, &|x| Number::float(function(x.to_f64())))
}

fn clamp(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let watch = &context.environment.watch;
    let (low, high) = (arguments.get(&LOWER_BOUND)?, arguments.get(&UPPER_BOUND)?);
    let is_past = |x: &Value, bound: &Value, side| {
        let x = x.as_number()?;
        Fallible::Ok(!bound.is_none() && x.compare(bound.as_number()?) == side)
    };
    // This first pass only checks that no lower bound is above its upper bound.
    operators::pairwise(low, high, watch, &|low, high| match !low.is_none()
        && is_past(low, high, Ordering::Greater)?
    {
        true => Err(Fault::new("`low` is above `high`")),
        false => Ok(Value::None),
    })?;
    let bounded = |x: &Value, bounds, side| {
        operators::pairwise(x, bounds, watch, &|x, bound| {
            Ok(if is_past(x, bound, side)? { bound } else { x }.clone())
        })
    };
    arguments.map(&X, |x| {
        bounded(&bounded(x, low, Ordering::Less)?, high, Ordering::Greater)
    })
}

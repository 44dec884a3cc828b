use super::bounded;
use crate::data::value::{Context, Fault, Outcome, Value, operators};
use crate::language::interpreter::{Arguments, Builtin, Parameter};
use crate::theory::number::{Number, NumberError, Rounding};

const X: &[Parameter] = &[Parameter::required("x")];

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "abs",
        parameters: X,
        help: "The size of a number, or of each in a list.",
        example: "abs([-1/2, 3])",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Ok(x.abs())),
    },
    Builtin {
        name: "sqrt",
        parameters: X,
        help: "The square root, as a float.",
        example: "sqrt(2)",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Number::float(x.to_f64().sqrt())),
    },
    Builtin {
        name: "exp",
        parameters: X,
        help: "e to the power x, as a float.",
        example: "exp(1)",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Number::float(libm::exp(x.to_f64()))),
    },
    Builtin {
        name: "ln",
        parameters: X,
        help: "The natural logarithm, as a float.",
        example: "ln(10)",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Number::float(libm::log(x.to_f64()))),
    },
    Builtin {
        name: "floor",
        parameters: X,
        help: "The whole number at or below x, exact.",
        example: "floor(7/2)",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Ok(x.to_whole(Rounding::Down))),
    },
    Builtin {
        name: "ceil",
        parameters: X,
        help: "The whole number at or above x, exact.",
        example: "ceil(7/2)",
        fields: &[],
        body: |arguments, context| each(arguments, context, &|x| Ok(x.to_whole(Rounding::Up))),
    },
    Builtin {
        name: "round",
        parameters: &[
            Parameter::required("x"),
            Parameter::optional("places", "Decimal places to keep; 0 by default."),
        ],
        help: "The nearest whole number or short decimal, exact. Halves go away from zero.",
        example: "round(2/3, 2)",
        fields: &[],
        body: |arguments, context| match arguments.option("places", |places| places.as_whole(i64::MIN))? {
            Some(places) => each(arguments, context, &|x| x.to_places(places)),
            None => each(arguments, context, &|x| Ok(x.to_whole(Rounding::Nearest))),
        },
    },
    Builtin {
        name: "as_fraction",
        parameters: X,
        help: "An exact number as a text such as `\"7/2\"`. A float is taken as the decimal it shows.",
        example: "as_fraction(0.375)",
        fields: &[],
        body: |arguments, context| {
            let fraction = |x: &Value, _: &Value| Ok(x.as_number()?.fraction().as_str().into());
            arguments.at(0, |x| operators::pairwise(x, &Value::None, &context.host.watch, &fraction))
        },
    },
    Builtin {
        name: "uniform",
        parameters: &[
            Parameter::optional("low", "0 by default."),
            Parameter::optional("high", "1 by default."),
        ],
        help: "A random number between `low` and `high`.",
        example: "uniform(0, 10)",
        fields: &[],
        body: |arguments, context| {
            let end = |name| bounded(arguments, name, "a number", |_| true);
            let (low, high) = (end("low")?.unwrap_or(0.0), end("high")?.unwrap_or(1.0));
            if low > high {
                return Err(Fault::new("`low` is above `high`"));
            }
            Ok(Number::float(low + (high - low) * context.stream.uniform())?.into())
        },
    },
    Builtin {
        name: "normal",
        parameters: &[
            Parameter::optional("mean", "0 by default."),
            Parameter::optional("sd", "The standard deviation; 1 by default."),
        ],
        help: "A normally distributed random number.",
        example: "normal(100, 15)",
        fields: &[],
        body: |arguments, context| {
            let mean = bounded(arguments, "mean", "a number", |_| true)?.unwrap_or(0.0);
            let deviation = bounded(arguments, "sd", "a number from 0 up", |sd| sd >= 0.0)?.unwrap_or(1.0);
            Ok(Number::float(mean + deviation * context.stream.normal())?.into())
        },
    },
];

fn each(
    arguments: &Arguments,
    context: &Context,
    change: &dyn Fn(&Number) -> Result<Number, NumberError>,
) -> Outcome<Value> {
    arguments.at(0, |x| operators::each(x, &context.host.watch, &|number| Ok(change(number)?)))
}

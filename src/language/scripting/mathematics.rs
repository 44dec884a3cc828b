//! Replaces Rhai's elementary functions with those of `libm`, which stk uses.
//! Rhai's own call the system's library, so their results differ between
//! machines.

use rhai::Engine;

type Unary = fn(f64) -> f64;

const UNARY: [(&str, Unary); 15] = [
    ("exp", libm::exp),
    ("ln", libm::log),
    ("log", libm::log10),
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", libm::atanh),
];

pub fn register(engine: &mut Engine) {
    for (name, function) in UNARY {
        engine.register_fn(name, function);
    }
    engine
        .register_fn("log", |x: f64, base: f64| libm::log(x) / libm::log(base))
        .register_fn("atan", libm::atan2)
        .register_fn("hypot", libm::hypot);
}

/// Replaces `**` and `**=` on floats. Rhai's *fast operators* never look for a
/// replacement, so they are turned off, which slows every operator.
pub fn register_powers(engine: &mut Engine) {
    engine
        .set_fast_operators(false)
        .register_fn("**", libm::pow)
        .register_fn("**", |x: f64, y: i64| libm::pow(x, y as f64))
        .register_fn("**", |x: i64, y: f64| libm::pow(x as f64, y))
        .register_fn("**=", |x: &mut f64, y: f64| *x = libm::pow(*x, y))
        .register_fn("**=", |x: &mut f64, y: i64| *x = libm::pow(*x, y as f64));
}

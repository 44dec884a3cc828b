//! Calls the functions of a plot, and finds where they fail or jump.
//!
//! The *rise* between two samples is the absolute difference of their values. A
//! steep rise is bisected, always keeping the steeper half. If the function is
//! continuous there the rise soon shrinks, and at a jump or a pole it does not.
//! For example, `floor(x)` rises by 1 across any interval around 2, however
//! short, so its line is broken there.

use std::sync::Arc;

use super::columns;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::words::with_separators;
use crate::data::value::{Call, Callable, Context, Emission, Fallible, Fault, FaultKind, Value};
use crate::theory::number::{Number, rounded};

/// A rise between neighbouring samples is searched for a jump only if it is
/// more than this share of the curve's range.
const STEEP_RISE_SHARE: f64 = 0.02;
/// A curve with more steep places than this is taken for noise, and is not
/// searched for jumps.
const MOST_JUMPS: usize = 40;
/// A steep place is bisected at most this many times.
const BISECTION_STEPS: usize = 16;
/// A curve whose range is at most this share of its greatest value is flat, and
/// is not searched for jumps.
const FLAT_RANGE_SHARE: f64 = 1e-9;
/// A steep place is continuous if bisection shrinks its rise by more than this
/// factor.
const CONTINUOUS_SHRINKAGE: f64 = 3.0;
/// The significant digits of an argument that a message quotes.
const ARGUMENT_DIGITS: usize = 6;

pub type PlottedFunction<'a> = &'a Arc<dyn Callable>;

/// The numbers that the functions give at one place, by name.
#[derive(Clone)]
pub struct Sample {
    /// The arguments: x, and y too for a heat map.
    pub at: Vec<f64>,
    pub values: Vec<(Arc<str>, Value)>,
}

impl Sample {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values
            .iter()
            .find(|(it, _)| **it == *name)
            .map(|(_, value)| value)
    }

    fn height(&self, name: &str) -> Option<f64> {
        Some(self.get(name)?.as_number_or_truth().ok()?.to_f64())
    }
}

/// Calls the functions, and keeps count of their failures.
pub struct Sampler<'a> {
    functions: &'a [PlottedFunction<'a>],
    span: Span,
    context: &'a mut Context,
    /// Whether any call has returned a solution or a run.
    pub has_solutions: bool,
    calls: usize,
    failures: usize,
    first_failure: Option<(Vec<f64>, Fault)>,
}

impl<'a> Sampler<'a> {
    pub fn new(functions: &'a [PlottedFunction<'a>], span: Span, context: &'a mut Context) -> Self {
        Self {
            functions,
            span,
            context,
            has_solutions: false,
            calls: 0,
            failures: 0,
            first_failure: None,
        }
    }

    /// Calls every function with the arguments `at`. A function that fails with
    /// an ordinary error, as `1 / x` does at 0, leaves a gap.
    pub fn sample(&mut self, at: Vec<f64>) -> Fallible<Sample> {
        let mut values = Vec::new();
        for (position, function) in self.functions.iter().enumerate() {
            self.context.check()?;
            self.calls += 1;
            let positional = at.iter().map(|&at| Number::Float(at).into()).collect();
            let call = Call {
                positional,
                named: Vec::new(),
                span: self.span,
            };
            let name = match (function.name(), self.functions.len()) {
                (Some(name), _) => name.to_owned(),
                (None, 1) => "value".into(),
                (None, _) => format!("function {}", position + 1),
            };
            match function.call(call, self.context) {
                Ok(result) => {
                    self.has_solutions |= matches!(result, Value::Solution(_) | Value::Run(_));
                    add_named_values(
                        &mut values,
                        &name,
                        &result,
                        self.functions.len() > 1,
                        self.context,
                    )?;
                }
                Err(fault) if fault.kind() != FaultKind::Error => return Err(fault),
                Err(fault) => {
                    self.failures += 1;
                    self.first_failure.get_or_insert((at.clone(), fault));
                }
            }
        }
        Ok(Sample { at, values })
    }

    /// Warns if some calls have failed, and returns the first error if all
    /// have.
    pub fn report_failures(&mut self) -> Fallible<()> {
        let Some((at, fault)) = self.first_failure.take() else {
            return Ok(());
        };
        let at: Vec<String> = at.iter().map(|&at| rounded(at, ARGUMENT_DIGITS)).collect();
        if self.failures == self.calls {
            return Err(fault.note(
                format!("when `plot` called it with {}", at.join(" and ")),
                None,
            ));
        }
        let message = format!(
            "the plot has gaps, since the function failed at {} of {} points, first at {}: {}",
            with_separators(self.failures as u64),
            with_separators(self.calls as u64),
            at.join(" and "),
            fault.diagnostic().message
        );
        let warning = Diagnostic::new(message, fault.diagnostic().span.unwrap_or(self.span));
        self.context.emit(Emission::Warning(
            warning.hint("narrow the range, or give `none` there"),
        ))
    }

    /// Returns the samples with a gap added at each jump or pole of the curves
    /// in `names`. A line across one would show values that the function never
    /// takes.
    pub fn broken_at_jumps(
        &mut self,
        samples: Vec<Sample>,
        names: &[Arc<str>],
    ) -> Fallible<Vec<Sample>> {
        let mut added = Vec::new();
        for name in names {
            let heights = || samples.iter().filter_map(|sample| sample.height(name));
            let (low, high) = (
                heights().fold(f64::INFINITY, f64::min),
                heights().fold(f64::NEG_INFINITY, f64::max),
            );
            let steep: Vec<&[Sample; 2]> = (samples.array_windows())
                .filter(|[a, b]| {
                    rise(a, b, name) > STEEP_RISE_SHARE * (high - low)
                        && high - low > FLAT_RANGE_SHARE * high.abs()
                })
                .collect();
            for &pair in steep.iter().filter(|_| steep.len() <= MOST_JUMPS) {
                let Some([before, after]) = self.jump_between(pair.clone(), name)? else {
                    continue;
                };
                // The gap is a sample with no value for any curve that jumps
                // here, so it breaks all their lines.
                let mut gap = before.clone();
                gap.at[0] = before.at[0].midpoint(after.at[0]);
                gap.values.retain(|(it, _)| {
                    rise(&before, &after, it) <= STEEP_RISE_SHARE * rise(&pair[0], &pair[1], it)
                });
                // The samples on either side are kept only if they are near the
                // curve's range. Beside a pole, their values would dwarf the
                // rest.
                let (slack, sides) = (STEEP_RISE_SHARE * (high - low), [before, after]);
                let is_in_range = |side: &Sample| {
                    side.height(name)
                        .is_some_and(|y| (low - slack..=high + slack).contains(&y))
                };
                let [before, after] = sides.map(|side| Some(side).filter(is_in_range));
                added.extend(before.into_iter().chain([gap]).chain(after));
            }
        }
        // The added samples can go last, since the plot sorts its points by x.
        Ok(samples.into_iter().chain(added).collect())
    }

    /// Bisects towards the steepest place between two samples. It returns the
    /// samples on either side of a jump, or `None` if the rise shrinks.
    fn jump_between(
        &mut self,
        [mut left, mut right]: [Sample; 2],
        name: &str,
    ) -> Fallible<Option<[Sample; 2]>> {
        let first_rise = rise(&left, &right, name);
        for _ in 0..BISECTION_STEPS {
            let middle = self.sample(vec![left.at[0].midpoint(right.at[0])])?;
            if middle.height(name).is_none() {
                break;
            } else if rise(&left, &middle, name) > rise(&middle, &right, name) {
                right = middle;
            } else {
                left = middle;
            }
            if rise(&left, &right, name) < first_rise / CONTINUOUS_SHRINKAGE {
                return Ok(None);
            }
        }
        Ok(Some([left, right]))
    }
}

/// Returns the absolute difference between two samples' values of `name`, or 0
/// if either has none.
fn rise(a: &Sample, b: &Sample, name: &str) -> f64 {
    a.height(name)
        .zip(b.height(name))
        .map_or(0.0, |(a, b)| (a - b).abs())
}

/// Adds a function's result to `values`, under a name for each series. A
/// record, a solution or a run gives a series for each field that is a number,
/// and a list gives one for each item.
fn add_named_values(
    values: &mut Vec<(Arc<str>, Value)>,
    name: &str,
    result: &Value,
    is_one_of_many: bool,
    context: &Context,
) -> Fallible<()> {
    let fields: Vec<(String, Value)> = match result {
        Value::List(list) => (list.iter().enumerate())
            .map(|(at, item)| (format!("{name}[{at}]"), item.clone()))
            .collect(),
        Value::Record(_) | Value::Solution(_) | Value::Run(_) => {
            let fields = result
                .fields(&context.environment.watch)?
                .into_iter()
                .filter(|(_, value)| columns::is_number(value));
            let prefix = if is_one_of_many {
                format!("{name}: ")
            } else {
                String::new()
            };
            fields
                .map(|(field, value)| (format!("{prefix}{field}"), value))
                .collect()
        }
        _ => vec![(name.to_owned(), result.clone().stored())],
    };
    values.extend(fields.into_iter().map(|(name, value)| (name.into(), value)));
    Ok(())
}

//! Running summaries of one measure, which take cases one at a time and can be
//! merged. Only a median and a list grow with the number of trials.
//!
//! Means and variances use the shifted-data method. The cases 101, 103 and 105
//! are held as `first` = 101, `sum` = 0 + 2 + 4 and `squares` = 0 + 4 + 16.

use std::sync::Arc;

use crate::data::value::{Fallible, Fault, Value};
use crate::language::syntax::tree::MeasureSummary;
use crate::theory::number::{Number, Sorted};

/// The summary of one measure in one row. The row holds the number of cases.
pub enum Aggregate {
    /// The first case's value as it stands, in an experiment without `trials`.
    Single(Value),
    /// The sums of the differences from the first value, and of their squares.
    /// Taking differences keeps large values from cancelling in the variance.
    Mean {
        first: f64,
        sum: f64,
        squares: f64,
    },
    /// A `Mean` whose sums are reported as a standard deviation.
    Deviation(Box<Aggregate>),
    Median(Vec<Number>),
    /// Every case's value, for `as list`.
    Cases(Vec<Value>),
    Least(Number),
    Greatest(Number),
    Sum(Number),
    /// A summary for each item of a measure that is a list.
    Items(Vec<Aggregate>),
    /// A summary for each field of a record, for the built-in `sweep`.
    Fields(Vec<(Arc<str>, Aggregate)>),
}

fn amount(value: &Value) -> Fallible<Number> {
    value.as_number_or_truth().map_err(|_| {
        let hint = match value {
            Value::None => "leave such cases out with `where`",
            Value::Text(_) => "count texts with `group` instead of `measure`",
            _ => "measure one of its fields, such as `.leader_utility`",
        };
        value
            .mismatch("a number to summarise over the trials")
            .hint(hint)
    })
}

fn changed_shape() -> Fault {
    Fault::new("this measure has a different length or different fields from one trial to the next")
}

impl Aggregate {
    /// Starts a summary from the first case's value.
    pub fn new(value: &Value, summary: MeasureSummary) -> Fallible<Self> {
        Ok(match (value, summary) {
            (_, MeasureSummary::List) => Self::Cases(vec![value.clone()]),
            (Value::List(list), _) => Self::Items(
                list.iter()
                    .map(|item| Self::new(item, summary))
                    .collect::<Fallible<_>>()?,
            ),
            (_, MeasureSummary::Mean) => Self::Mean {
                first: amount(value)?.to_f64(),
                sum: 0.0,
                squares: 0.0,
            },
            (_, MeasureSummary::Std) => {
                Self::Deviation(Box::new(Self::new(value, MeasureSummary::Mean)?))
            }
            (_, MeasureSummary::Median) => Self::Median(vec![amount(value)?]),
            (_, MeasureSummary::Min) => Self::Least(amount(value)?),
            (_, MeasureSummary::Max) => Self::Greatest(amount(value)?),
            (_, MeasureSummary::Sum) => Self::Sum(amount(value)?),
        })
    }

    /// Starts a mean for each field of a record. Any other value gets one mean,
    /// whose column is called `value`.
    pub fn of_fields(value: &Value) -> Fallible<Self> {
        let Value::Record(record) = value else {
            return Self::new(value, MeasureSummary::Mean);
        };
        let fields = record
            .fields()
            .iter()
            .map(|(name, value)| Ok((name.clone(), Self::new(value, MeasureSummary::Mean)?)));
        Ok(Self::Fields(fields.collect::<Fallible<_>>()?))
    }

    #[inline]
    pub fn add(&mut self, value: &Value) -> Fallible<()> {
        match (self, value) {
            (
                Self::Mean {
                    first,
                    sum,
                    squares,
                },
                _,
            ) => {
                let difference = if let Value::Number(Number::Float(float)) = value {
                    *float
                } else {
                    amount(value)?.to_f64()
                } - *first;
                *sum += difference;
                *squares += difference * difference;
                Ok(())
            }
            (Self::Deviation(sums), _) => sums.add(value),
            (Self::Median(numbers), _) => amount(value).map(|number| numbers.push(number)),
            (Self::Cases(cases), _) => {
                cases.push(value.clone());
                Ok(())
            }
            (Self::Items(items), Value::List(list)) if items.len() == list.len() => items
                .iter_mut()
                .zip(list.iter())
                .try_for_each(|(item, value)| item.add(value)),
            (Self::Fields(fields), Value::Record(record))
                if fields.len() == record.fields().len() =>
            {
                fields.iter_mut().try_for_each(|(name, field)| {
                    field.add(record.get(name).ok_or_else(changed_shape)?)
                })
            }
            (Self::Items(_) | Self::Fields(_), _) => Err(changed_shape()),
            // A sum, a minimum and a maximum take one case as a `Sum` to merge.
            (other, _) => other.merge(Self::Sum(amount(value)?), 1.0),
        }
    }

    /// Adds a summary of `count` later cases.
    pub fn merge(&mut self, later: Self, count: f64) -> Fallible<()> {
        match (self, later) {
            (Self::Single(_), _) => {}
            (
                Self::Mean {
                    first,
                    sum,
                    squares,
                },
                Self::Mean {
                    first: theirs,
                    sum: their_sum,
                    squares: their_squares,
                },
            ) => {
                // The later sums are taken about their own first value, so they
                // are shifted to ours.
                let shift = theirs - *first;
                *sum += their_sum + count * shift;
                *squares += their_squares + shift * (2.0 * their_sum + count * shift);
            }
            (Self::Deviation(ours), Self::Deviation(theirs)) => ours.merge(*theirs, count)?,
            (Self::Median(ours), Self::Median(theirs)) => ours.extend(theirs),
            (Self::Cases(ours), Self::Cases(theirs)) => ours.extend(theirs),
            (Self::Sum(total), Self::Sum(number)) => *total = total.plus(&number)?,
            (Self::Least(least), Self::Least(number) | Self::Sum(number)) if number < *least => {
                *least = number
            }
            (Self::Greatest(most), Self::Greatest(number) | Self::Sum(number))
                if number > *most =>
            {
                *most = number
            }
            (
                Self::Least(_) | Self::Greatest(_),
                Self::Least(_) | Self::Greatest(_) | Self::Sum(_),
            ) => {}
            (Self::Items(ours), Self::Items(theirs)) if ours.len() == theirs.len() => {
                ours.iter_mut()
                    .zip(theirs)
                    .try_for_each(|(ours, theirs)| ours.merge(theirs, count))?;
            }
            (Self::Fields(ours), Self::Fields(theirs))
                if ours.iter().map(|f| &f.0).eq(theirs.iter().map(|f| &f.0)) =>
            {
                ours.iter_mut()
                    .zip(theirs)
                    .try_for_each(|(ours, theirs)| ours.1.merge(theirs.1, count))?;
            }
            _ => return Err(changed_shape()),
        }
        Ok(())
    }

    pub fn field_names(&self) -> Vec<Arc<str>> {
        match self {
            Self::Fields(fields) => fields.iter().map(|(name, _)| name.clone()).collect(),
            _ => vec!["value".into()],
        }
    }

    /// Appends to `row` the summary of `count` cases, and its standard error if
    /// `with_error`.
    pub fn write(&self, count: f64, with_error: bool, row: &mut Vec<Value>) -> Fallible<()> {
        if let Self::Fields(fields) = self {
            return fields
                .iter()
                .try_for_each(|(_, field)| field.write(count, with_error, row));
        }
        row.push(self.value(count)?);
        if with_error {
            row.push(self.standard_error(count)?);
        }
        Ok(())
    }

    fn value(&self, count: f64) -> Fallible<Value> {
        Ok(match self {
            Self::Single(value) => value.clone(),
            Self::Mean {
                first, sum: 0.0, ..
            } => Number::float(*first)?.into(),
            // In this order of operations, a count of successes over the trials
            // rounds to its nearest float.
            Self::Mean { first, sum, .. } => Number::float((first * count + sum) / count)?.into(),
            Self::Deviation(sums) => {
                let deviation = sums
                    .variance(count)
                    .map(|variance| Number::float(variance.sqrt()));
                deviation.transpose()?.into()
            }
            Self::Median(numbers) => {
                let median = Sorted::new(numbers).map(|sorted| sorted.median());
                median.transpose()?.into()
            }
            Self::Cases(cases) => Value::list(cases.iter().cloned())?,
            Self::Least(number) | Self::Greatest(number) | Self::Sum(number) => {
                number.clone().into()
            }
            Self::Items(items) => Value::try_list(items.iter().map(|item| item.value(count)))?,
            Self::Fields(_) => Value::None,
        })
    }

    /// Returns the sample variance of a mean's cases, if there are two or more.
    /// It is infinite if the sums overflowed.
    fn variance(&self, count: f64) -> Option<f64> {
        match self {
            Self::Mean { sum, squares, .. } if count > 1.0 => {
                let variance = (squares - sum * sum / count) / (count - 1.0);
                Some(if variance.is_finite() {
                    variance.max(0.0)
                } else {
                    f64::INFINITY
                })
            }
            _ => None,
        }
    }

    /// Returns the standard error of a mean, or a list of them for `Items`. It
    /// is `none` if the variance is unknown or infinite.
    fn standard_error(&self, count: f64) -> Fallible<Value> {
        if let Self::Items(items) = self {
            return Value::try_list(items.iter().map(|item| item.standard_error(count)));
        }
        let variance = self.variance(count).filter(|variance| variance.is_finite());
        Ok(variance.map(|variance| (variance / count).sqrt()).into())
    }
}

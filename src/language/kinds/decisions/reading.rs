//! Reads an action that a script gives for a player with several decisions.

use super::decision::{DecisionRange, Decisions, NamedDecision};
use crate::base::words::{counted, suggestion};
use crate::data::value::{Fallible, Fault, Style, Value};

impl Decisions {
    /// Returns the value of each decision. The action may be a record of them
    /// by name, a flat list, or a list with an item for each name.
    pub fn read_values(&self, action: &Value) -> Fallible<Vec<Value>> {
        let (count, mut values) = (self.items().count(), Vec::new());
        match (action, &self.0[..]) {
            (Value::Record(record), decisions) => {
                for it in decisions {
                    let missing = || {
                        Fault::new(format!("this record has no `{}`", it.name)).hint(self.example())
                    };
                    values.push(record.get(&it.name).ok_or_else(missing)?.clone());
                }
            }
            (_, [only]) if only.length.is_none() || action.as_list().is_ok() => {
                values.push(action.clone())
            }
            (Value::List(items), decisions)
                if items.len() == decisions.len() && items.len() != count =>
            {
                values.extend(items.iter().cloned());
            }
            (Value::List(items), decisions) if items.len() == count => {
                let mut items = items.iter().cloned();
                for it in decisions {
                    values.push(it.value_of(items.by_ref().take(it.items()))?);
                }
            }
            (Value::List(items), _) => {
                let (given, wanted) = (counted(items.len(), "item"), counted(count, "decision"));
                return Err(
                    Fault::new(format!("this list has {given}, but there are {wanted}"))
                        .hint(self.example()),
                );
            }
            _ => {
                return Err(action
                    .mismatch("a list or a record of the decisions")
                    .hint(self.example()));
            }
        }
        for (decision, value) in self.0.iter().zip(&values) {
            for item in items_of(decision, value)? {
                if let DecisionRange::Interval(_) = decision.range {
                    item.as_number()
                        .map_err(|it| it.about(format!("`{}`", decision.name)))?;
                }
            }
        }
        Ok(values)
    }

    /// Returns the choice and the point that the leader's `values` come to.
    /// Each must be in its list, or within those of its ends that are
    /// constants.
    pub fn locate(&self, values: &[Value]) -> Fallible<(usize, Vec<f64>)> {
        let (mut choice, mut point) = (0, Vec::new());
        for (decision, value) in self.0.iter().zip(values) {
            for (item, value) in items_of(decision, value)?.iter().enumerate() {
                let fault = || {
                    Fault::new(format!(
                        "the leader cannot choose {} = {value}",
                        decision.item_name(item)
                    ))
                };
                match &decision.range {
                    DecisionRange::Listed(actions) => {
                        let position = actions.position(&value.as_label()?).ok_or_else(|| {
                            let names: Vec<String> =
                                actions.labels().map(|it| it.to_string()).collect();
                            fault().hint(suggestion(&value.words(Style::CELL), "choices", &names))
                        })?;
                        choice = choice * actions.len() + position;
                    }
                    DecisionRange::Interval(ends) => {
                        // The comparison is in floats, so that a solution's own
                        // action is within an end such as 1/3.
                        let number = value.as_number()?.to_f64();
                        match ends.each_ref().map(|end| end.as_ref().map(|it| &it[item])) {
                            [Some(low), _] if number < low.to_f64() => {
                                return Err(fault().hint(format!("its lower end is {low}")));
                            }
                            [_, Some(high)] if number > high.to_f64() => {
                                return Err(fault().hint(format!("its upper end is {high}")));
                            }
                            _ => point.push(number),
                        }
                    }
                }
            }
        }
        Ok((choice, point))
    }

    fn example(&self) -> String {
        let fields: Vec<String> = self.0.iter().map(|it| format!("{}: …", it.name)).collect();
        format!(
            "give a value for each decision, in a list or as `{{{}}}`",
            fields.join(", ")
        )
    }
}

/// Returns the items of a decision's value, which must be as many as it has.
fn items_of<'a>(decision: &NamedDecision, value: &'a Value) -> Fallible<&'a [Value]> {
    match (decision.length, value) {
        (None, _) => Ok(std::slice::from_ref(value)),
        (Some(length), Value::List(items)) if items.len() == length => Ok(items),
        (Some(length), _) => Err(value
            .mismatch(&format!("a list of {}", counted(length, "item")))
            .about(format!("`{}`", decision.name))),
    }
}

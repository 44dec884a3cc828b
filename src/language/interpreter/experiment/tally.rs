//! Collects an experiment's cases into the rows of its result.
//!
//! A row's *key* is its sweep values followed by its group values, and the
//! table is sorted by key. A *weight* is a rough measure of memory, as
//! `Value::weight` gives it.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::aggregate::Aggregate;
use crate::base::limits;
use crate::data::value::{AtSpan, Fallible, Fault, Record, Table, Value};
use crate::language::interpreter::node::ExperimentPlan;
use crate::language::syntax::tree::MeasureSummary;

/// One sweep's or group's value in a row's key. Coordinates are ordered by
/// position and then by value.
#[derive(Clone)]
pub struct Coordinate {
    /// The value's position in its sweep's list, so that rows keep the list's
    /// order. It is 0 for a group, and for a sweep that is matched by value.
    pub position: usize,
    pub value: Value,
}

impl Ord for Coordinate {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.position
            .cmp(&other.position)
            .then_with(|| self.value.total_cmp(&other.value))
    }
}

impl PartialOrd for Coordinate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Coordinate {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Coordinate {}

struct TallyRow {
    key: Arc<[Coordinate]>,
    /// The number of cases in the row.
    count: u64,
    /// The weight of the groups and measures of the row's first case.
    weight: usize,
    measures: Vec<Aggregate>,
}

/// The cases of an experiment so far, or of one piece of it.
#[derive(Default)]
pub struct Tally {
    rows: Vec<TallyRow>,
    /// The position in `rows` of the row with each key.
    positions: BTreeMap<Arc<[Coordinate]>, usize>,
    /// The position of the row that was used last.
    latest: usize,
    /// The sum of the rows' weights.
    weight: usize,
    /// The weight of the values that `as list` and `as median` keep for every
    /// case.
    kept_weight: usize,
    /// The first case that `find` accepted.
    pub found: Option<Record>,
}

impl Tally {
    /// Returns the row with this key, if there is one. A case mostly falls in
    /// the same row as the last or in the next one, so those two are tried
    /// before the search.
    #[inline]
    fn locate(&mut self, key: &[Coordinate]) -> Option<&mut TallyRow> {
        let guess = [self.latest, self.latest + 1]
            .into_iter()
            .find(|&n| self.rows.get(n).is_some_and(|row| *row.key == *key));
        self.latest = guess.or_else(|| self.positions.get(key).copied())?;
        self.rows.get_mut(self.latest)
    }

    fn insert(&mut self, row: TallyRow) -> Fallible<()> {
        limits::RESULT_ROWS.check(self.rows.len() + 1)?;
        self.weight += row.weight;
        limits::LIST_ITEMS.check(self.weight)?;
        self.latest = self.rows.len();
        self.positions.insert(row.key.clone(), self.latest);
        self.rows.push(row);
        Ok(())
    }

    fn add_kept_weight(&mut self, weight: usize) -> Fallible<()> {
        self.kept_weight += weight;
        limits::LIST_ITEMS.check(self.kept_weight).map_err(|limit| {
            Fault::new(limit).hint("`as list` and `as median` keep every case; run fewer trials")
        })
    }

    /// Adds a case to the row with this key. The measures' values are read from
    /// `locals`.
    #[inline]
    pub fn add_case(
        &mut self,
        plan: &ExperimentPlan,
        key: &[Coordinate],
        locals: &[Value],
    ) -> Fallible<()> {
        if plan.keeps_cases {
            let kept = plan
                .measures
                .iter()
                .filter(|measure| measure.summary.keeps_cases());
            self.add_kept_weight(kept.map(|measure| locals[measure.slot].weight()).sum())?;
        }
        if let Some(row) = self.locate(key) {
            row.count += 1;
            let mut measures = row.measures.iter_mut().zip(&plan.measures);
            return measures.try_for_each(|(aggregate, measure)| {
                aggregate.add(&locals[measure.slot]).at(measure.span)
            });
        }
        let measures = plan.measures.iter().map(|measure| {
            let value = &locals[measure.slot];
            match measure.name {
                None => Aggregate::of_fields(value),
                // Without trials a measure is its value as it stands. The
                // exceptions are a deviation and a list, which differ from the
                // value even for one case.
                Some(_)
                    if plan.has_trials
                        || matches!(
                            measure.summary,
                            MeasureSummary::Std | MeasureSummary::List
                        ) =>
                {
                    Aggregate::new(value, measure.summary)
                }
                Some(_) => Ok(Aggregate::Single(value.clone())),
            }
            .at(measure.span)
        });
        let weight = plan
            .groups
            .iter()
            .map(|group| group.slot)
            .chain(plan.measures.iter().map(|measure| measure.slot))
            .map(|slot| locals[slot].weight())
            .sum();
        self.insert(TallyRow {
            key: key.into(),
            count: 1,
            weight,
            measures: measures.collect::<Fallible<_>>()?,
        })
    }

    /// Adds the tally of the cases that came after these.
    pub fn merge(&mut self, later: Self) -> Fallible<()> {
        self.found = self.found.take().or(later.found);
        self.add_kept_weight(later.kept_weight)?;
        for theirs in later.rows {
            let Some(ours) = self.locate(&theirs.key) else {
                self.insert(theirs)?;
                continue;
            };
            ours.count += theirs.count;
            ours.measures
                .iter_mut()
                .zip(theirs.measures)
                .try_for_each(|(ours, later)| ours.merge(later, theirs.count as f64))?;
        }
        Ok(())
    }

    pub fn into_table(self, plan: &ExperimentPlan) -> Fallible<Table> {
        let rows: Vec<&TallyRow> = self
            .positions
            .values()
            .map(|&position| &self.rows[position])
            .collect();
        let fields = |row: &TallyRow| {
            row.measures
                .first()
                .map(Aggregate::field_names)
                .unwrap_or_default()
        };
        let first_fields = rows.first().map(|row| fields(row)).unwrap_or_default();
        let mut table = Table::new(plan.columns_with(&first_fields))?;
        let sweeps = plan.sweeps.len();
        for point in rows.chunk_by(|a, b| a.key[..sweeps] == b.key[..sweeps]) {
            let total: u64 = point.iter().map(|row| row.count).sum();
            for row in point {
                if plan.measures.iter().any(|measure| measure.name.is_none())
                    && fields(row) != first_fields
                {
                    return Err(Fault::new(
                        "the function gives different fields at different sweep values",
                    ));
                }
                let mut cells: Vec<Value> = row
                    .key
                    .iter()
                    .map(|coordinate| coordinate.value.clone())
                    .collect();
                cells.extend(
                    plan.has_share()
                        .then(|| (row.count as f64 / total as f64).into()),
                );
                for (aggregate, measure) in row.measures.iter().zip(&plan.measures) {
                    aggregate
                        .write(
                            row.count as f64,
                            plan.has_standard_errors(measure),
                            &mut cells,
                        )
                        .at(measure.span)?;
                }
                cells.extend(plan.has_trials.then(|| (row.count as usize).into()));
                table.push(cells)?;
            }
        }
        Ok(table)
    }
}

//! The rows of an experiment's result, as they build up.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::aggregate::Aggregate;
use crate::base::limits;
use crate::data::value::{Fallible, Fault, Place, Record, Table, Value};
use crate::language::interpreter::node::Plan;
use crate::language::syntax::tree::Summary;

/// A sweep's or a group's value. Sweeps keep the order of their lists; groups
/// have position 0.
#[derive(Clone)]
pub struct Coordinate {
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

struct Row {
    key: Arc<[Coordinate]>,
    count: u64,
    /// Roughly the memory that its measures hold.
    weight: usize,
    measures: Vec<Aggregate>,
}

#[derive(Default)]
pub struct Tally {
    rows: Vec<Row>,
    positions: BTreeMap<Arc<[Coordinate]>, usize>,
    latest: usize,
    weight: usize,
    /// The weight of the cases that are kept one by one.
    kept_weight: usize,
    pub found: Option<Record>,
}

impl Tally {
    /// Cases mostly stay in a row or move to the next, which spares the search.
    #[inline]
    fn locate(&mut self, key: &[Coordinate]) -> Option<&mut Row> {
        let guess = [self.latest, self.latest + 1]
            .into_iter()
            .find(|&n| self.rows.get(n).is_some_and(|row| *row.key == *key));
        self.latest = guess.or_else(|| self.positions.get(key).copied())?;
        self.rows.get_mut(self.latest)
    }

    fn insert(&mut self, row: Row) -> Fallible<()> {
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

    #[inline]
    pub fn add_case(&mut self, plan: &Plan, key: &[Coordinate], locals: &[Value]) -> Fallible<()> {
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
                // One case is not its own deviation, or its own list.
                Some(_)
                    if plan.has_trials
                        || matches!(measure.summary, Summary::Std | Summary::List) =>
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
        self.insert(Row {
            key: key.into(),
            count: 1,
            weight,
            measures: measures.collect::<Fallible<_>>()?,
        })
    }

    /// Takes in the cases that came after these.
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

    pub fn into_table(self, plan: &Plan) -> Fallible<Table> {
        let rows: Vec<&Row> = self
            .positions
            .values()
            .map(|&position| &self.rows[position])
            .collect();
        let fields = |row: &Row| {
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

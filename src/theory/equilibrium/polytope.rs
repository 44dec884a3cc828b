//! The vertices of {z ≥ 0, Mz ≤ 1}, by reverse search with lexicographic
//! integer pivoting.
//!
//! The simplex method with a fixed rule leads from every basis to the origin.
//! Walking that tree backwards visits each basis once, with no record of those
//! seen (Avis and Fukuda's method).

use std::cmp::Ordering;

use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::error::SolveError;
use crate::theory::lp::{Dictionary, Variables};
use crate::theory::number::IBig;

/// A basis of the polytope. Its variables are the coordinates, then the slacks.
#[derive(Clone)]
pub struct Vertex(Dictionary);

impl Vertex {
    /// The origin. Constraint i is `rows[i][1..] · z ≤ rows[i][0]`, all
    /// positive.
    pub fn origin(rows: Vec<Vec<IBig>>, dimension: usize) -> Self {
        // The objective is minus the sum of the coordinates, so the origin is
        // its optimum.
        let objective =
            std::iter::once(IBig::ZERO).chain(std::iter::repeat_n(IBig::ONE, dimension));
        let mut dictionary = Dictionary::new((0..dimension as u32).collect(), objective.collect());
        for (row, slack) in rows.into_iter().zip(dimension as u32..) {
            dictionary.push_row(slack, row);
        }
        Self(dictionary)
    }

    /// The variables that are zero here. They identify the vertex.
    pub fn zeros(&self) -> impl Iterator<Item = usize> + '_ {
        let Self(dictionary) = self;
        let degenerate = dictionary
            .rows()
            .filter(|&row| dictionary.row(row)[0].is_zero())
            .map(|row| dictionary.basic()[row]);
        dictionary
            .nonbasic()
            .iter()
            .copied()
            .chain(degenerate)
            .map(|variable| variable as usize)
    }

    /// The vertex, up to scale.
    pub fn coordinates(&self) -> Vec<IBig> {
        self.0.point(self.0.nonbasic().len())
    }

    pub fn basis(&self) -> &Variables {
        self.0.basic()
    }

    /// Pivots to a basis that was seen before.
    pub fn moved_to(&self, basis: &Variables, watch: &Watch) -> Result<Self, Stopped> {
        let mut here = self.0.clone();
        for column in self
            .0
            .columns()
            .filter(|&column| basis.contains(&self.0.variable_in(column)))
        {
            let can_leave = |&row: &usize| {
                !basis.contains(&here.basic()[row]) && !here.row(row)[column].is_zero()
            };
            if let Some(row) = here.rows().find(can_leave) {
                here = here.pivoted(row, column, watch)?;
            }
        }
        Ok(Self(here))
    }

    /// From the origin, visits every lexicographically feasible basis; a
    /// degenerate vertex has several.
    pub fn reverse_search(
        &self,
        task: &Task,
        watch: &Watch,
        mut visit: impl FnMut(&Self) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let mut path = vec![(self.clone(), self.0.columns())];
        while let Some((here, untried)) = path.last_mut() {
            task.advance(0)?;
            match untried.find_map(|column| Some((here.row_to_child(column)?, column))) {
                Some((row, column)) => {
                    task.advance(1)?;
                    let child = Self(here.0.pivoted(row, column, watch)?);
                    visit(&child)?;
                    path.push((child, self.0.columns()));
                }
                None => drop(path.pop()),
            }
        }
        Ok(())
    }

    /// The row that leaves when `column` enters, if the simplex rule (least
    /// index enters) leads from that neighbour back here.
    fn row_to_child(&self, column: usize) -> Option<usize> {
        let Self(dictionary) = self;
        let costs = dictionary.objective();
        if costs[column] <= IBig::ZERO {
            return None;
        }
        let blocking = dictionary
            .rows()
            .filter(|&row| dictionary.row(row)[column] > IBig::ZERO);
        let leaving = blocking.min_by(|&a, &b| self.compare_ratios(a, b, column))?;
        let row = dictionary.row(leaving);
        let is_earlier = |&other: &usize| {
            other != column && dictionary.variable_in(other) < dictionary.basic()[leaving]
        };
        let stays_out = |other: usize| &costs[other] * &row[column] >= &costs[column] * &row[other];
        dictionary
            .columns()
            .filter(is_earlier)
            .all(stays_out)
            .then_some(leaving)
    }

    /// The ratio test, with ties broken as if right-hand side i were raised by
    /// εⁱ.
    fn compare_ratios(&self, a: usize, b: usize, column: usize) -> Ordering {
        let (basic, nonbasic) = (self.0.basic(), self.0.nonbasic());
        let (first, second) = (self.0.row(a), self.0.row(b));
        let by_column = |other: usize| {
            (&first[other] * &second[column]).cmp(&(&second[other] * &first[column]))
        };
        let by_slack = |slack: u32| match nonbasic.iter().position(|&variable| variable == slack) {
            Some(position) => by_column(position + 1),
            None => (basic[a] == slack).cmp(&(basic[b] == slack)),
        };
        by_column(0).then_with(|| {
            let slacks = nonbasic.len() as u32..(nonbasic.len() + basic.len()) as u32;
            slacks
                .map(by_slack)
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        })
    }
}

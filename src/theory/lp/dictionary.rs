//! A simplex dictionary in integers, with fraction-free (Bareiss) pivots.
//!
//! Each row says `denominator × basic = row[0] − Σ row[n] × nonbasic[n − 1]`,
//! and the objective has the same form. The denominator is positive. Every
//! entry is a determinant of the first dictionary, so the division in a pivot
//! is exact and no greatest common divisor is ever needed.

use std::ops::Range;

use smallvec::SmallVec;

use crate::base::watch::{Stopped, Watch};
use crate::theory::number::IBig;

/// A list of variables by number. Slacks are numbered after the program's own
/// variables.
pub type Variables = SmallVec<u32, 16>;

#[derive(Clone)]
pub struct Dictionary {
    basic: Variables,
    nonbasic: Variables,
    /// The objective, then the row of each basic variable.
    entries: Vec<IBig>,
    denominator: IBig,
}

impl Dictionary {
    /// Returns a dictionary with no rows yet. `objective` has a constant, then
    /// an entry for each of `nonbasic`.
    pub fn new(nonbasic: Variables, objective: Vec<IBig>) -> Self {
        Self {
            basic: Variables::new(),
            nonbasic,
            entries: objective,
            denominator: IBig::ONE,
        }
    }

    /// Adds the row of a basic variable. `row` must already be scaled by the
    /// denominator.
    pub fn push_row(&mut self, basic: u32, row: impl IntoIterator<Item = IBig>) {
        self.basic.push(basic);
        self.entries.extend(row);
    }

    /// Replaces the objective by one that is 0 at this basis, and loses an
    /// entry of `costs` for each unit of a nonbasic variable.
    pub fn set_objective(&mut self, costs: Vec<IBig>) {
        let scaled = costs.into_iter().map(|cost| cost * &self.denominator);
        for (entry, cost) in self
            .entries
            .iter_mut()
            .zip([IBig::ZERO].into_iter().chain(scaled))
        {
            *entry = cost;
        }
    }

    /// Returns a copy with only the rows and columns of the variables that
    /// `has_row` and `has_column` accept.
    pub fn restricted(
        &self,
        has_row: impl Fn(u32) -> bool,
        has_column: impl Fn(u32) -> bool,
    ) -> Self {
        let columns: Vec<usize> = (self.columns())
            .filter(|&column| has_column(self.variable_in(column)))
            .collect();
        let cut = |line: &[IBig]| -> Vec<IBig> {
            [0].iter()
                .chain(&columns)
                .map(|&column| line[column].clone())
                .collect()
        };
        let nonbasic = columns.iter().map(|&column| self.variable_in(column));
        let mut smaller = Self::new(nonbasic.collect(), cut(self.objective()));
        smaller.denominator = self.denominator.clone();
        for row in self.rows().filter(|&row| has_row(self.basic[row])) {
            smaller.push_row(self.basic[row], cut(self.row(row)));
        }
        smaller
    }

    pub fn basic(&self) -> &Variables {
        &self.basic
    }

    pub fn nonbasic(&self) -> &Variables {
        &self.nonbasic
    }

    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }

    pub fn rows(&self) -> Range<usize> {
        0..self.basic.len()
    }

    /// The columns of the nonbasic variables. Column 0 holds the constants.
    pub fn columns(&self) -> Range<usize> {
        1..self.width()
    }

    pub fn variable_in(&self, column: usize) -> u32 {
        self.nonbasic[column - 1]
    }

    fn width(&self) -> usize {
        self.nonbasic.len() + 1
    }

    #[inline]
    pub fn objective(&self) -> &[IBig] {
        &self.entries[..self.width()]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[IBig] {
        &self.entries[(row + 1) * self.width()..][..self.width()]
    }

    /// The values of the first `count` variables, times the denominator.
    pub fn point(&self, count: usize) -> Vec<IBig> {
        let mut point = vec![IBig::ZERO; count];
        for row in self.rows() {
            if let Some(value) = point.get_mut(self.basic[row] as usize) {
                *value = self.row(row)[0].clone();
            }
        }
        point
    }

    /// The dictionary after the variable of `column` takes the place of that of
    /// `row`. Their entry must not be 0.
    pub fn pivoted(&self, row: usize, column: usize, watch: &Watch) -> Result<Self, Stopped> {
        // Negating the pivot's equation keeps the new denominator positive.
        let is_negated = self.row(row)[column] < IBig::ZERO;
        let negated: Vec<IBig>;
        let pivot_row = if is_negated {
            negated = self.row(row).iter().map(|entry| -entry).collect();
            &negated
        } else {
            self.row(row)
        };
        let signed = |entry: IBig| if is_negated { -entry } else { entry };
        let pivot = &pivot_row[column];

        let mut entries = Vec::with_capacity(self.entries.len());
        for (position, old) in self.entries.chunks(self.width()).enumerate() {
            watch.check()?;
            let is_pivot_row = position == row + 1;
            entries.extend((0..old.len()).map(|at| match (is_pivot_row, at == column) {
                (true, true) => signed(self.denominator.clone()),
                (true, false) => pivot_row[at].clone(),
                (false, true) => signed(-&old[at]),
                (false, false) => {
                    (&old[at] * pivot - &old[column] * &pivot_row[at]) / &self.denominator
                }
            }));
        }
        let (mut basic, mut nonbasic) = (self.basic.clone(), self.nonbasic.clone());
        std::mem::swap(&mut basic[row], &mut nonbasic[column - 1]);
        Ok(Self {
            basic,
            nonbasic,
            entries,
            denominator: pivot.clone(),
        })
    }
}

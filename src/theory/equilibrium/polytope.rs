//! The vertices of {z ≥ 0, Mz ≤ 1}, by reverse search with lexicographic integer pivoting.
//!
//! The simplex method with a fixed rule leads from every basis to the origin. Walking that tree
//! backwards visits each basis once, with no record of those seen (Avis and Fukuda's method).

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::base::watch::Task;
use crate::theory::error::SolveError;
use crate::theory::number::IBig;

/// Positions of variables: the coordinates, then the slacks.
pub type Variables = SmallVec<[u32; 16]>;

/// `denominator × basic = row[0] − Σ row[n] × nonbasic[n − 1]`, with a positive denominator.
#[derive(Clone)]
pub struct Dictionary {
    basic: Variables,
    nonbasic: Variables,
    /// Row by row, and last the objective: minus the sum of the coordinates.
    entries: Vec<IBig>,
    denominator: IBig,
}

impl Dictionary {
    /// The origin. Constraint i is `rows[i][1..] · z ≤ rows[i][0]`, all positive.
    pub fn origin(rows: Vec<Vec<IBig>>, dimension: usize) -> Self {
        let objective = std::iter::once(IBig::ZERO).chain(std::iter::repeat_n(IBig::ONE, dimension));
        Self {
            basic: (dimension as u32..(dimension + rows.len()) as u32).collect(),
            nonbasic: (0..dimension as u32).collect(),
            entries: rows.into_iter().flatten().chain(objective).collect(),
            denominator: IBig::ONE,
        }
    }

    fn width(&self) -> usize {
        self.nonbasic.len() + 1
    }

    fn at(&self, row: usize, column: usize) -> &IBig {
        &self.entries[row * self.width() + column]
    }

    /// The variables that are zero here. They identify the vertex.
    pub fn zeros(&self) -> impl Iterator<Item = usize> + '_ {
        let degenerate =
            (0..self.basic.len()).filter(|&row| self.at(row, 0).is_zero()).map(|row| self.basic[row]);
        self.nonbasic.iter().copied().chain(degenerate).map(|variable| variable as usize)
    }

    /// The vertex, up to scale.
    pub fn coordinates(&self) -> Vec<IBig> {
        let mut coordinates = vec![IBig::ZERO; self.nonbasic.len()];
        for (row, &variable) in self.basic.iter().enumerate() {
            if let Some(coordinate) = coordinates.get_mut(variable as usize) {
                *coordinate = self.at(row, 0).clone();
            }
        }
        coordinates
    }

    pub fn basis(&self) -> &Variables {
        &self.basic
    }

    /// Pivots to a basis that was seen before.
    pub fn moved_to(&self, basis: &Variables) -> Self {
        let mut here = self.clone();
        for column in 1..self.width() {
            if basis.contains(&here.nonbasic[column - 1]) {
                let can_leave =
                    |&row: &usize| !basis.contains(&here.basic[row]) && !here.at(row, column).is_zero();
                if let Some(row) = (0..here.basic.len()).find(can_leave) {
                    here = here.pivoted(row, column);
                }
            }
        }
        if here.denominator < IBig::ZERO {
            here.entries
                .iter_mut()
                .chain([&mut here.denominator])
                .for_each(|entry| *entry = -std::mem::take(entry));
        }
        here
    }

    /// Visits every lexicographically feasible basis; a degenerate vertex has several.
    pub fn search(
        &self,
        task: &Task,
        mut visit: impl FnMut(&Self) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let mut path = vec![(self.clone(), 1..self.width())];
        while let Some((here, untried)) = path.last_mut() {
            task.advance(0)?;
            match untried.find_map(|column| here.child(column)) {
                Some(child) => {
                    task.advance(1)?;
                    visit(&child)?;
                    path.push((child, 1..self.width()));
                }
                None => drop(path.pop()),
            }
        }
        Ok(())
    }

    /// The neighbour along `column`, if the simplex rule (least index enters) leads from it back here.
    fn child(&self, column: usize) -> Option<Self> {
        let objective = self.basic.len();
        let cost = self.at(objective, column);
        if *cost <= IBig::ZERO {
            return None;
        }
        let blocking = (0..self.basic.len()).filter(|&row| *self.at(row, column) > IBig::ZERO);
        let row = blocking.min_by(|&a, &b| self.compare_ratios(a, b, column))?;
        let pivot = self.at(row, column);
        let mut earlier =
            (1..self.width()).filter(|&other| other != column && self.nonbasic[other - 1] < self.basic[row]);
        earlier
            .all(|other| {
                compare_products(self.at(objective, other), pivot, cost, self.at(row, other)).is_ge()
            })
            .then(|| self.pivoted(row, column))
    }

    /// The ratio test, with ties broken as if right-hand side i were raised by εⁱ.
    fn compare_ratios(&self, a: usize, b: usize, column: usize) -> Ordering {
        let by = |other| {
            compare_products(self.at(a, other), self.at(b, column), self.at(b, other), self.at(a, column))
        };
        by(0).then_with(|| {
            let slacks = self.nonbasic.len() as u32..(self.nonbasic.len() + self.basic.len()) as u32;
            let mut orders =
                slacks.map(|slack| match self.nonbasic.iter().position(|&variable| variable == slack) {
                    Some(position) => by(position + 1),
                    None => (self.basic[a] == slack).cmp(&(self.basic[b] == slack)),
                });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }

    fn pivoted(&self, row: usize, column: usize) -> Self {
        let pivot = self.at(row, column);
        let mut entries = Vec::with_capacity(self.entries.len());
        for i in 0..=self.basic.len() {
            entries.extend((0..self.width()).map(|j| match (i == row, j == column) {
                (true, true) => self.denominator.clone(),
                (true, false) => self.at(i, j).clone(),
                (false, true) => -self.at(i, j),
                (false, false) => {
                    (self.at(i, j) * pivot - self.at(i, column) * self.at(row, j)) / &self.denominator
                }
            }));
        }
        let (mut basic, mut nonbasic) = (self.basic.clone(), self.nonbasic.clone());
        std::mem::swap(&mut basic[row], &mut nonbasic[column - 1]);
        Self { basic, nonbasic, entries, denominator: pivot.clone() }
    }
}

/// Compares a × b with c × d.
fn compare_products(a: &IBig, b: &IBig, c: &IBig, d: &IBig) -> Ordering {
    (a * b).cmp(&(c * d))
}

//! The inverse of a basis, in product form (Dantzig and Orchard-Hays, 1954).
//!
//! The inverse is a product of *etas*. Each is the identity matrix but for one
//! column, and stands for one pivot. With no etas the basis is the identity,
//! which is the basis of the rows' own entries.

/// An eta drops the numbers that are smaller than this share of its pivot,
/// since they are rounding error and would only fill it in.
const DROPPED_SHARE: f64 = 1e-15;

#[derive(Debug, Clone, Copy)]
struct Eta {
    row: usize,
    pivot: f64,
    /// The position in `terms` at which this eta's other numbers end.
    end: usize,
}

#[derive(Debug, Clone, Default)]
pub struct ProductForm {
    etas: Vec<Eta>,
    /// Every eta's numbers apart from its pivot, each with its row.
    terms: Vec<(u32, f64)>,
}

impl ProductForm {
    pub fn clear(&mut self) {
        self.etas.clear();
        self.terms.clear();
    }

    /// Replaces the basis's column in `row`. `solved` is the new column after
    /// [`Self::solve`].
    pub fn pivot(&mut self, row: usize, solved: &[f64]) {
        let pivot = solved[row];
        let least = DROPPED_SHARE * pivot.abs().min(1.0);
        for (other, &value) in solved.iter().enumerate() {
            if value.abs() > least && other != row {
                self.terms.push((other as u32, value));
            }
        }
        let end = self.terms.len();
        self.etas.push(Eta { row, pivot, end });
    }

    /// Multiplies a column by the inverse. This is the simplex method's FTRAN.
    pub fn solve(&self, column: &mut [f64]) {
        let mut start = 0;
        for eta in &self.etas {
            if column[eta.row] != 0.0 {
                let amount = column[eta.row] / eta.pivot;
                column[eta.row] = amount;
                for &(row, value) in &self.terms[start..eta.end] {
                    column[row as usize] -= amount * value;
                }
            }
            start = eta.end;
        }
    }

    /// Multiplies a row by the inverse. This is the simplex method's BTRAN.
    pub fn solve_transposed(&self, row: &mut [f64]) {
        for (position, eta) in self.etas.iter().enumerate().rev() {
            let start = position.checked_sub(1).map_or(0, |it| self.etas[it].end);
            let mut total = row[eta.row];
            for &(other, value) in &self.terms[start..eta.end] {
                total -= value * row[other as usize];
            }
            row[eta.row] = total / eta.pivot;
        }
    }
}

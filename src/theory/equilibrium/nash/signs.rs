//! The pivoting rules, written once for exact and for float dictionaries.
//!
//! All that the rules ask of a dictionary is the sign of an entry, or of a
//! 2 × 2 determinant. A *line* is the objective or a row: line 0 is the
//! objective, and line r + 1 is row r. Column 0 holds the constants, and column
//! c + 1 belongs to the nonbasic variable at position c.

use std::cmp::Ordering;

use crate::theory::lp::Dictionary;
use crate::theory::number::IBig;

/// The error of a float dictionary whose error bound leaves a sign open.
pub struct SignInDoubt;

/// A dictionary that can tell the signs of its entries, and so choose pivots.
pub trait Signs {
    fn basic(&self) -> &[u32];
    fn nonbasic(&self) -> &[u32];
    fn sign(&self, line: usize, column: usize) -> Result<Ordering, SignInDoubt>;
    /// Returns the sign of the 2 × 2 determinant at these lines and columns.
    fn minor(&self, lines: [usize; 2], columns: [usize; 2]) -> Result<Ordering, SignInDoubt>;

    /// Calls `take` with each variable that is zero at this basis. Those
    /// variables identify the vertex.
    #[inline]
    fn zeros(&self, mut take: impl FnMut(u32)) -> Result<(), SignInDoubt> {
        self.nonbasic().iter().copied().for_each(&mut take);
        for (row, &variable) in self.basic().iter().enumerate() {
            if self.sign(row + 1, 0)?.is_eq() {
                take(variable);
            }
        }
        Ok(())
    }

    /// Returns the row that leaves when `column` enters, by the ratio test, or
    /// `None` if no row limits it. Ties are broken by the lexicographic rule,
    /// as if the variable `perturbed[i]` were raised by εⁱ.
    #[inline]
    fn leaving(&self, column: usize, perturbed: &[u32]) -> Result<Option<usize>, SignInDoubt> {
        let mut first = None;
        for row in 0..self.basic().len() {
            if self.sign(row + 1, column)?.is_gt() {
                let Some(other) = first else {
                    first = Some(row);
                    continue;
                };
                let order = match self.minor([row + 1, other + 1], [0, column])? {
                    Ordering::Equal => self.break_tie([row, other], column, perturbed)?,
                    order => order,
                };
                first = Some(if order.is_lt() { row } else { other });
            }
        }
        Ok(first)
    }

    /// Orders two rows whose ratios are equal, by their coefficients of each
    /// perturbed variable in turn.
    fn break_tie(
        &self,
        rows: [usize; 2],
        column: usize,
        perturbed: &[u32],
    ) -> Result<Ordering, SignInDoubt> {
        for variable in perturbed {
            let order = match self.nonbasic().iter().position(|each| each == variable) {
                Some(position) if position + 1 == column => Ordering::Equal,
                Some(position) => self.minor(rows.map(|row| row + 1), [position + 1, column])?,
                None => {
                    let [first, second] = rows.map(|row| self.basic()[row] == *variable);
                    first.cmp(&second)
                }
            };
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    /// Returns the row that leaves when `column` enters, if that pivot leads to
    /// a child in the reverse search. A neighbour is a child if the simplex
    /// rule, by which the improving variable of least index enters, leads from
    /// it back to this basis. Only the `free` columns ever enter.
    #[inline(always)]
    fn row_to_child(
        &self,
        column: usize,
        free: &[usize],
        perturbed: &[u32],
    ) -> Result<Option<usize>, SignInDoubt> {
        if self.sign(0, column)?.is_le() {
            return Ok(None);
        }
        let Some(row) = self.leaving(column, perturbed)? else {
            return Ok(None);
        };
        for &other in free {
            if other != column
                && self.nonbasic()[other - 1] < self.basic()[row]
                && self.minor([0, row + 1], [other, column])?.is_lt()
            {
                return Ok(None);
            }
        }
        Ok(Some(row))
    }
}

pub fn line(dictionary: &Dictionary, line: usize) -> &[IBig] {
    match line {
        0 => dictionary.objective(),
        _ => dictionary.row(line - 1),
    }
}

/// An exact dictionary's signs are never in doubt.
impl Signs for Dictionary {
    fn basic(&self) -> &[u32] {
        Dictionary::basic(self)
    }

    fn nonbasic(&self) -> &[u32] {
        Dictionary::nonbasic(self)
    }

    fn sign(&self, at: usize, column: usize) -> Result<Ordering, SignInDoubt> {
        Ok(line(self, at)[column].cmp(&IBig::ZERO))
    }

    fn minor(&self, lines: [usize; 2], [left, right]: [usize; 2]) -> Result<Ordering, SignInDoubt> {
        let [top, bottom] = lines.map(|at| line(self, at));
        Ok((&top[left] * &bottom[right]).cmp(&(&bottom[left] * &top[right])))
    }
}

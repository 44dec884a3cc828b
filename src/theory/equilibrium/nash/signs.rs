//! The pivoting rules, written once for exact and for float dictionaries.
//!
//! All that they ask of a dictionary is the sign of an entry, or of a 2 × 2
//! determinant. Line 0 is the objective, and line r + 1 is row r.

use std::cmp::Ordering;

use crate::theory::lp::Dictionary;
use crate::theory::number::IBig;

/// Floats cannot tell a sign.
pub struct SignInDoubt;

pub trait Signs {
    fn basic(&self) -> &[u32];
    fn nonbasic(&self) -> &[u32];
    fn sign(&self, line: usize, column: usize) -> Result<Ordering, SignInDoubt>;
    fn minor(&self, lines: [usize; 2], columns: [usize; 2]) -> Result<Ordering, SignInDoubt>;

    /// The variables that are zero here. They identify the vertex.
    #[inline(always)]
    fn zeros(&self, mut take: impl FnMut(u32)) -> Result<(), SignInDoubt> {
        self.nonbasic().iter().copied().for_each(&mut take);
        for (row, &variable) in self.basic().iter().enumerate() {
            if self.sign(row + 1, 0)?.is_eq() {
                take(variable);
            }
        }
        Ok(())
    }

    /// The ratio test: the row that leaves when `column` enters. Ties are
    /// broken as if the variable `perturbed[i]` were raised by εⁱ.
    #[inline(always)]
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

    /// The row that leaves when `column` enters, if the simplex rule (least
    /// index enters) leads from that neighbour back here. Only the `free`
    /// columns ever enter.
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

/// Never in doubt.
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

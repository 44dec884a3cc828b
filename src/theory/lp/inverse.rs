//! The explicit inverse of a basis: found by Gauss-Jordan elimination, and kept
//! up to date by a change of rank one at each pivot.
//!
//! A row belongs to a basic variable and a column to an equation. Supports are
//! far smaller than programs and their matrices are dense, so this is quicker
//! than a sparse factorisation of the whole.

use multiversion::multiversion;

use super::Weight;
use super::basis::{Basic, Inverted, Leaving};
use super::coefficients::Coefficients;
use crate::base::watch::{Stopped, Watch};
use crate::theory::numeric::{Real, add_multiple, argmax, dot};

/// An equation counts as dependent on the others if elimination leaves it no
/// entry above this share of its largest entry before.
const SMALLEST_RELATIVE_PIVOT: f64 = 1e-11;
/// A vector is multiplied by its nonzero entries alone if fewer than one entry
/// in this many is nonzero.
const ENTRIES_PER_NONZERO: usize = 10;

/// What enters the basis in a pivot, and so may rise from zero.
#[derive(Debug, Clone, Copy)]
pub enum Entering {
    Variable(usize),
    /// The slack of the equation at this position.
    Slack(usize),
}

/// A basis and its M⁻¹. The first equation is always that the variables sum to
/// one.
#[derive(Clone)]
pub struct Inverse<T> {
    pub basis: Vec<Basic>,
    rows: Vec<Vec<T>>,
    determinant: f64,
}

/// What a pivot does, in terms of the basis before it.
pub struct Exchange<'a, T> {
    pub leaving: Leaving,
    pub entering: Entering,
    /// How much the leaving quantity rises for each unit of each equation's
    /// slack.
    pub row: &'a [T],
    /// How much the leaving quantity rises for each unit of the entering one.
    pub pivot: T,
    /// How much each basic variable rises for each unit of the entering
    /// quantity.
    pub column: &'a [Weight<T>],
}

impl<T: Real> Inverse<T> {
    /// Returns the basis that puts all weight on one variable.
    pub fn of_variable(variable: usize) -> Self {
        Self {
            basis: vec![Basic {
                variable,
                binding: None,
            }],
            rows: vec![vec![T::of(1.0)]],
            determinant: 1.0,
        }
    }

    /// Returns a basis on `support` that binds some of `constraints`, or `None`
    /// if too few of them are independent.
    pub fn of(
        program: &dyn Coefficients<T>,
        support: &[usize],
        constraints: impl Iterator<Item = usize>,
        watch: &Watch,
    ) -> Result<Option<Self>, Stopped> {
        let mut inverse = match support.first() {
            Some(&first) => Self::of_variable(first),
            None => return Ok(None),
        };
        // Each constraint is cut down to the support. The basis grows by one
        // such equation at a time, with the variable that gives the largest
        // pivot.
        let mut elimination = Elimination::new(support.len());
        elimination.add(vec![T::of(1.0); support.len()]);
        let mut row = vec![T::default(); program.variables()];
        for constraint in constraints {
            watch.check()?;
            if elimination.pivots.len() == support.len() {
                break;
            }
            program.row(constraint, &mut row);
            let entries = support.iter().map(|&variable| row[variable]).collect();
            if let Some(column) = elimination.add(entries) {
                inverse.basis.push(Basic {
                    variable: support[column],
                    binding: Some(constraint),
                });
            }
        }
        let Elimination {
            rows,
            pivots,
            determinant,
        } = elimination;
        inverse.determinant = determinant;
        inverse.rows = rows
            .iter()
            .map(|row| pivots.iter().map(|&column| row[column]).collect())
            .collect();
        Ok((pivots.len() == support.len()).then_some(inverse))
    }

    pub fn row(&self, position: usize) -> &[T] {
        &self.rows[position]
    }

    /// Writes how the basic variables change with one equation's right-hand
    /// side. The first column is the vertex.
    pub fn column(&self, equation: usize, out: &mut Vec<Weight<T>>) {
        out.clear();
        out.extend(
            self.basis
                .iter()
                .zip(&self.rows)
                .map(|(basic, row)| Weight {
                    at: basic.variable,
                    amount: row[equation],
                }),
        );
    }

    /// Writes M⁻¹ times `vector`, as the values of the basic variables.
    #[inline(always)]
    pub fn times(&self, vector: &[T], out: &mut Vec<Weight<T>>) {
        let nonzero = || (0..vector.len()).filter(|&at| !vector[at].is_zero());
        let is_sparse = ENTRIES_PER_NONZERO * nonzero().count() < vector.len();
        let positions: Vec<usize> = if is_sparse {
            nonzero().collect()
        } else {
            Vec::new()
        };
        out.clear();
        for (basic, row) in self.basis.iter().zip(&self.rows) {
            let amount = match is_sparse {
                true => {
                    (positions.iter()).fold(T::default(), |sum, &at| sum + row[at] * vector[at])
                }
                false => dot(row, vector),
            };
            out.push(Weight {
                at: basic.variable,
                amount,
            });
        }
    }

    /// Writes the row vector `entries`, cut down to the support, times M⁻¹.
    /// `entries` is indexed by variable.
    #[inline]
    pub fn mix_of_rows(&self, entries: &[T], out: &mut Vec<T>) {
        out.clear();
        out.resize(self.basis.len(), T::default());
        for (basic, row) in self.basis.iter().zip(&self.rows) {
            if !entries[basic.variable].is_zero() {
                add_multiple(out, entries[basic.variable], row);
            }
        }
    }

    /// Takes the first half of a pivot, which is the change of rank one.
    /// `products` receives M⁻¹ times the leaving row, from before the change,
    /// since that is nearly free while each row is in the cache.
    #[inline(always)]
    pub fn update(&mut self, exchange: &Exchange<T>, products: &mut Vec<Weight<T>>) {
        let scale = exchange.pivot.reciprocal();
        self.determinant *= exchange.pivot.float();
        products.clear();
        for (row, change) in self.rows.iter_mut().zip(exchange.column) {
            products.push(Weight {
                at: change.at,
                amount: dot(row, exchange.row),
            });
            if !change.amount.is_zero() {
                add_multiple(row, -change.amount * scale, exchange.row);
            }
        }
    }

    /// Takes the second half of a pivot, after [`Inverse::update`], by adding
    /// and removing rows and columns.
    ///
    /// An entering variable takes the last place among the variables, and a
    /// leaving constraint the last among the equations. Then the last moves
    /// into any gap, as in `Vec::swap_remove`.
    #[inline]
    pub fn reshape(&mut self, exchange: &Exchange<T>) {
        let (scale, size) = (exchange.pivot.reciprocal(), self.basis.len());
        let mut last = self.basis[size - 1];
        if let Entering::Variable(variable) = exchange.entering {
            last.variable = variable;
            let mut entered = Vec::with_capacity(2 * size + 16);
            entered.extend(exchange.row.iter().map(|&entry| -entry * scale));
            self.rows.push(entered);
        }
        match exchange.leaving {
            Leaving::Constraint(constraint) => {
                last.binding = Some(constraint);
                let changes = exchange.column.iter().map(|change| change.amount);
                for (row, change) in self.rows.iter_mut().zip(changes.chain([T::of(1.0)])) {
                    row.push(change * scale);
                }
            }
            Leaving::Basic(position) => {
                self.basis[position].variable = last.variable;
                self.rows.swap_remove(position);
            }
        }
        if let Entering::Slack(equation) = exchange.entering {
            self.basis[equation].binding = last.binding;
            for row in &mut self.rows {
                row.swap_remove(equation);
            }
        }
        self.basis.resize(self.rows.len(), last);
    }
}

impl Inverted for Inverse<f64> {
    fn basis(&self) -> &[Basic] {
        &self.basis
    }

    #[inline]
    fn inverse(&self, position: usize, equation: usize) -> f64 {
        self.rows[position][equation]
    }

    fn determinant(&self) -> f64 {
        self.determinant
    }

    fn point(&self, out: &mut Vec<Weight>) {
        self.column(0, out);
    }
}

/// Gauss-Jordan elimination in place, an equation at a time. Row n gives the
/// variable of column `pivots[n]` in terms of the other columns, where a column
/// that was a pivot stands for its equation's right-hand side.
struct Elimination<T> {
    rows: Vec<Vec<T>>,
    pivots: Vec<usize>,
    determinant: f64,
}

impl<T: Real> Elimination<T> {
    fn new(size: usize) -> Self {
        Self {
            rows: Vec::with_capacity(size),
            pivots: Vec::with_capacity(size),
            determinant: 1.0,
        }
    }

    /// Adds an equation and returns the column that it was solved for, or
    /// `None` if it depends on the earlier ones.
    fn add(&mut self, equation: Vec<T>) -> Option<usize> {
        eliminate(self, equation)
    }
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn eliminate<T: Real>(state: &mut Elimination<T>, mut equation: Vec<T>) -> Option<usize> {
    let size = argmax(equation.iter().map(|entry| entry.float().abs())).1;
    let factors: Vec<T> = (state.pivots.iter())
        .map(|&column| std::mem::take(&mut equation[column]))
        .collect();
    for (row, &factor) in state.rows.iter().zip(&factors) {
        if !factor.is_zero() {
            add_multiple(&mut equation, factor, row);
        }
    }
    let mut sizes: Vec<f64> = equation.iter().map(|entry| entry.float().abs()).collect();
    state.pivots.iter().for_each(|&column| sizes[column] = 0.0);
    let (column, largest) = argmax(sizes.into_iter());
    if largest <= SMALLEST_RELATIVE_PIVOT * T::TOLERANCE_SCALE * size {
        return None;
    }
    let pivot = equation[column];
    state.determinant *= pivot.float();
    let scale = -pivot.reciprocal();
    equation
        .iter_mut()
        .for_each(|entry| *entry = *entry * scale);
    equation[column] = -scale;
    for row in &mut state.rows {
        let factor = std::mem::take(&mut row[column]);
        if !factor.is_zero() {
            add_multiple(row, factor, &equation);
        }
    }
    state.rows.push(equation);
    state.pivots.push(column);
    Some(column)
}

//! The right answers by brute force: every vertex of every program, in another
//! crate's rationals. Nothing here comes from stk, not even its arithmetic.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub type Ratio = BigRational;
pub type Vector = Vec<Ratio>;
pub type Matrix = Vec<Vector>;

pub fn dot(a: &[Ratio], b: &[Ratio]) -> Ratio {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn column(matrix: &Matrix, column: usize) -> Vector {
    matrix.iter().map(|row| row[column].clone()).collect()
}

pub fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|j| column(matrix, j)).collect()
}

pub fn satisfied(matrix: &Matrix, threshold: &Ratio) -> Matrix {
    let mark = |payoff| {
        if payoff >= threshold {
            Ratio::one()
        } else {
            Ratio::zero()
        }
    };
    matrix
        .iter()
        .map(|row| row.iter().map(mark).collect())
        .collect()
}

/// The only solution of equations whose last entries are their right sides.
fn solve(mut equations: Matrix) -> Option<Vector> {
    let size = equations.len();
    for step in 0..size {
        let found = (step..size).find(|&row| !equations[row][step].is_zero())?;
        equations.swap(step, found);
        let pivot: Vector = equations[step]
            .iter()
            .map(|entry| entry / &equations[step][step])
            .collect();
        for equation in equations
            .iter_mut()
            .filter(|equation| !equation[step].is_zero())
        {
            let factor = equation[step].clone();
            equation
                .iter_mut()
                .zip(&pivot)
                .for_each(|(entry, across)| *entry -= &factor * across);
        }
        equations[step] = pivot;
    }
    Some(column(&equations, size))
}

/// The corners of the probability vectors x with `row · x ≥ 0` for every row.
pub fn vertices(size: usize, rows: &Matrix) -> Matrix {
    let rows: Vec<&Vector> = rows
        .iter()
        .filter(|row| row.iter().any(Signed::is_negative))
        .collect();
    let members = |set: u32| (0..32).filter(move |bit| set >> bit & 1 == 1);
    let mut found = Vec::new();
    for support in 1..1_u32 << size {
        for tight in
            (0..1_u32 << rows.len()).filter(|tight| tight.count_ones() + 1 == support.count_ones())
        {
            let equation = |k: usize| {
                members(support)
                    .map(|i| rows[k][i].clone())
                    .chain([Ratio::zero()])
                    .collect()
            };
            let total = vec![Ratio::one(); support.count_ones() as usize + 1];
            let Some(weights) = solve(members(tight).map(equation).chain([total]).collect()) else {
                continue;
            };
            let mut point = vec![Ratio::zero(); size];
            members(support)
                .zip(weights)
                .for_each(|(i, weight)| point[i] = weight);
            if !point.iter().any(Signed::is_negative)
                && rows.iter().all(|row| !dot(row, &point).is_negative())
            {
                found.push(point);
            }
        }
    }
    found
}

pub fn maximum(costs: &[Ratio], rows: &Matrix) -> Option<Ratio> {
    vertices(costs.len(), rows)
        .iter()
        .map(|point| dot(costs, point))
        .max()
}

/// A row for each column: how much better `response` is.
pub fn advantages(matrix: &Matrix, response: usize) -> Matrix {
    (0..matrix[0].len())
        .map(|other| {
            matrix
                .iter()
                .map(|row| &row[response] - &row[other])
                .collect()
        })
        .collect()
}

pub fn inducing(a: &Matrix, b: &Matrix, response: usize) -> Option<Ratio> {
    maximum(&column(a, response), &advantages(b, response))
}

pub fn commitment(a: &Matrix, b: &Matrix) -> Ratio {
    (0..a[0].len())
        .filter_map(|response| inducing(a, b, response))
        .max()
        .unwrap()
}

/// The best over the responses that can be made strictly best, and are the
/// worst of their equals.
pub fn pessimistic_commitment(a: &Matrix, b: &Matrix) -> Ratio {
    let value = |response: usize| {
        let mut rows = advantages(b, response);
        let corners = vertices(a.len(), &rows);
        let is_equal = |row: &Vector| row.iter().all(Zero::is_zero);
        let is_strict = |row: &Vector| corners.iter().any(|corner| dot(row, corner).is_positive());
        if !rows.iter().all(|row| is_equal(row) || is_strict(row)) {
            return None;
        }
        let equals: Vec<usize> = (0..rows.len())
            .filter(|&other| is_equal(&rows[other]))
            .collect();
        rows.extend(
            equals
                .into_iter()
                .map(|other| advantages(a, other).swap_remove(response)),
        );
        maximum(&column(a, response), &rows)
    };
    (0..a[0].len()).filter_map(value).max().unwrap()
}

/// Against a follower who picks the worst for the leader, of the actions less
/// than `margin` short of its best. Each best action, worst action and set of
/// actions that are out of reach has its own program.
pub fn robust_commitment(a: &Matrix, b: &Matrix, margin: &Ratio) -> Ratio {
    let actions = 0..a[0].len();
    let value = |best: usize, worst: usize, out: u32| {
        let row = |other: usize| match out >> other & 1 {
            1 => b
                .iter()
                .map(|row| &row[best] - &row[other] - margin)
                .collect(),
            _ => advantages(a, other).swap_remove(worst),
        };
        maximum(&column(a, worst), &actions.clone().map(row).collect())
    };
    let pairs = actions
        .clone()
        .flat_map(|j| actions.clone().map(move |k| (j, k)));
    let cases = pairs.flat_map(|(j, k)| (0..1 << a[0].len()).map(move |out| (j, k, out)));
    let cases = cases.filter(|(j, k, out)| out & (1 << j | 1 << k) == 0);
    cases
        .filter_map(|(j, k, out)| value(j, k, out))
        .max()
        .unwrap()
}

/// The actions less than `margin` short of the best.
pub fn near_best(b: &Matrix, strategy: &[Ratio], margin: &Ratio) -> Vec<usize> {
    let values: Vector = transposed(b)
        .iter()
        .map(|column| dot(column, strategy))
        .collect();
    let best = values.iter().max().unwrap();
    (0..values.len())
        .filter(|&j| best - &values[j] < *margin)
        .collect()
}

/// Against two types, each of them its probability and its two matrices.
pub fn typed_commitment(types: [(&Ratio, &Matrix, &Matrix); 2]) -> Ratio {
    let [(p, a, b), (q, c, d)] = types;
    let pairs = (0..a[0].len()).flat_map(|j| (0..c[0].len()).map(move |k| (j, k)));
    let value = |(j, k): (usize, usize)| {
        let costs: Vector = a
            .iter()
            .zip(c)
            .map(|(first, second)| p * &first[j] + q * &second[k])
            .collect();
        maximum(&costs, &[advantages(b, j), advantages(d, k)].concat())
    };
    pairs.filter_map(value).max().unwrap()
}

/// A row over the cells for each deviation of the row player's, or else the
/// column player's: what it loses.
pub fn obedience(payoffs: &Matrix, picks_rows: bool, is_conditional: bool) -> Matrix {
    let (rows, columns) = (payoffs.len(), payoffs[0].len());
    let actions = if picks_rows { rows } else { columns };
    let loss = |from: usize, to: usize, cell: usize| {
        let (i, j) = (cell / columns, cell % columns);
        let (played, other) = if picks_rows {
            (i, &payoffs[to][j])
        } else {
            (j, &payoffs[i][to])
        };
        if is_conditional && played != from {
            Ratio::zero()
        } else {
            &payoffs[i][j] - other
        }
    };
    let deviations = (0..if is_conditional { actions } else { 1 })
        .flat_map(|from| (0..actions).map(move |to| (from, to)));
    deviations
        .map(|(from, to)| {
            (0..rows * columns)
                .map(|cell| loss(from, to, cell))
                .collect()
        })
        .collect()
}

pub fn regret(payoffs: &Matrix, picks_rows: bool, is_conditional: bool, joint: &[Ratio]) -> Ratio {
    obedience(payoffs, picks_rows, is_conditional)
        .iter()
        .map(|row| -dot(row, joint))
        .filter(Signed::is_positive)
        .sum()
}

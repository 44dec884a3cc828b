//! Seeded games with penalties, offsets, tiny payoffs and ties, and the promise
//! that answers to them must keep.

use num_traits::{Signed, ToPrimitive, Zero};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::oracle::{Matrix, Ratio, Vector, dot};
use crate::support::run;

pub fn ratio(top: i64, bottom: i64) -> Ratio {
    Ratio::new(top.into(), bottom.into())
}

pub fn power(exponent: i32) -> Ratio {
    ratio(10, 1).pow(exponent)
}

pub struct Case {
    pub a: Matrix,
    pub b: Matrix,
    pub random: Xoshiro256PlusPlus,
}

pub fn payoffs(rows: usize, columns: usize, random: &mut Xoshiro256PlusPlus) -> Matrix {
    let mut pick = |count: usize| random.random_range(0..count);
    let huge = power([6, 9, 12, 15, 17, 30][pick(6)]);
    let offset = [
        Ratio::zero(),
        Ratio::zero(),
        ratio(-5, 1),
        ratio(7, 1) * power(15),
        -power(20),
        huge.clone(),
    ][pick(6)]
    .clone();
    let (family, steps) = (pick(7), [3, 10, 100][pick(3)]);
    let mut payoff = |row: usize, column: usize| {
        let plain = ratio(pick(steps) as i64, if steps == 100 { 10 } else { 1 });
        match (family, pick(5)) {
            (0, _) if row == 0 => -&huge,
            (1, _) if column == 0 => plain - &huge,
            (2 | 3, 0) => -&huge,
            (3, 1) => huge.clone(),
            (4, 0 | 1) => plain / &huge,
            (5, _) => plain + ratio(pick(2) as i64, 1) / &huge,
            _ => plain,
        }
    };
    (0..rows)
        .map(|row| {
            (0..columns)
                .map(|column| payoff(row, column) + &offset)
                .collect()
        })
        .collect()
}

pub fn written(matrix: &Matrix) -> String {
    let row = |row: &Vector| {
        format!(
            "[{}]",
            row.iter()
                .map(Ratio::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    format!(
        "[{}]",
        matrix.iter().map(row).collect::<Vec<_>>().join(", ")
    )
}

impl Case {
    pub fn game(&self) -> String {
        format!("bimatrix({}, {})", written(&self.a), written(&self.b))
    }
}

/// Shows `code` for each of some games, all in one run, and hands each value to
/// `check`.
pub fn on_games<T>(
    most: [usize; 2],
    share: u64,
    code: impl Fn(&mut Case) -> (String, T),
    check: impl Fn(&Case, T, &Value),
) {
    let count = std::env::var("GAMES").map_or(240, |count| count.parse().unwrap()) / share;
    let cases = (0..count).map(|seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let [rows, columns] = most.map(|most| random.random_range(2..=most));
        let mut case = Case {
            a: payoffs(rows, columns, &mut random),
            b: payoffs(rows, columns, &mut random),
            random,
        };
        let (code, extra) = code(&mut case);
        (format!("let g = {}\n{code}\n", case.game()), case, extra)
    });
    let cases: Vec<_> = cases.collect();
    let values = run(&cases.iter().map(|case| case.0.as_str()).collect::<String>()).values();
    assert_eq!(values.len(), cases.len());
    for ((script, case, extra), value) in cases.into_iter().zip(values) {
        let checked =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&case, extra, &value)));
        assert!(checked.is_ok(), "{script}gave {value}");
    }
}

pub fn number(value: &Value) -> Ratio {
    match value.as_str() {
        Some(fraction) => fraction.parse().unwrap(),
        None => Ratio::from_float(value.as_f64().unwrap()).unwrap(),
    }
}

pub fn numbers(value: &Value) -> Vector {
    value.as_array().map_or_else(
        || vec![number(value)],
        |items| items.iter().flat_map(numbers).collect(),
    )
}

/// The mean size of the payoffs played, or their range if that is less.
pub fn stake(payoffs: &Matrix, joint: &[Ratio]) -> Ratio {
    let cells = payoffs.concat();
    let range = cells.iter().max().unwrap() - cells.iter().min().unwrap();
    dot(&cells.iter().map(Signed::abs).collect::<Vector>(), joint).min(range)
}

#[track_caller]
pub fn assert_close(found: &Value, truth: &Ratio, stake: Ratio) {
    let last_rounding = truth.abs() * ratio(1, 1 << 52);
    assert!(
        (number(found) - truth).abs() <= stake * power(-9) + last_rounding,
        "{found} for {:?}",
        truth.to_f64()
    );
}

#[track_caller]
pub fn assert_earns(solution: &Value, payoffs: &Matrix, truth: &Ratio) {
    assert_close(
        &solution["leader_utility"],
        truth,
        stake(payoffs, &numbers(&solution["joint"])),
    );
}

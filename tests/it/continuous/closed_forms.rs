//! Families whose optimum is known, with random parameters.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use super::{games, interpreted};
use crate::support::run;

struct Family {
    /// The leader's action is `x` and the follower's `y`.
    actions: [&'static str; 2],
    payoffs: [&'static str; 2],
    goal: &'static str,
    ties: &'static [&'static str],
    /// Those of the parameters `a`, `b` and `c`.
    ranges: [[f64; 2]; 3],
    /// The two actions and the leader's payoff, at each place where the optimum
    /// can be.
    candidates: fn([f64; 3]) -> Vec<[f64; 3]>,
}

const EITHER: &[&str] = &["optimistic", "pessimistic"];

/// One unit of the last digit shown.
fn last_digit(shown: &Value) -> f64 {
    let text = format!("{:e}", shown.as_f64().unwrap());
    let (digits, exponent) = text.split_once('e').unwrap();
    let places = digits.split_once('.').map_or(0, |(_, places)| places.len());
    10_f64.powi(exponent.parse::<i32>().unwrap() - places as i32)
}

impl Family {
    /// Gives how often each candidate was the best.
    fn check(&self) -> Vec<usize> {
        let [leader, follower] = self.payoffs;
        self.check_as(
            [leader, &interpreted(follower)],
            games(40).div_ceil(20),
            [1e-3, 1e-6],
        );
        self.check_as(self.payoffs, games(40), [1e-6, 1e-9])
    }

    fn check_as(&self, payoffs: [&str; 2], count: usize, [actions, value]: [f64; 2]) -> Vec<usize> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(count as u64);
        let mut draw = |[low, high]: [f64; 2]| random.random_range(low..high);
        let cases: Vec<[f64; 3]> = (0..count).map(|_| self.ranges.map(&mut draw)).collect();
        let script = format!(
            "game g(a, b, c) {{
              leader actions x {}; follower actions y {}
              leader payoffs {}; follower payoffs {}; {}
            }}
            experiment {{
              sweep p in {cases:?}; sweep ties in {:?}
              measure best = solve(g(p[0], p[1], p[2]), ties: ties)
            }}.best",
            self.actions[0], self.actions[1], payoffs[0], payoffs[1], self.goal, self.ties
        );
        let solutions = run(&script).values().remove(0);
        let solutions = solutions.as_array().unwrap();
        assert_eq!(solutions.len(), count * self.ties.len());
        let mut wins = vec![0; (self.candidates)(cases[0]).len()];
        for (case, solutions) in cases.iter().zip(solutions.chunks(self.ties.len())) {
            let candidates = (self.candidates)(*case).into_iter().enumerate();
            let (winner, best) = candidates.max_by(|a, b| a.1[2].total_cmp(&b.1[2])).unwrap();
            wins[winner] += 1;
            for solution in solutions {
                let fields = ["leader_action", "response", "leader_utility"];
                for ((field, truth), share) in
                    fields.iter().zip(best).zip([actions, actions, value])
                {
                    let miss = (solution[field].as_f64().unwrap() - truth).abs();
                    let size = truth.abs().max(1.0);
                    let context =
                        format!("{field} is {truth} for {case:?} in {payoffs:?}: {solution}");
                    assert!(miss <= share * size, "{context}");
                    assert!(
                        miss <= last_digit(&solution[field]) + 1e-13 * size,
                        "digits: {context}"
                    );
                }
            }
        }
        wins
    }
}

#[test]
fn a_duopoly_has_its_optimum_inside_at_a_kink_or_at_an_end() {
    let wins = Family {
        actions: ["between 0 and 70", "between 0 and c"],
        payoffs: ["x * (a - x - y)", "y * (b - x - y)"],
        goal: "",
        ties: EITHER,
        ranges: [[70.0, 130.0], [40.0, 100.0], [5.0, 40.0]],
        candidates: |[a, b, c]| {
            let at = |x: f64| {
                let x = x.clamp(0.0, 70.0);
                let y = ((b - x) / 2.0).clamp(0.0, c);
                [x, y, x * (a - x - y)]
            };
            [a - b / 2.0, b, a / 2.0, (a - c) / 2.0, 70.0]
                .map(at)
                .into()
        },
    }
    .check();
    assert!(wins.iter().all(|&count| count > 0), "{wins:?}");
}

#[test]
fn entry_is_accommodated_deterred_or_blockaded() {
    let wins = Family {
        actions: ["between 0 and a", "between 0 and a * c"],
        payoffs: [
            "x * (a - x - y)",
            "if y > 0 then y * (a - x - y) - b^4 else 0",
        ],
        goal: "",
        ties: EITHER,
        ranges: [[80.0, 120.0], [1.0, 6.0], [1.0, 1000.0]],
        candidates: |[a, b, _]| {
            let limit = a - 2.0 * b * b;
            let at = |x: f64| {
                let y = if x < limit { (a - x) / 2.0 } else { 0.0 };
                [x, y, x * (a - x - y)]
            };
            vec![at(a / 2.0), at(limit)]
        },
    }
    .check();
    assert!(wins.iter().all(|&count| count > 5), "{wins:?}");
}

#[test]
fn a_seller_prices_for_a_buyer_with_falling_returns() {
    Family {
        actions: ["between 1 and 50", "between 0 and c"],
        payoffs: ["(x - b) * y", "a * ln(1 + y) - x * y"],
        goal: "",
        ties: EITHER,
        ranges: [[10.0, 40.0], [1.0, 5.0], [50.0, 500.0]],
        candidates: |[a, b, _]| {
            let x = (a * b).sqrt();
            vec![[x, a / x - 1.0, (x - b) * (a / x - 1.0)]]
        },
    }
    .check();
}

#[test]
fn a_buyer_is_just_willing() {
    Family {
        actions: ["between 0 and 50", "in [0, 1, 2]"],
        payoffs: ["(x - c) * y", "([0, a, a + b])[y] - x * y"],
        goal: "",
        ties: EITHER,
        ranges: [[20.0, 40.0], [5.0, 20.0], [0.0, 3.0]],
        candidates: |[a, b, c]| vec![[a, 1.0, a - c], [b, 2.0, 2.0 * (b - c)]],
    }
    .check();
}

/// With y = a (1 + 0.3 x), the leader's payoff is ln(1 + x / (m + n x)) - c x.
fn least_power([a, b, c]: [f64; 3]) -> Vec<[f64; 3]> {
    let (m, n) = (1.0 + a * b, 0.3 * a * b);
    let (square, linear, constant) = (n * (n + 1.0), m * (2.0 * n + 1.0), m * m - m / c);
    let x = ((linear * linear - 4.0 * square * constant).sqrt() - linear) / (2.0 * square);
    vec![[x, a * (1.0 + 0.3 * x), (x / (m + n * x)).ln_1p() - c * x]]
}

#[test]
fn a_rate_target_is_just_met_by_a_penalty_a_threshold_or_a_condition() {
    for (follower, goal, ties) in [
        ("if y / (1 + 0.3 * x) >= a then -y else -1e12", "", EITHER),
        (
            "log2(1 + y / (1 + 0.3 * x))",
            "follower satisfied at log2(1 + a)",
            &EITHER[..1],
        ),
        (
            "-y",
            "follower satisfied when y >= a + 0.3 * a * x",
            &EITHER[..1],
        ),
    ] {
        Family {
            actions: ["between 0 and 10", "between 0 and 20"],
            payoffs: ["ln(1 + x / (1 + b * y)) - c * x", follower],
            goal,
            ties,
            ranges: [[1.0, 4.0], [0.1, 0.3], [0.1, 0.2]],
            candidates: least_power,
        }
        .check();
    }
}

#[test]
fn a_follower_switches_between_two_peaks() {
    Family {
        actions: ["between 0 and 1", "between -2 and c"],
        payoffs: ["y - 3 * x", "-(y^2 - b)^2 + (x - a) * y"],
        goal: "",
        ties: EITHER,
        ranges: [[0.1, 0.4], [1.0, 2.0], [2.0, 3.0]],
        candidates: |[a, b, _]| vec![[a, b.sqrt(), b.sqrt() - 3.0 * a]],
    }
    .check();
}

#[test]
fn an_unkind_satisficer_is_held_to_its_one_satisfying_quantity() {
    // It makes the most that gives it b^2, which at x = a - 2 b is only b.
    Family {
        actions: ["between 0 and a", "between 0 and a"],
        payoffs: ["x * (c - x - y)", "y * (a - x - y)"],
        goal: "follower satisfied at b^2",
        ties: &EITHER[1..],
        ranges: [[90.0, 120.0], [5.0, 25.0], [125.0, 140.0]],
        candidates: |[a, b, c]| vec![[a - 2.0 * b, b, (a - 2.0 * b) * (c - a + b)]],
    }
    .check();
}

#[test]
fn a_leader_with_a_list_faces_a_follower_with_an_interval() {
    Family {
        actions: ["in [10, 35, 60]", "between 0 and 100"],
        payoffs: ["x * (a - x - y)", "c * y * (b - x - y)"],
        goal: "",
        ties: EITHER,
        ranges: [[60.0, 110.0], [70.0, 100.0], [1e-9, 1e-6]],
        candidates: |[a, b, _]| {
            let at = |x: f64| [x, (b - x) / 2.0, x * (a - (x + b) / 2.0)];
            [10.0, 35.0, 60.0].map(at).into()
        },
    }
    .check();
}

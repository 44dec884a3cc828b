//! Random formulas full of jumps, kinks and plateaus, in which no point of a
//! fine grid may do better for either player.

use std::rc::Rc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use super::games;
use crate::support::run;

/// In stk's words, and as a function of this file's own.
#[derive(Clone)]
struct Formula(String, Rc<dyn Fn(f64, f64) -> f64>);

/// Of three operands and a constant.
type Operation = fn([f64; 3], f64) -> f64;

struct Draws {
    random: Xoshiro256PlusPlus,
    /// Round constants make borders coincide.
    is_round: bool,
}

impl Draws {
    fn constant(&mut self) -> f64 {
        match self.is_round {
            true => [-2.0, -1.0, -0.5, 0.1, 0.25, 0.5, 1.0, 3.0][self.random.random_range(0..8)],
            false => self.random.random_range(-2.0..2.0),
        }
    }

    fn formula(&mut self, depth: usize) -> Formula {
        let k = self.constant();
        if depth == 0 {
            return match self.random.random_range(0..4) {
                0 => Formula("x".into(), Rc::new(|x, _| x)),
                1 => Formula(format!("({k})"), Rc::new(move |_, _| k)),
                _ => Formula("y".into(), Rc::new(|_, y| y)),
            };
        }
        let [Formula(a, f), Formula(b, g), Formula(c, h)] = [(); 3].map(|()| {
            let below = self.random.random_range(depth.saturating_sub(2)..depth);
            self.formula(below)
        });
        let (text, value): (String, Operation) = match self.random.random_range(0..15) {
            0 | 1 => (format!("{a} + {k} * {b}"), |[a, b, _], k| a + k * b),
            2 => (format!("{a} - {b}"), |[a, b, _], _| a - b),
            3 | 4 => (format!("{a} * {b}"), |[a, b, _], _| a * b),
            5 => (format!("-({a} - {b})^2"), |[a, b, _], _| -(a - b).powi(2)),
            6 => (format!("abs({a} - {k})"), |[a, ..], k| (a - k).abs()),
            7 => (format!("min({a}, {b})"), |[a, b, _], _| a.min(b)),
            8 => (format!("max({a}, {b})"), |[a, b, _], _| a.max(b)),
            9 => (format!("if {a} < {k} then {b} else {c}"), |[a, b, c], k| {
                if a < k { b } else { c }
            }),
            10 => (
                format!("if {a} <= {k} then {b} else {c}"),
                |[a, b, c], k| if a <= k { b } else { c },
            ),
            11 => (format!("exp(-{a}^2)"), |[a, ..], _| (-a * a).exp()),
            12 => (format!("sin(2 * {a})"), |[a, ..], _| (2.0 * a).sin()),
            13 => (format!("{a} / (1 + {b}^2)"), |[a, b, _], _| {
                a / (1.0 + b * b)
            }),
            _ => (format!("sqrt(abs({a}))"), |[a, ..], _| a.abs().sqrt()),
        };
        Formula(
            format!("({text})"),
            Rc::new(move |x, y| value([f(x, y), g(x, y), h(x, y)], k)),
        )
    }
}

fn number(solution: &Value, field: &str) -> f64 {
    solution[field].as_f64().unwrap()
}

/// Inside -1 to 2, and never round, where floats and exact numbers could
/// settle a comparison differently.
fn grid(count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(move |step| -1.0 + 3.0 * (f64::from(step) + 0.381_966_011) / f64::from(count))
}

struct Case {
    leader: Formula,
    follower: Formula,
    threshold: Option<f64>,
    /// 1 for optimistic ties, and -1 for pessimistic.
    sign: f64,
}

impl Case {
    /// Checks what `respond` said against the follower's fine grid.
    fn check(&self, play: &Value, script: &str) {
        let (x, utility) = (
            number(play, "leader_action"),
            number(play, "follower_utility"),
        );
        let (value, is_satisfied) = (number(play, "leader_utility"), play["satisfaction"] == 1);
        let y = number(play, "response");
        let is_near = |y: f64| {
            (self.leader.1(x, y) - value).abs() < 1e-4
                && (self.follower.1(x, y) - utility).abs() < 1e-4
        };
        let is_real = [0.0, -1e-10, 1e-10, -1e-7, 1e-7]
            .iter()
            .any(|step| is_near(y + step));
        assert!(is_real, "{play} is not what the formulas give in {script}");

        let level = grid(3000)
            .filter(|&y| self.follower.1(x, y) == utility)
            .count();
        for y in grid(3000) {
            let payoff = self.follower.1(x, y);
            let (is_better, is_tied) = match self.threshold {
                None => (
                    payoff > utility + 1e-8 * (1.0 + utility.abs()),
                    level > 100 && payoff == utility,
                ),
                Some(least) => (
                    payoff > least + 1e-12 && !is_satisfied,
                    payoff > least + 1e-12 || !is_satisfied,
                ),
            };
            assert!(!is_better, "the follower prefers {y} to {play} in {script}");
            let gain = self.sign * (self.leader.1(x, y) - value);
            assert!(
                !is_tied || gain < 1e-7,
                "the tie goes to {y}, not {play}, in {script}"
            );
        }
    }
}

#[test]
fn no_point_of_a_fine_grid_does_better_for_either_player() {
    for seed in 0..games(120) {
        let mut draws = Draws {
            random: Xoshiro256PlusPlus::seed_from_u64(seed as u64),
            is_round: seed % 2 == 0,
        };
        let case = Case {
            leader: draws.formula(3),
            follower: draws.formula(4),
            threshold: (seed % 3 == 0).then(|| draws.constant()),
            sign: if seed % 4 < 2 { 1.0 } else { -1.0 },
        };
        let ties = if case.sign > 0.0 {
            "optimistic"
        } else {
            "pessimistic"
        };
        let goal = (case.threshold).map_or("maximising".into(), |it| format!("satisfied at {it}"));
        let game = format!(
            "game g {{
              leader actions x between -1 and 2; follower actions y between -1 and 2
              leader payoffs {}; follower payoffs {}; follower {goal}
            }}
            let best = solve(g, ties: {ties:?})\n",
            case.leader.0, case.follower.0
        );
        let values = run(&format!(
            "{game}best
            fn play(x) = respond(g, clamp(x, -1, 2), ties: {ties:?})
            [play(best.leader_action + step).leader_utility for step in [0, -1e-9, 1e-9]]
            map({:?}, play)",
            grid(150).collect::<Vec<_>>()
        ))
        .values();
        let (best, plays) = (&values[0], values[2].as_array().unwrap());
        let value = number(best, "leader_utility");
        for play in plays {
            let gain = number(play, "leader_utility") - value;
            assert!(
                gain < 1e-6 * (1.0 + value.abs()),
                "{play} beats {best} in {game}"
            );
        }
        plays
            .iter()
            .step_by(15)
            .for_each(|play| case.check(play, &game));

        // Nor is the value more than can be had.
        let misses = values[1].as_array().unwrap().iter();
        let misses: Vec<f64> = misses
            .map(|it| (it.as_f64().unwrap() - value).abs())
            .collect();
        let is_earned = match best["attained"] == true {
            true => misses[0] < 1e-5 * (1.0 + value.abs()),
            false => misses.iter().any(|&miss| miss < 1e-2 * (1.0 + value.abs())),
        };
        assert!(is_earned, "{best} is missed by {misses:?} in {game}");
    }
}

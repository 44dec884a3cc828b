//! Every solver against the oracle, to the accuracy that docs/solvers.md
//! promises, on games with huge penalties, offsets, tiny payoffs and ties.
//! `GAMES=2000 cargo test accuracy` runs it at length.

use num_traits::{One, Signed, Zero};
use rand::RngExt;

use crate::awkward_games::{
    Case, assert_close, assert_earns, number, numbers, on_games, payoffs, power, ratio, stake,
    written,
};
use crate::oracle::{self, Matrix, Ratio, Vector, column, dot};
use crate::support::shows;

#[test]
fn every_method_and_backend_finds_the_commitment() {
    let ways = ["auto", "multi_lp", "single_lp"].map(|method| {
        ["dense", "good_lp"]
            .map(|backend| format!("solve(g, method: {method:?}, backend: {backend:?})"))
    });
    let exact = ["auto", "multi_lp", "single_lp"]
        .map(|method| format!("solve(g, method: {method:?}, exact: true).leader_utility"));
    let code = format!(
        "[[{}], as_fraction([{}])]",
        ways.concat().join(", "),
        exact.join(", ")
    );
    on_games(
        [4, 4],
        1,
        |_| (code.clone(), ()),
        |Case { a, b, .. }, (), shown| {
            let truth = oracle::commitment(a, b);
            assert!(numbers(&shown[1]).iter().all(|value| *value == truth));
            for solution in shown[0].as_array().unwrap() {
                assert_earns(solution, a, &truth);
                // The strategy is a true vertex, weight by weight, and the
                // follower's utility is that vertex's.
                let (strategy, response) = (
                    numbers(&solution["strategy"]),
                    solution["response"].as_u64().unwrap() as usize - 1,
                );
                let is_near = |vertex: &Vector| {
                    vertex
                        .iter()
                        .zip(&strategy)
                        .all(|(p, q)| (p - q).abs() <= p * power(-9))
                };
                let mut vertices = oracle::vertices(a.len(), &oracle::advantages(b, response));
                vertices.retain(is_near);
                let distance = |vertex: &Vector| {
                    (dot(vertex, &column(b, response)) - number(&solution["follower_utility"]))
                        .abs()
                };
                let earned = dot(
                    &vertices.into_iter().min_by_key(distance).unwrap(),
                    &column(b, response),
                );
                assert_close(
                    &solution["follower_utility"],
                    &earned,
                    stake(b, &numbers(&solution["joint"])),
                );
            }
        },
    );
}

#[test]
fn pessimistic_ties_and_single_responses_are_as_accurate() {
    let code = |case: &mut Case| {
        let threshold = case.b[1][case.random.random_range(0..2)].clone();
        let code = format!(
            "let s = satisfy(g, {threshold})
            fn wary(g, exact) = solve(g, ties: \"pessimistic\", exact: exact)
            [wary(g, false), wary(s, false), as_fraction([wary(g, true).leader_utility, wary(s, true).leader_utility]), responses(g)]"
        );
        (code, threshold)
    };
    on_games([4, 4], 1, code, |Case { a, b, .. }, threshold, shown| {
        for (n, b) in [b, &oracle::satisfied(b, &threshold)]
            .into_iter()
            .enumerate()
        {
            let truth = oracle::pessimistic_commitment(a, b);
            assert_earns(&shown[n], a, &truth);
            assert_eq!(number(&shown[2][n]), truth);
        }
        for (response, row) in shown[3].as_array().unwrap().iter().enumerate() {
            let truth = oracle::inducing(a, b, response);
            assert_eq!(row["feasible"], truth.is_some());
            if let Some(truth) = truth {
                let sizes: Vector = column(a, response).iter().map(Signed::abs).collect();
                assert_close(
                    &row["leader_utility"],
                    &truth,
                    dot(&sizes, &numbers(&row["strategy"])),
                );
            }
        }
    });
}

#[test]
fn maximin_guarantees_the_most_whatever_the_follower_wants() {
    let code = "let t = types([g, g with follower satisfied at 1], [1/4, 3/4])
        [maximin(g), maximin(g, commit: \"pure\", exact: true),
         as_fraction([maximin(g, exact: true).leader_utility, maximin(t, exact: true).leader_utility])]";
    let check = |Case { a, .. }: &Case, (), shown: &serde_json::Value| {
        let losses: Matrix = (a.iter().map(|row| row.iter().map(|x| -x).collect())).collect();
        let truth = oracle::commitment(a, &losses);
        assert_earns(&shown[0], a, &truth);
        assert_eq!(numbers(&shown[2]), [truth.clone(), truth]);
        let least = |row: &Vector| row.iter().min().unwrap().clone();
        let row = &a[shown[1]["leader_action"].as_u64().unwrap() as usize - 1];
        assert_eq!(Some(least(row)), a.iter().map(least).max());
        let worst: Vec<usize> = (1..=row.len())
            .filter(|j| row[j - 1] == least(row))
            .collect();
        assert_eq!(shown[1]["best_responses"], serde_json::json!(worst));
        assert!(worst.contains(&(shown[1]["response"].as_u64().unwrap() as usize)));
    };
    on_games([4, 4], 2, |_| (code.into(), ()), check);
    shows(
        "game g {
            leader actions x in 0 to 1; follower a actions y in 0 to 1; follower b actions z in 0 to 1
            leader payoffs if x == y then 3 - z else 1 - z; a payoffs y; b payoffs -z
        }
        let safe = maximin(g); [safe.leader_utility, safe.strategy, safe.follower_utilities[1]]",
        &["[1,[0.5,0.5],-1]"],
    );
}

#[test]
fn a_curve_keeps_every_step_and_gain() {
    let code = |case: &mut Case| {
        let thresholds = case.b.concat();
        let at = |t: &Ratio| format!("[row({t}), solve(satisfy(g, {t})).joint]");
        let code = format!(
            "let curve = threshold_curve(g)
            fn row(t) = experiment {{ sweep k in 0 to len(curve) - 1; let row = curve[k]; find row.up_to == none or t <= row.up_to }}.row
            [solve(g).joint, {}]",
            thresholds.iter().map(at).collect::<Vec<_>>().join(", ")
        );
        (code, thresholds)
    };
    on_games([3, 3], 2, code, |Case { a, b, .. }, thresholds, shown| {
        let standard = oracle::commitment(a, b);
        for (threshold, pair) in thresholds.iter().zip(&shown.as_array().unwrap()[1..]) {
            let (truth, at_stake) = (
                oracle::commitment(a, &oracle::satisfied(b, threshold)),
                stake(a, &numbers(&pair[1])),
            );
            assert_close(&pair[0]["leader_utility"], &truth, at_stake.clone());
            assert_close(
                &pair[0]["gain"],
                &(&truth - &standard),
                at_stake + stake(a, &numbers(&shown[0])),
            );
            assert!(truth != standard || number(&pair[0]["gain"]).is_zero());
        }
    });
}

#[test]
fn types_are_weighted_without_loss() {
    let code = |case: &mut Case| {
        let [c, d] = [(); 2].map(|()| payoffs(case.a.len(), 3, &mut case.random));
        let p = [ratio(1, 3), ratio(1, 2), power(-12)][case.random.random_range(0..3)].clone();
        let code = format!(
            "let t = types([g, bimatrix({}, {})], [{p}, 1 - {p}])\n[solve(t), as_fraction(solve(t, exact: true).leader_utility)]",
            written(&c),
            written(&d)
        );
        (code, (p, c, d))
    };
    on_games([3, 3], 2, code, |Case { a, b, .. }, (p, c, d), shown| {
        let q = Ratio::one() - &p;
        let (truth, joints) = (
            oracle::typed_commitment([(&p, a, b), (&q, &c, &d)]),
            &shown[0]["joint"],
        );
        let at_stake = p * stake(a, &numbers(&joints[0])) + q * stake(&c, &numbers(&joints[1]));
        assert_close(&shown[0]["leader_utility"], &truth, at_stake);
        assert_eq!(number(&shown[1]), truth);
    });
}

#[test]
fn equilibria_are_as_accurate() {
    let code = "let best = correlated(g, maximise: \"welfare\", exact: true)
        [correlated(g), hannan(g), as_fraction(best.leader_utility + best.follower_utility),
         regrets(g, correlated(g)).is_correlated, as_fraction([nash(g).leader_strategy, nash(g).follower_strategy])]";
    on_games(
        [2, 3],
        3,
        |_| (code.into(), ()),
        |Case { a, b, .. }, (), shown| {
            let rows = |is_conditional| {
                [
                    oracle::obedience(a, true, is_conditional),
                    oracle::obedience(b, false, is_conditional),
                ]
                .concat()
            };
            let correlated = oracle::vertices(a.concat().len(), &rows(true));
            let best = |costs: &[Ratio]| {
                correlated
                    .iter()
                    .map(|joint| dot(costs, joint))
                    .max()
                    .unwrap()
            };
            assert_earns(&shown[0], a, &best(&a.concat()));
            assert_earns(
                &shown[1],
                a,
                &oracle::maximum(&a.concat(), &rows(false)).unwrap(),
            );
            assert_eq!(
                number(&shown[2]),
                best(
                    &a.concat()
                        .iter()
                        .zip(b.concat())
                        .map(|(a, b)| a + b)
                        .collect::<Vector>()
                )
            );
            assert_eq!(shown[3], true);
            for (x, y) in shown[4][0]
                .as_array()
                .unwrap()
                .iter()
                .zip(shown[4][1].as_array().unwrap())
            {
                let joint: Vector = numbers(x)
                    .iter()
                    .flat_map(|p| numbers(y).into_iter().map(move |q| p * q))
                    .collect();
                assert!(rows(true).iter().all(|row| !dot(row, &joint).is_negative()));
            }
        },
    );
}

#[test]
fn several_followers_are_as_accurate() {
    // The second follower has two actions that change nothing, so the value is
    // the two-player game's.
    let code = |case: &mut Case| {
        let doubled = |matrix: &Matrix| -> Matrix {
            matrix
                .iter()
                .map(|row| {
                    row.iter()
                        .flat_map(|payoff| [payoff.clone(), payoff.clone()])
                        .collect()
                })
                .collect()
        };
        let (a, b) = (written(&doubled(&case.a)), written(&doubled(&case.b)));
        let code = format!(
            "game three {{ leader actions 1 to {}; follower f actions 1 to {}; follower idle actions 1, 2
            leader payoffs {a}; f payoffs {b}; idle payoffs {b} }}\nsolve(three)",
            case.a.len(),
            case.a[0].len()
        );
        (code, doubled(&case.a))
    };
    on_games([3, 3], 3, code, |Case { a, b, .. }, doubled, shown| {
        assert_earns(shown, &doubled, &oracle::commitment(a, b))
    });
}

#[test]
fn regrets_and_responses_keep_the_small_payoffs() {
    let code = |case: &mut Case| {
        let mut draw = |count: usize| {
            let mut weights: Vector = (0..count)
                .map(|_| ratio(case.random.random_range(-3..4).max(0), 1))
                .collect();
            weights[count - 1] += power(-20);
            let total: Ratio = weights.iter().sum();
            weights
                .iter()
                .map(|weight| weight / &total)
                .collect::<Vector>()
        };
        let (joint, strategy) = (draw(case.a.concat().len()), draw(case.a.len()));
        let nested = joint
            .chunks(case.a[0].len())
            .map(<[Ratio]>::to_vec)
            .collect();
        let code = format!(
            "[regrets(g, {}), respond(g, {}[0])]",
            written(&nested),
            written(&vec![strategy.clone()])
        );
        (code, (joint, strategy))
    };
    on_games(
        [4, 4],
        1,
        code,
        |Case { a, b, .. }, (joint, strategy), shown| {
            for (kind, verdict, is_conditional) in [
                ("conditional", "is_correlated", true),
                ("unconditional", "is_hannan", false),
            ] {
                let truths = [("leader", a), ("follower", b)].map(|(player, payoffs)| {
                    let truth = oracle::regret(payoffs, player == "leader", is_conditional, &joint);
                    assert_close(
                        &shown[0][format!("{player}_{kind}")],
                        &truth,
                        stake(payoffs, &joint),
                    );
                    truth
                });
                assert_eq!(shown[0][verdict], truths.iter().all(Zero::is_zero));
            }
            let earned = |matrix| {
                oracle::transposed(matrix)
                    .into_iter()
                    .map(|column| dot(&column, &strategy))
            };
            assert_earns(&shown[1], a, &earned(b).zip(earned(a)).max().unwrap().1);
        },
    );
}

#[test]
fn a_run_reports_the_true_regret_of_its_play() {
    let code = |case: &mut Case| {
        let rule =
            ["conditional", "unconditional", "reinforcement"][case.random.random_range(0..3)];
        let run = |rounds| {
            format!(
                "seed 1\nlet r{rounds} = learn(g, leader: {rule:?}, follower: {rule:?}, rounds: {rounds})\n"
            )
        };
        (
            format!(
                "{}{}[round(r64.joint * 64), r64.leader_utility, r64.trace[63], r100.trace[63]]",
                run(64),
                run(100)
            ),
            rule,
        )
    };
    on_games([4, 4], 1, code, |Case { a, b, .. }, rule, shown| {
        let joint: Vector = numbers(&shown[0])
            .iter()
            .map(|count| count / ratio(64, 1))
            .collect();
        assert_close(&shown[1], &dot(&a.concat(), &joint), stake(a, &joint));
        for (player, payoffs) in [("leader", a), ("follower", b)] {
            let truth =
                oracle::regret(payoffs, player == "leader", rule != "unconditional", &joint);
            for row in [&shown[2], &shown[3]] {
                assert_eq!(row["round"], 64);
                assert_close(
                    &row[format!("{player}_regret")],
                    &truth,
                    stake(payoffs, &joint),
                );
            }
        }
    });
}

#[test]
fn adding_a_constant_changes_no_strategy() {
    let code = "let h = bimatrix(g.leader_payoffs + 1e25 / 3, g.follower_payoffs - 7e17)
        fn plans(g) = [solve(g).joint, solve(g, ties: \"pessimistic\").joint, solve(types([g, g], [1/3, 2/3])).strategy, correlated(g).joint]
        [plans(g), plans(h)]";
    on_games(
        [4, 4],
        1,
        |_| (code.into(), ()),
        |_, (), shown| {
            assert!(
                numbers(&shown[0])
                    .iter()
                    .zip(numbers(&shown[1]))
                    .all(|(p, q)| (p - q).abs() <= power(-9))
            );
        },
    );
}

#[test]
fn discovery_never_overstates() {
    on_games(
        [3, 3],
        3,
        |_| ("discover(g)".into(), ()),
        |Case { a, b, .. }, (), shown| {
            let truth = oracle::commitment(a, b);
            assert_close(
                &shown["leader_utility"],
                &number(&shown["leader_utility"]).min(truth),
                stake(a, &numbers(&shown["joint"])),
            );
        },
    );
}

#[test]
fn a_huge_payoff_with_a_tiny_weight_counts_for_what_it_is() {
    shows(
        "solve(bimatrix([[-1e17, -1e17], [0, 5]], [[0, 1e17], [1, 0]])).leader_utility",
        &["4"],
    );
}

#[test]
fn a_penalty_that_is_never_worth_playing_does_not_blind_a_learner() {
    let script = "let g = bimatrix([[0.1], [0.3], [0.2], [-1e17]], [[0], [0], [0], [0]])
        let run = learn(g, leader: \"unconditional\", settled: \"stay\", start: [[1], [0], [0], [0]])
        [run.mode, run.leader_strategy[1] > 0.99]
        learn(g, start: [[1], [0], [0], [0]], rounds: 10).outcome";
    shows(script, &["[[2,1],true]", "\"unconverged\""]);
}

#[test]
fn a_fair_game_is_worth_exactly_nothing() {
    let script = "fn entry(n, i, j) = (i * i * 7 + j * j * j + n * i * j) % 19
        game fair(n) {
          leader actions i in 1 to n; follower actions j in 1 to n
          leader payoffs entry(n, i, j) - entry(n, j, i); follower payoffs entry(n, j, i) - entry(n, i, j)
        }
        fn values(g) = [solve(g).leader_utility, solve(g).follower_utility, solve(g, ties: \"pessimistic\").leader_utility,
          solve(types([g, g], [1/3, 2/3])).leader_utility]
        sum(experiment { sweep n in 2 to 24; measure size = sum(abs(values(fair(n)))) }.size)
        correlated(fair(5)).leader_utility";
    shows(script, &["0", "0"]);
}

#[test]
fn welfare_is_added_exactly_even_from_floats() {
    let script = "let g = bimatrix([[1e17, 1e17], [1e17, 1e17]] * sqrt(1), [[1, 1], [7, 7]])
        [correlated(g, maximise: \"welfare\").follower_utility, hannan(g, maximise: \"welfare\", exact: true).follower_utility]";
    shows(script, &["[7,7]"]);
}

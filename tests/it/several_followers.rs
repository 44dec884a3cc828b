//! Several followers, who correlate or play a pure equilibrium.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::oracle::{Matrix, Ratio, Vector, dot, maximum};
use crate::support::{Folder, holds, run, shows};

const CHICKEN: &str = "game g {
  leader actions only
  follower a actions x in [\"yield\", \"dare\"]
  follower b actions y in [\"yield\", \"dare\"]
  leader payoffs [[[9, 1], [2, 0]]]; a payoffs [[[6, 2], [7, 0]]]; b payoffs [[[6, 7], [2, 0]]]
}\n";

/// Two followers have two actions each. A player's payoffs are by the leader's
/// action, and then by the profile 2 x + y.
struct Game([Vec<[i64; 4]>; 3]);

fn ratio(whole: i64) -> Ratio {
    Ratio::from_integer(whole.into())
}

impl Game {
    fn column(&self, player: usize, profile: usize) -> Vector {
        self.0[player]
            .iter()
            .map(|row| ratio(row[profile]))
            .collect()
    }

    /// What a follower loses by switching from a profile, for each row.
    fn loss(&self, follower: usize, profile: usize) -> Vector {
        let switched = profile ^ [0, 2, 1][follower];
        let rows = self.0[follower].iter();
        rows.map(|row| ratio(row[profile] - row[switched]))
            .collect()
    }

    fn best_mixed(&self) -> Option<Ratio> {
        let best = |profile| {
            maximum(
                &self.column(0, profile),
                &vec![self.loss(1, profile), self.loss(2, profile)],
            )
        };
        (0..4).filter_map(best).max()
    }

    fn pure_nash_value(&self, strategy: &[Ratio]) -> Option<Ratio> {
        let is_stable =
            |&profile: &usize| (1..3).all(|it| dot(&self.loss(it, profile), strategy) >= ratio(0));
        (0..4)
            .filter(is_stable)
            .map(|profile| dot(&self.column(0, profile), strategy))
            .max()
    }

    /// Over the cells, profile by profile, with the leader's rows held to `strategy`.
    fn correlated_value(&self, strategy: &[Ratio]) -> Ratio {
        let over_cells = |part: &dyn Fn(usize) -> Vector| (0..4).flat_map(part).collect::<Vector>();
        let mut rows = Matrix::new();
        for (follower, bit, told) in [(1, 2, 0), (1, 2, 2), (2, 1, 0), (2, 1, 1)] {
            rows.push(over_cells(&|profile| match profile & bit == told {
                true => self.loss(follower, profile),
                false => vec![ratio(0); strategy.len()],
            }));
        }
        for (row, share) in strategy.iter().enumerate() {
            rows.push(over_cells(&|_| {
                (0..strategy.len())
                    .map(|it| ratio((it == row).into()) - share)
                    .collect()
            }));
        }
        maximum(&over_cells(&|profile| self.column(0, profile)), &rows).unwrap()
    }

    fn script(&self) -> String {
        let [leader, a, b] = &self.0;
        format!(
            "game g {{ leader actions i in 0 to 1; follower a actions x in 0 to 1; follower b actions y in 0 to 1
              leader payoffs {leader:?}[i][2 * x + y]; a payoffs {a:?}[i][2 * x + y]; b payoffs {b:?}[i][2 * x + y] }}\n"
        )
    }
}

#[test]
fn values_agree_with_an_enumeration_of_vertices() {
    let mut refusals = 0;
    for seed in 0..40 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut row = || [(); 4].map(|()| random.random_range(-3..4));
        let game = Game([(); 3].map(|()| vec![row(), row()]));
        let [first, second, third] =
            [[3, 0], [0, 3], [1, 2]].map(|it| it.map(|part| ratio(part) / ratio(3)));
        let best_pure = game
            .pure_nash_value(&first)
            .max(game.pure_nash_value(&second));
        let mut script = game.script();
        for (call, value) in [
            ("solve(g, equilibrium: \"pure_nash\"", game.best_mixed()),
            (
                "solve(g, equilibrium: \"pure_nash\", commit: \"pure\"",
                best_pure,
            ),
            (
                "respond(g, [1/3, 2/3], equilibrium: \"pure_nash\"",
                game.pure_nash_value(&third),
            ),
            ("respond(g, [1/3, 2/3]", Some(game.correlated_value(&third))),
            ("respond(g, 1", Some(game.correlated_value(&second))),
        ] {
            let Some(value) = value else {
                run(&format!("{}{call})", game.script())).fails(2, "no pure equilibrium");
                refusals += 1;
                continue;
            };
            script += &format!(
                "assert as_fraction({call}, exact: true).leader_utility) == \"{value}\"
                assert {call}).leader_utility == {value} within 1e-9\n"
            );
        }
        let kinds = if game.best_mixed().is_some() {
            "[\"correlated\", \"pure_nash\"]"
        } else {
            "[\"correlated\"]"
        };
        holds(&format!(
            "{script}fn is_replayed(kind) = {{
              let best = solve(g, equilibrium: kind)
              abs(respond(g, best.strategy, equilibrium: kind).leader_utility - best.leader_utility) < 1e-8
            }}
            assert all(map({kinds}, is_replayed))"
        ));
    }
    assert!(refusals > 0);
}

#[test]
fn correlation_is_shown_and_noted_unless_it_is_asked_for() {
    let shown = |call: &str| {
        Folder::new()
            .stk(&["-e", &format!("{CHICKEN}{call}")])
            .succeeds()
    };
    for call in [
        "solve(g)",
        "solve(g, commit: \"pure\")",
        "respond(g, \"only\")",
    ] {
        let ran = shown(call).fails(0, "`equilibrium: \"pure_nash\"`");
        assert!(ran.out.contains("correlated: they act"), "{ran:?}");
    }
    let trials = shown("experiment { trials 500; measure v = solve(g).leader_utility }");
    assert_eq!(trials.err.matches("note:").count(), 1);
    let asked = shown("solve(g, equilibrium: \"correlated\")");
    assert!(asked.err.is_empty() && asked.out.contains("correlated"));
    let alone = shown("solve(g, equilibrium: \"pure_nash\")");
    assert!(alone.err.is_empty() && !alone.out.contains("correlated"));
}

#[test]
fn the_response_is_listed_whenever_it_is_certain() {
    shows(
        &format!(
            "{CHICKEN}solve(g).response; solve(g, equilibrium: \"pure_nash\").response
            solve(satisfy(satisfy(g, 6, player: \"a\"), 6, player: \"b\")).response; maximin(g).response"
        ),
        &["null", r#"["dare","yield"]"#, r#"["yield","yield"]"#, r#"["dare","dare"]"#],
    );
}

#[test]
fn a_pure_commitment_on_a_fine_grid_needs_no_huge_program() {
    let game = "game g { leader actions q in 0 to 60
      follower a actions x in 0 to 60; follower b actions y in 0 to 60
      leader payoffs q * (60 - q - x - y); a payoffs x * (60 - q - x - y); b payoffs y * (60 - q - x - y) }\n";
    // After 32, each follower is indifferent between 9 and 10 if the other makes 9.
    shows(
        &format!(
            "{game}[solve(g, commit: \"pure\", equilibrium: kind).leader_utility for kind in [\"correlated\", \"pure_nash\"]]"
        ),
        &["[320,320]"],
    );
    run(&format!("{game}solve(g)")).fails(2, "`commit: \"pure\"`");
}

#[test]
fn the_command_takes_the_equilibrium_as_a_flag() {
    let folder = Folder::new();
    folder
        .run(&format!("{CHICKEN}save(g, \"g.nfg\")"))
        .succeeds();
    folder
        .stk(&["solve", "g.nfg"])
        .fails(0, "`--equilibrium \"pure_nash\"`");
    let alone = folder.stk(&[
        "solve",
        "g.nfg",
        "--equilibrium",
        "pure_nash",
        "--format",
        "json",
    ]);
    assert_eq!(alone.values()[0]["leader_utility"], 2);
}

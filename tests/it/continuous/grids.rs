//! Finite games on grids, and the note about their ties.

use super::DUOPOLY;
use crate::support::{holds, run, shows};

const NOTE: &str = "neighbouring grid points";

fn grid(follower: &str) -> String {
    format!(
        "game grid {{ leader actions q in 0 to 100; follower actions r in 0 to 100
          leader payoffs q * (90 - q - r); follower payoffs {follower} }}\n"
    )
}

fn notes(script: &str) -> usize {
    run(script).succeeds().err.matches(NOTE).count()
}

#[test]
fn expand_is_the_game_on_an_even_grid_with_its_goals() {
    holds(&format!(
        "{DUOPOLY}{}assert expand(duopoly) == grid
        assert expand(swap(duopoly with follower satisfied at 9)) == swap(grid with follower satisfied at 9)
        assert as_fraction(expand(duopoly, points: 4).leader_actions) == [\"0\", \"100/3\", \"200/3\", \"100\"]
        game mixed {{ leader actions p between 0 and 1; follower actions buys in [0, 1]
          payoffs (p * buys, buys); follower satisfied when p + buys > 1 }}
        game same {{ leader actions p in [0, 0.5, 1]; follower actions buys in [0, 1]
          payoffs (p * buys, buys); follower satisfied when p + buys > 1 }}
        assert expand(mixed, points: 3) == same",
        grid("r * (80 - q - r)")
    ));
}

#[test]
fn a_list_of_two_numbers_stays_two_actions() {
    shows(
        "game g { leader actions q in [0, 100]; follower actions between, x; leader payoffs q; follower payoffs 0 }
        let between = 3
        [g.leader_actions, g.follower_actions, between]",
        &[r#"[[0,100],["between","x"],3]"#],
    );
}

#[test]
fn a_value_that_a_grid_makes_gets_one_note_that_names_between() {
    let game = grid("r * (80 - q - r)");
    let ran = run(&format!("{game}solve(grid).leader_utility"));
    assert!(
        ran.err.contains("14 and 15") && ran.err.contains("`between 0 and 100`"),
        "{ran:?}"
    );
    ran.shows(&["1275"]);
    for call in [
        "solve(grid, commit: \"pure\", exact: true)",
        "solve(swap(swap(grid with follower maximising)))",
        "solve(expand(duopoly))",
        "[solve(grid, commit: \"pure\") for i in 1 to 5]",
        "rhai { for i in 0..3 { solve(grid); } }",
    ] {
        assert_eq!(notes(&format!("{DUOPOLY}{game}{call}")), 1, "{call}");
    }
}

#[test]
fn no_other_tie_gets_the_note() {
    let game = grid("r * (80 - q - r)");
    for call in [
        "experiment { sweep n in 1 to 2; measure v = solve(grid).leader_utility }",
        "rhai { sweep(\"n\", [1], 2, |n| #{ v: solve(grid).leader_utility }); }",
        "solve(grid, commit: \"pure\", ties: \"pessimistic\")",
        "solve(grid with follower satisfied at 100, commit: \"pure\")",
        "solve(bimatrix(grid.leader_payoffs, grid.follower_payoffs))",
    ] {
        assert_eq!(notes(&format!("{game}{call}")), 0, "{call}");
    }
    // No tie, a plateau, and a jump between points that are far apart.
    for follower in [
        "r * (80.5 - q - r)",
        "(40 - q) * r",
        "if r > 0 then r * (80 - q - r) - 100 else 0",
    ] {
        assert_eq!(
            notes(&(grid(follower) + "solve(grid, commit: \"pure\")")),
            0,
            "{follower}"
        );
    }
    let choice = "game g { leader actions p in 0 to 9; follower actions buys in [0, 1]
      leader payoffs p * buys; follower payoffs (5 - p) * buys }; solve(g)";
    assert_eq!(notes(choice), 0);
}

#[test]
fn the_note_reaches_several_followers_and_actions_that_are_pairs() {
    let several = "game g { leader actions q in 0 to 90 step 5
      follower a actions x in 0 to 90 step 5; follower b actions y in 0 to 90 step 5
      leader payoffs q * (90 - q - x - y); a payoffs x * (90 - q - x - y); b payoffs y * (90 - q - x - y) }
      solve(g, commit: \"pure\").leader_utility";
    run(several)
        .fails(0, "which the follower `a` settles")
        .shows(&["825"]);
    let pairs = "game g { leader actions q in 0 to 90 step 5
      follower actions r in [[x, y] for x in 0 to 30 step 5 for y in 0 to 30 step 5]
      leader payoffs q * (90 - q - sum(r)); follower payoffs dot(r, 90 - q - r) - sum(r) * 10 }
      solve(g, commit: \"pure\")";
    let ran = run(pairs).fails(0, NOTE);
    assert!(!ran.err.contains("`between"), "{ran:?}");
}

#[test]
fn numbered_sites_are_no_grid() {
    for worth in [
        "[9, 8, 1, 1, 1, 1]",
        "[1, 2, 3, 7, 8, 9]",
        "[2, 3, 9, 8, 3, 2]",
    ] {
        for loss in ["worth[raid - 1]", "raid + worth[raid - 1]^2"] {
            let ran = run(&format!(
                "let worth = {worth}
                game g {{ leader actions guard in 1 to 6; follower actions raid in 1 to 6
                  leader payoffs if guard == raid then 0 else -({loss})
                  follower payoffs if guard == raid then -2 else worth[raid - 1] }}
                solve(g)"
            ));
            assert_eq!(ran.succeeds().err, "", "{worth}");
        }
    }
}

#[test]
fn under_pessimistic_ties_the_note_claims_no_favour() {
    let ran = run(&(grid("r * (80 - q - r)") + "solve(grid, ties: \"pessimistic\")"))
        .fails(0, "just short of a tie");
    assert!(!ran.err.contains("favour"), "{ran:?}");
}

#[test]
fn a_lottery_over_prices_gets_a_note_that_names_a_pure_commitment() {
    // A buyer who minds only the mean price pays 4.5 for what 4 earned.
    let game = "game g { leader actions p in 0 to 9; follower actions buys in [0, 1]
      leader payoffs p * buys; follower payoffs (4.5 - p) * buys }\n";
    let ran = run(&format!("{game}solve(g).leader_utility")).fails(0, "`commit: \"pure\"`");
    assert!(ran.err.contains("earns 4;"), "{ran:?}");
    ran.shows(&["4.5"]);
    for options in ["commit: \"pure\"", "commit: \"mixed\""] {
        assert_eq!(
            run(&format!("{game}solve(g, {options})")).succeeds().err,
            ""
        );
    }
}

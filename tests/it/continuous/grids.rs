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

//! `nash(g, first: true)`, and the advice to use it.

use num_traits::{One, Signed};

use crate::awkward_games::{Case, numbers, on_games};
use crate::oracle::{Matrix, Ratio, dot, transposed};
use crate::support::{Folder, holds, repository, run};

fn assert_equilibrium(a: &Matrix, b: &Matrix, x: &[Ratio], y: &[Ratio]) {
    for (payoffs, own, other) in [(a, x, y), (&transposed(b), y, x)] {
        let values = Vec::from_iter(payoffs.iter().map(|row| dot(row, other)));
        assert!(own.iter().sum::<Ratio>().is_one() && !own.iter().any(Signed::is_negative));
        assert_eq!(Some(&dot(own, &values)), values.iter().max());
    }
}

const STRATEGIES: &str = "let e = nash(g, first: true)[0]
    [as_fraction(e.leader_strategy), as_fraction(e.follower_strategy)";

#[test]
fn it_is_exact_beside_penalties_and_near_ties() {
    // Nearly opposed, so that few have a pure equilibrium.
    let code = |case: &mut Case| {
        for (theirs, ours) in case.b.iter_mut().flatten().zip(case.a.iter().flatten()) {
            *theirs -= ours * Ratio::from_integer(4.into());
        }
        (format!("{STRATEGIES}]"), ())
    };
    on_games([12, 12], 1, code, |Case { a, b, .. }, (), shown| {
        assert_equilibrium(a, b, &numbers(&shown[0]), &numbers(&shown[1]));
    });
}

#[test]
fn it_is_exact_on_large_and_degenerate_games() {
    let families = std::fs::read(repository("benches/scripts/families.stk")).unwrap();
    let folder = Folder::new().with("families.stk", families);
    let named = ["blotto", "all_pay", "shapley", "inspection", "penalised"];
    let random = [-1.0, -0.9, -0.5].map(|c| format!("random(40, 37, correlation: {c})"));
    for game in named
        .map(|name| format!("{name}(40)"))
        .iter()
        .chain(&random)
    {
        let script = format!(
            "import \"families.stk\"; let g = {game}; {STRATEGIES}, as_fraction(g.leader_payoffs), as_fraction(g.follower_payoffs)]"
        );
        let shown = folder.run(&script).values().remove(0);
        let [a, b] =
            [2, 3].map(|at| Matrix::from_iter(shown[at].as_array().unwrap().iter().map(numbers)));
        assert_equilibrium(&a, &b, &numbers(&shown[0]), &numbers(&shown[1]));
    }
}

#[test]
fn it_is_a_row_of_the_whole_list_and_the_first_if_that_is_pure() {
    holds(
        "experiment {
          trials 200
          let g = random(4, 5, payoffs: \"integer\", high: 5)
          let one = nash(g, first: true)
          assert len(one) == 1 and any([row == one[0] for row in nash(g)])
          assert len(pure_nash(g)) == 0 or one[0] == nash(g)[0]
          measure value = one[0].leader_utility
        }",
    );
}

#[test]
fn only_a_hopeless_listing_gets_the_advice() {
    let hopeless = "len(nash(random(40, 40)))";
    let ran = Folder::new().stk(&["--timeout", "5", "-e", hopeless]);
    let ran = ran.fails(2, "`nash(g, first: true)`");
    assert!(ran.err.starts_with("note: listing all"), "{}", ran.err);
    run("nash(random(300, 300))").fails(2, "`nash(g, first: true)`");
    for game in ["random(12, 12)", "random(40, 40, correlation: -1)"] {
        assert_eq!(run(&format!("len(nash({game}))")).succeeds().err, "");
    }
}

#[test]
fn a_large_games_equilibria_are_displayed_by_the_actions_played() {
    let script = "game g { leader actions i in 1 to 40; follower actions j in [\"north\", \"south\"]
      leader payoffs if i == 7 and j == \"north\" or i == 31 and j == \"south\" then 1 else if i == 7 or i == 31 then 0 else -1
      follower payoffs if i == 7 and j == \"south\" then 1 else if i == 31 and j == \"north\" then 2 else 0 }
      sort(nash(g), by: \"leader_utility\")";
    insta::assert_snapshot!(Folder::new().stk(&["-e", script]).succeeds().out);
    assert_eq!(run(script).values()[0][0]["leader_strategy"][30], 1.0 / 3.0);
}

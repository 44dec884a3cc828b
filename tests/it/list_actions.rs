//! Games whose actions are lists, in every solver, display and format.

use crate::support::{Folder, holds, repository, run, shows};

/// `numbered` is the same game with plain actions.
const BLOTTO: &str = "game g {
  leader actions a in allocations(3, 2)
  follower actions d in [[s, [\"x\", s > 0]] for s in 0 to 2]
  leader payoffs abs(a[0] - d[0]) + a[1] / 7
  follower payoffs if a[0] == d[0] then 2 else d[0] / 3
}
let numbered = bimatrix(g.leader_payoffs, g.follower_payoffs)
let rows = g.leader_actions; let columns = g.follower_actions\n";

#[test]
fn every_solver_names_the_same_actions_as_in_the_numbered_game() {
    holds(&format!(
        "{BLOTTO}
        experiment {{
          sweep method in [solve, discover, g => solve(g, commit: \"pure\"), g => solve(g, exact: true),
                           g => solve(g with follower satisfied at 1, ties: \"pessimistic\")]
          let ours = method(g); let theirs = method(numbered)
          assert ours.response == columns[theirs.response - 1] and ours.response_position == theirs.response - 1
          assert ours.best_responses == columns[theirs.best_responses - 1]
          assert ours.support == table({{action: rows[theirs.strategy > 0], probability: theirs.strategy[theirs.strategy > 0]}})
        }}
        assert solve(swap(g)).response == rows[solve(swap(numbered)).response - 1]
        assert responses(g).action == columns and nash(g) == nash(numbered)
        assert pure_nash(g).leader_action == rows[pure_nash(numbered).leader_action - 1]
        assert correlated(g).support.action == rows[correlated(numbered).strategy > 0]
        assert threshold_curve(g) == threshold_curve(numbered)
        let typed = solve(types([g, g with follower satisfied at 0], [1/2, 1/2]))
        assert typed.response == columns[typed.response_position]
        seed 1; let mode = learn(numbered).mode
        seed 1; assert learn(g).mode == [rows[mode[0] - 1], columns[mode[1] - 1]]
        assert [respond(g, a).leader_action for a in rows] == rows
        assert solve(g, commit: \"pure\").leader_action == rows[argmax(solve(numbered, commit: \"pure\").strategy)]"
    ));
}

#[test]
fn they_are_shown_as_lists() {
    let script = format!("{BLOTTO}g; solve(g); learn(g, rounds: 50); plot(solve(g))");
    insta::assert_snapshot!(Folder::new().stk(&["-e", &script]).succeeds().out);
    run("game g { leader actions [1, 2], [1, 4/2]; payoffs [(1, 1); (2, 2)] }").fails(2, "[1, 2]");
}

#[test]
fn a_list_that_is_an_action_and_a_strategy_is_told_apart_or_warned_of() {
    let game = "game g { leader actions a in allocations(1, 2); payoffs [(5, 0); (1, 0)] }\n";
    shows(
        &format!("{game}respond(g, solve(g).strategy).leader_utility"),
        &["5"],
    );
    let ran = run(&format!("{game}respond(g, [1, 0]).leader_utility"));
    assert!(ran.err.contains("could be probabilities"), "{ran:?}");
    ran.shows(&["1"]);
}

#[test]
fn they_are_saved_whole_and_only_they_need_version_2() {
    let games = std::fs::read(repository("tests/saved/list_games.stk")).unwrap();
    let folder = Folder::new().with("games.stk", games);
    for game in ["nested", "single"] {
        for format in ["stk", "json", "nfg"] {
            let released = repository(&format!("tests/saved/version_2/{game}.{format}"));
            let script = format!(
                "import \"games.stk\"; save({game}, \"a.{format}\")
                assert load(\"a.{format}\") == {game} and load({released:?}) == {game}"
            );
            folder.run(&script).succeeds();
        }
        assert!(folder.read("a.json").contains("\"version\":2"));
    }
    // Without the comment that stk writes, a label in brackets is a text.
    folder
        .run(
            "game g { leader actions \"[0, 1]\"; payoffs [(1, 2)] }
            save(g, \"b.json\"); save(g, \"b.nfg\"); assert load(\"b.nfg\") == g",
        )
        .succeeds();
    assert!(folder.read("b.json").contains("\"version\":1"));
}

//! What scripts can do with a game that has several decisions or constraints.

use super::CHAIN;
use crate::support::{Folder, holds, repository, run};

#[test]
fn the_display_names_each_decision_and_what_binds() {
    let script = format!(
        "{CHAIN}chain; solve(chain)
        game shop {{ leader actions open in [\"no\", \"yes\"], price[3] between 1 and [4, 9, 4]
          follower actions amount[3] between 0 and 9
          leader payoffs if open == \"yes\" then dot(price, amount) else 0
          follower payoffs dot([10, 12, 1/2] - price, amount) - dot(amount, amount) / 2
          follower subject to amount <= [5, 9, 9]; leader subject to price[2] == 2 }}
        solve(shop); solve(shop).binding"
    );
    let ran = Folder::new().stk(&["-e", &script]).succeeds();
    insta::assert_snapshot!(ran.out);
}

#[test]
fn an_action_is_a_flat_list_and_is_read_in_any_form() {
    holds(
        "game g { leader actions n in [1, 2], x[2] between 0 and 9; follower actions a between 0 and 20, b in [\"u\", \"v\"]
          leader payoffs n - sum((x - [3, 4])^2); follower payoffs -(a - n * sum(x))^2 + (if b == \"v\" then 1 else 0) }
        let best = solve(g)
        assert best.leader_action == [2, 3, 4] and best.response == [14, \"v\"]
        assert best.actions == {n: 2, x: [3, 4], a: 14, b: \"v\"}
        assert [respond(g, it).response[0] for it in [[1, 2, 3], [1, [2, 3]], {x: [2, 3], n: 1}, best.actions]] == [5, 5, 5, 14]
        assert g.follower_payoffs(best.leader_action, {a: 12, b: \"u\"}) == -4
        assert g.leader_actions == {n: [1, 2], x: {low: [0, 0], high: [9, 9]}}",
    );
}

#[test]
fn one_decision_each_gains_actions_and_let() {
    holds(
        "game g { leader actions q between 0 and 100; follower actions r between 0 and 100
          let price = 90 - q - r; leader payoffs q * price; follower payoffs r * (price - 10) }
        assert solve(g).actions == {q: 50, r: 15} and solve(g).gap == none
        assert respond(g, {q: 40}).response == 20 and solve(swap(g)).leader_action == 35
        assert expand(g, points: 3).leader_payoffs[1] == [2000, -500, -3000]",
    );
}

#[test]
fn goals_apply_to_either_player() {
    holds(
        "game g { leader actions x[2] between 0 and 4; follower actions y[2] between 0 and 9
          leader payoffs sum(x) - sum(y); follower payoffs -sum((y - x / 2)^2)
          leader satisfied when x[0] + y[1] < 1 or x[0] > 5 }
        let best = solve(g)
        assert best.leader_satisfaction == 1
        assert best.leader_utility == 1 within 1e-6
        assert solve(g with leader maximising).leader_action == [4, 4]
        assert solve(g with leader satisfied at 5).leader_satisfaction == 0
        game wants { leader actions fee between 0 and 5; follower actions a between 0 and 9, b between 0 and 9
          leader payoffs fee - a - b; follower payoffs 0; follower satisfied when a >= fee / 4 and b > 1 }
        assert solve(wants).leader_utility == 2.75 within 1e-6
        assert not solve(wants).attained",
    );
}

#[test]
fn a_small_game_expands_and_swaps_with_its_constraints() {
    holds(
        "game g { leader actions x[2] between 0 and 1; leader subject to sum(x) <= 1
          follower actions y between 0 and 2, k in [1, 2]; follower subject to y >= k
          payoffs (x[0] * y - x[1], k * x[0] - y) }
        game grid { leader actions x[2] in [0, 0.5, 1]; leader subject to sum(x) <= 1
          follower actions y in 0 to 2, k in [1, 2]; follower subject to y >= k
          payoffs (x[0] * y - x[1], k * x[0] - y) }
        assert expand(g, points: 3) == grid and expand(swap(g), points: 3) == swap(grid)
        assert swap(swap(g)) == g
        assert solve(swap(g)).actions.x == [1, 0] and solve(g).leader_utility == 2",
    );
}

#[test]
fn slices_and_rearranged_lists_compile() {
    holds(
        "game g { leader actions x[4] between 0 and 9; follower actions y[4] between 0 and 9
          leader payoffs sum(x) - std(concat(y, [1])) / 1000
          leader subject to x[1 to -1] - x[0 to 2] >= 1 and cumsum(reverse(x)) <= [6, 10, 20, 20]
          follower payoffs -sum([(pair[0] - pair[1])^2 for pair in transpose([x, y])]) }
        assert solve(g).response == [2.5, 3.5, 4.5, 5.5] within 1e-9",
    );
}

#[test]
fn experiments_and_rhai_repeat_for_any_number_of_threads() {
    let script = format!(
        "{CHAIN}experiment {{ sweep t in [100, 500, 2000]; trials 2
          measure u = solve(chain with follower satisfied at t + uniform(0, 9)).leader_utility }}
        rhai {{ let green = solve(chain).actions.green; let p = respond(chain, #{{w: 50, green: 4}}).response; }}
        assert [green, p] == [15, 79]"
    );
    let [one, three] = ["1", "3"].map(|jobs| {
        Folder::new()
            .stk(&["--jobs", jobs, "--format", "json", "-e", &script])
            .succeeds()
            .out
    });
    assert_eq!(one, three);
}

#[test]
fn an_optimum_on_a_generous_end_gets_a_note() {
    let notes = |high: &str, extra: &str| {
        let script = format!(
            "game g {{ leader actions x between 0 and {high}{extra}; follower actions y between 0 and 1
              payoffs (x, y) }}; solve(g).leader_utility"
        );
        run(&script).succeeds().err.matches("is at its end").count()
    };
    for extra in ["", ", z between 0 and 1"] {
        assert_eq!(
            ["100", "25000", "1e6", "99999", "3e12"].map(|high| notes(high, extra)),
            [0, 0, 1, 1, 1]
        );
    }
}

#[test]
fn a_constrained_reaction_is_drawn_where_it_exists() {
    let folder = Folder::new();
    let script = "game g { leader actions x between 0 and 100; follower actions y between 0 and 9
      payoffs (y - x / 2, y); follower subject to y <= x - 20 and x <= 30 }; plot(g, to: \"g.svg\")";
    folder.run(script).succeeds();
    let drawn = folder.read("g.svg");
    assert!(
        drawn.contains(">30<") && !drawn.contains(">100<"),
        "{drawn}"
    );
}

#[test]
fn a_saved_script_holds_every_line_and_opens_as_the_same_game() {
    let games = std::fs::read(repository("tests/saved/decision_games.stk")).unwrap();
    let folder = Folder::new().with("games.stk", games);
    for game in ["chain", "dressed", "turned", "lettered"] {
        let released = repository(&format!("tests/saved/decisions/{game}.stk"));
        let script = format!(
            "import \"games.stk\"; save({game}, \"{game}.stk\")
            assert load(\"{game}.stk\") == {game} and load({released:?}) == {game}
            assert solve(load({released:?})).actions == solve({game}).actions"
        );
        folder.run(&script).succeeds();
    }
}

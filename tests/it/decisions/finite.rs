//! Several decisions, `let` and constraints in games with no interval.

use crate::support::{holds, run, shows};

#[test]
fn combinations_come_in_dictionary_order_less_those_ruled_out() {
    shows(
        "game g {
          leader actions i in 0 to 2, post[2] in [\"a\", \"b\"]
          leader subject to i != 1 and (i == 0 or post[0] == post[1])
          follower actions r in 0 to 5
          follower subject to r % 2 == 0
          payoffs (i, r)
        }
        g.leader_actions; g.follower_actions",
        &[
            r#"[[0,"a","a"],[0,"a","b"],[0,"b","a"],[0,"b","b"],[2,"a","a"],[2,"b","b"]]"#,
            "[0,2,4]",
        ],
    );
}

#[test]
fn such_a_game_equals_the_one_written_out() {
    holds(
        "game short { leader actions x[2] in 0 to 2; leader subject to x <= [1, 2] and sum(x) == 2
          let spent = sum(x * [3, 1]); follower actions r in 0 to 1; let left = 9 - spent - r
          payoffs (left, r * spent); follower satisfied when left > 5 }
        game long { leader actions x in [[0, 2], [1, 1]]; follower actions r in 0 to 1
          payoffs (9 - 3 * x[0] - x[1] - r, r * (3 * x[0] + x[1])); follower satisfied when 9 - 3 * x[0] - x[1] - r > 5 }
        assert short == long",
    );
}

#[test]
fn each_of_several_followers_has_its_own_decisions() {
    holds(
        "game g { leader actions fee in [0, 1]
          follower north actions a in 0 to 2, b in 0 to 2; north subject to a + b == 2
          follower south actions c in 0 to 2
          let total = a + b + c
          leader payoffs fee * total; north payoffs a - b; south payoffs c - fee }
        assert solve(g).response == [[2, 0], 2]",
    );
}

#[test]
fn a_let_is_seen_by_later_lines_and_draws_once() {
    holds(
        "let a = 1
        game g { leader actions x in [1, 2]; leader payoffs a * x
          let a = 10; let a = a + x; let luck = uniform(0, 1); let count = 3
          follower actions y in 1 to count; follower payoffs a + luck }
        assert g.leader_payoffs == [[1, 1, 1], [2, 2, 2]]
        assert len(unique(g.follower_payoffs[0])) == 1 and floor(g.follower_payoffs[1][0]) == 12",
    );
}

#[test]
fn the_new_words_are_still_names_and_outer_names_still_reach_an_actions_line() {
    holds(
        "let q = 2; let subject = 3
        game g { leader actions q in 0 to q; follower let actions r in 0 to q; follower subject actions s in [subject]
          leader payoffs q; let payoffs r; subject payoffs s }
        assert solve(g).response == [2, 3]
        game h { leader actions q between 0 and q; follower actions max in 0 to max(q, 1); payoffs (q, max) }
        assert solve(h).actions == {q: 2, max: 2}",
    );
}

#[test]
fn a_label_may_be_spelt_like_the_other_player_s_decision() {
    let script = "game g { leader actions a, q; follower actions q in [1, 2]; payoffs (q, q) }; g.leader_actions";
    let ran = run(script).succeeds();
    assert_eq!((ran.out.trim(), &*ran.err), (r#"["a","q"]"#, ""));
}

//! Known answers. The property tests beside the solvers cover the general case.

use crate::support::{ENTRY, holds, run, shows};

const SUPPLY: &str = "game supply {
  leader actions p in 1 to 2
  follower north actions x in 0 to 1
  follower south actions y in 0 to 2
  leader payoffs p * (x + y)
  north payoffs x * (4 - y - p)
  south payoffs y * (5 - x - y - p)
}\n";

#[test]
fn a_solution_has_all_its_fields() {
    shows(
        &format!("{ENTRY}solve(entry)"),
        &[concat!(
            r#"{"leader_utility":3.5,"follower_utility":0.5,"satisfaction":null,"leader_satisfaction":null,"strategy":[0.5,0.5],"#,
            r#""response":"stay out","best_responses":["enter","stay out"],"joint":[[0,0.5],[0,0.5]],"attained":true,"leader_action":null,"response_position":1,"support":[{"action":"fight","probability":0.5},{"action":"share","probability":0.5}]}"#
        )],
    );
}

#[test]
fn no_tolerance_decides_a_near_tie() {
    holds(
        "let g = bimatrix([[1, 10], [2, 10]], [[1, 0.999999999999], [1, 0]])
        let all_ways = experiment {
          sweep method in [\"auto\", \"multi_lp\", \"single_lp\"]
          sweep backend in [\"auto\", \"dense\", \"good_lp\", \"exact\"]
          assert solve(g, method: method, backend: backend).leader_utility == 2
        }
        assert [respond(g, [1, 0]).response, correlated(g).leader_utility, len(nash(g))] == [1, 2, 1]",
    );
}

#[test]
fn responses_and_respond_tell_the_same_story() {
    holds(&format!(
        "{ENTRY}
        assert responses(entry, exact: true).leader_utility == [2, 7/2]
        assert respond(entry, [1/2, 1/2]).response == \"stay out\"
        assert respond(entry, [1/2, 1/2], ties: \"pessimistic\").leader_utility == 1.5
        assert respond(entry, [0.500000000000001, 0.499999999999999]).response == \"enter\"
        let g = random(6, 6, correlation: -0.9)
        assert respond(g, solve(g).strategy).response == solve(g).response"
    ));
}

#[test]
fn a_pessimistic_value_may_only_be_approached() {
    holds(&format!(
        "{ENTRY}
        let wary = solve(entry, ties: \"pessimistic\")
        assert [wary.leader_utility, wary.attained] == [3.5, false]
        let indifferent = solve(satisfy(entry, 0), ties: \"pessimistic\")
        assert [indifferent.leader_utility, indifferent.attained] == [2, true]"
    ));
}

#[test]
fn the_curve_has_open_ends_and_merged_steps() {
    shows(
        "let c = threshold_curve(bimatrix([[0, 3], [0, 0]], [[2, 0], [1, 3]])); [c.above, c.up_to, c.gain]",
        &["[[null,0,1,2],[0,1,2,null],[1.5,-1.5,0,1.5]]"],
    );
}

#[test]
fn nash_lists_a_degenerate_games_extreme_equilibria() {
    shows(
        "let e = nash(bimatrix([[3, 3], [2, 5], [0, 6]], [[3, 3], [2, 6], [3, 1]])); as_fraction([e.leader_strategy, e.follower_strategy])",
        &[
            r#"[[["1","0","0"],["1","0","0"],["0","1/3","2/3"]],[["1","0"],["2/3","1/3"],["1/3","2/3"]]]"#,
        ],
    );
}

#[test]
fn chicken_has_its_textbook_correlated_equilibrium() {
    holds(
        "let chicken = bimatrix([[6, 2], [7, 0]], [[6, 7], [2, 0]])
        let best = correlated(chicken, maximize: \"welfare\", exact: true)
        assert best.joint == [[1/2, 1/4], [1/4, 0]] and regrets(chicken, best.joint).is_correlated
        let polite = regrets(chicken, [[1, 0], [0, 0]])
        assert [polite.leader_conditional, polite.follower_unconditional, polite.is_hannan] == [1, 1, false]",
    );
}

#[test]
fn a_run_reports_where_it_ended() {
    holds(
        "game dilemma { leader actions quiet, talk; follower actions quiet, talk; payoffs [(3, 3) (0, 5); (5, 0) (1, 1)] }
        let run = learn(dilemma, rounds: 1e6)
        assert [run.outcome, run.mode] == [\"pure_nash\", [\"talk\", \"talk\"]]
        assert len(run.trace) <= 1000 and run.trace[len(run.trace) - 1].round == 1e6
        assert run.leader_regret == regrets(dilemma, run.joint).leader_conditional within 1e-12
        assert learn(dilemma, rounds: 1, start: [[0, 1], [0, 0]]).mode == [\"quiet\", \"talk\"]
        let stays = learn(dilemma, leader: \"unconditional\", follower: \"unconditional\", settled: \"stay\", start: [[0, 0], [0, 1]])
        assert stays.joint == [[0, 0], [0, 1]]",
    );
}

#[test]
fn several_followers_work_wherever_they_are_defined() {
    holds(&format!(
        "{SUPPLY}
        let plan = solve(supply, exact: true)
        assert plan.leader_utility == solve(supply).leader_utility within 1e-9
        assert [len(plan.follower_utilities), sum(plan.joint), regrets(supply, plan.joint).follower_conditional] == [2, 1, 0] within 1e-12
        assert max(pure_nash(supply).leader_utility) <= correlated(supply).leader_utility within 1e-9
        assert correlated(supply).leader_utility <= min(hannan(supply).leader_utility, plan.leader_utility) within 1e-9
        assert learn(supply).follower_regret < 0.05
        assert solve(supply with north satisfied at 0).satisfaction == [1, none]"
    ));
    for call in [
        "nash(supply)",
        "responses(supply)",
        "swap(supply)",
        "threshold_curve(supply)",
        "learn(supply, leader: \"committed\")",
    ] {
        run(&format!("{SUPPLY}{call}")).fails(2, "exactly two players");
    }
}

#[test]
fn types_give_a_response_each() {
    holds(&format!(
        "{ENTRY}
        let s = solve(types([entry, satisfy(entry, 0)], [1/5, 4/5]), exact: true)
        assert [s.leader_utility, s.response, s.satisfaction] == [18/5, [\"enter\", \"stay out\"], 1]"
    ));
}

#[test]
fn discover_comes_within_its_precision_and_counts_queries() {
    holds(&format!(
        "{ENTRY}let d = discover(entry); assert d.leader_utility == 3.5 within 1e-5; assert d.queries > 2"
    ));
}

//! The follower must never be able to do better than the reported response.

use super::holds_in_trials;
use crate::support::{holds, run};

#[test]
fn no_point_of_a_grid_beats_the_response() {
    holds_in_trials(
        "fn draws(n) = [uniform(-3, 3) for i in 1 to n]
        fn terms(x, a, b) = [a, b, a * b, a^2, b^2, x[0] * a, x[1] * b, x[0] * a * b, a^3, b^4, abs(a - b), sin(4 * a + x[1])]
        fn room(c, x, a, b) = 1 + (c[0] * a + c[1] * b^2 + c[2] * x[0] * a) / 2
        game g(lead, follow, c) {
          leader actions x[2] between -1 and 1
          follower actions a between -1 and 1, b between -1 and 1
          payoffs (dot(lead, terms(x, a, b)), dot(follow, terms(x, a, b)))
          follower subject to room(c, x, a, b) >= 0
        }",
        10,
        "let follow = draws(12); let c = draws(3)
        let best = solve(g(draws(12), follow, c)); let at = best.actions
        let grid = linspace(-1.0, 1, 61) * 1.0
        let rival = max([dot(follow, terms(at.x, a, b)) for a in grid for b in grid if room(c, at.x, a, b) >= 0])
        assert room(c, at.x, at.a, at.b) > -1e-9
        assert dot(follow, terms(at.x, at.a, at.b)) > rival - 1e-9",
    );
}

#[test]
fn a_stationary_point_is_not_taken_for_a_response() {
    holds(
        "game well { leader actions x[2] between 0 and 1; follower actions y[2] between -1 and 2
          leader payoffs -dot(y, y) - sum(x); follower payoffs dot(y, y) + dot(x, y) }
        assert solve(well).response == [2, 2]
        game levelling { leader actions a between 1 and 2, b between 0 and 1; follower actions y between 0 and 60
          leader payoffs -y - b; follower payoffs a * (1 - exp(-y)) }
        assert solve(levelling).response == 60
        game faint { leader actions x between 1 and 2, b between 0 and 1; follower actions y between 0 and 1
          leader payoffs -y - b; follower payoffs 1e9 * x + 1e-3 * y }
        assert solve(faint).response == 1",
    );
}

#[test]
fn each_of_many_two_peaked_decisions_is_at_its_higher_peak() {
    holds(
        "let tilt = [(-1)^i * i / 40 for i in 1 to 12]
        game g { leader actions x between 0 and 1; follower actions y[12] between -2 and 2
          leader payoffs -x - dot(tilt, y); follower payoffs dot(tilt * (1 + x), y) - sum((y^2 - 1)^2) }
        assert all(solve(g).response * tilt > 0)",
    );
}

#[test]
fn a_tie_at_a_single_commitment_goes_to_the_leader() {
    holds(
        "game g { leader actions x between -1 and 1; follower actions y between -1 and 1
          leader payoffs -y^2; follower payoffs (x - cos(x)) * y; leader subject to abs(y) <= 0.1 }
        assert solve(g).actions.x == 0.7390851332 within 1e-9
        game wells { leader actions x[2] between 0 and 1; follower actions y between -2 and 2
          leader payoffs y - sum(x); follower payoffs -(y^2 - 1)^2 }
        assert solve(wells).best_responses == [1, -1]",
    );
}

const PLANTS: &str = "game plants(unit, fixed, room) {
  leader actions demand between 0 and sum(room)
  follower actions q[len(room)] between 0 and room
  follower subject to sum(q) == demand
  leader payoffs -demand
  follower payoffs -dot(unit, q) - sum([if q[i] > 0 then fixed[i] else 0 for i in 0 to len(room) - 1])
}";

#[test]
fn a_follower_with_fixed_costs_opens_the_best_set_of_plants() {
    holds_in_trials(
        PLANTS,
        60,
        "let unit = sort([uniform(1, 5) for i in 0 to 4]); let fixed = [uniform(2, 30) for i in 0 to 4]
        let room = [uniform(3, 10) for i in 0 to 4]; let demand = uniform(0, sum(room))
        # Open plants fill up in the order of their costs.
        let filled = open => clamp(demand - (cumsum(room[open]) - room[open]), 0, room[open])
        let least = min([dot(unit[open], filled(open)) + sum(fixed[open])
          for size in 1 to 5 for open in subsets(0 to 4, size) if sum(room[open]) >= demand])
        assert respond(plants(unit, fixed, room), demand).follower_utility == -least within 1e-6",
    );
}

#[test]
fn too_many_jumps_to_check_get_a_note_and_kinks_do_not() {
    let has_note = |script: String| run(&script).succeeds().err.contains("too many to try");
    let plants =
        |n: usize| format!("{PLANTS}\nrespond(plants(1 to {n}, 1 to {n}, 1 to {n}), 5).response");
    assert!(has_note(plants(13)) && !has_note(plants(7)));
    assert!(!has_note(
        "game g { leader actions w between 1 and 2, b between 0 and 1; follower actions q between 0 and 30
          payoffs (q, sum([min(q, d) - abs(q - d) for d in 1 to 20]) - w * q) }; respond(g, [1, 1])".into()
    ));
}

#[test]
fn an_optimum_on_a_curved_border_is_exact_and_respond_agrees() {
    holds(
        "game screening { leader actions q[2] between 0 and 20, t[2] between 0 and 200
          follower actions high in 0 to 2, low in 0 to 2
          let size = concat([0], q); let fee = concat([0], t)
          leader payoffs fee[high] + fee[low]
          follower payoffs sum([it[0] * size[it[1]] - size[it[1]]^2 / 2 - fee[it[1]] for it in [[10, high], [6, low]]]) }
        game bonus { leader actions target between 0 and 1e6, prize between 0 and 1e6; follower actions e between 0 and 1e6
          let pay = if e >= target then prize else 0
          payoffs (10 * e - pay, pay - e^2 / 2) }
        game discount { leader actions w between 0 and 100; follower actions q between 0 and 100; follower subject to q <= 90
          let price = if q >= 40 then w - 30 else w
          payoffs ((price - 10) * q, (100 - q - price) * q) }
        let values = [52, 50, 40 * (sqrt(4800) - 20)]; let all = [screening, bonus, discount]
        assert [solve(g).leader_utility for g in all] == values within 1e-8
        assert [respond(g, solve(g).leader_action).leader_utility for g in all] == values within 1e-8
        assert solve(bonus).leader_action == [10, 50] within 1e-7",
    );
}

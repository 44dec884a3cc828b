//! Games with one decision each, which both searches can solve. A constraint
//! that never binds sends such a game to the search for several decisions.

use super::holds_in_trials;
use crate::support::holds;

const BOTH: &str = "fn cubic(c, x, y) = dot(c, [x, y, x * y, x^2, y^2, x^2 * y, x * y^2, y^3, y^4])
fn draws() = [uniform(-3, 3) for i in 1 to 9]
game free(lead, follow) {
  leader actions x between -1 and 1; follower actions y between -1 and 1
  payoffs (lead(x, y), follow(x, y))
}
game bound(lead, follow) {
  leader actions x between -1 and 1; follower actions y between -1 and 1
  payoffs (lead(x, y), follow(x, y))
  follower subject to y <= 2
}";

#[test]
fn both_searches_agree_on_polynomials_and_kinks() {
    holds_in_trials(
        BOTH,
        60,
        "let a = draws(); let b = draws(); let kink = floor(uniform(0, 2)) * uniform(-2, 2)
        let lead = (x, y) => cubic(a, x, y); let follow = (x, y) => cubic(b, x, y) + kink * abs(y - x / 2)
        assert solve(bound(lead, follow)).leader_utility == solve(free(lead, follow)).leader_utility within 1e-5",
    );
}

#[test]
fn both_searches_agree_on_satisficers_and_pessimistic_ties() {
    holds_in_trials(
        BOTH,
        25,
        "let a = draws(); let b = draws(); let t = uniform(-1, 3)
        let pair = [make((x, y) => cubic(a, x, y), (x, y) => cubic(b, x, y)) with follower satisfied at t for make in [bound, free]]
        assert solve(pair[0]).leader_utility == solve(pair[1]).leader_utility within 1e-3
        let worst = [solve(g, ties: \"pessimistic\").leader_utility for g in pair]
        assert worst[0] == worst[1] within 1e-3",
    );
}

#[test]
fn pessimistic_ties_respect_both_players_constraints() {
    holds(
        "game g { leader actions x between 0 and 10; follower actions y between x / 2 and 8
          leader payoffs x + y; follower payoffs 0; follower subject to y <= 9 - x }
        assert solve(g).leader_utility == 9
        let worst = respond(g, 2, ties: \"pessimistic\")
        assert [worst.response, worst.leader_utility, worst.follower_utility] == [1, 3, 0]
        assert solve(g, ties: \"pessimistic\").actions == {x: 6, y: 3}
        game capped { leader actions x in [1, 2, 3]; follower actions y between 0 and x
          leader payoffs x; follower payoffs 0; leader subject to y <= 2 }
        assert [solve(capped, ties: it).leader_action for it in [\"optimistic\", \"pessimistic\"]] == [3, 2]",
    );
}

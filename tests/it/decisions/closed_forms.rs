//! Families whose optima are known on paper, or are planted.

use super::holds_in_trials;

#[test]
fn a_supply_chain_is_solved_in_any_units_and_with_generous_ends() {
    holds_in_trials(
        "game chain(a, c, k, h, top) {
          leader actions w between 0 and top, green between 0 and top
          follower actions p between w and top, e between 0 and top
          let demand = a - p + green + e
          leader payoffs (w - c) * demand - k * green^2
          follower payoffs (p - w) * demand - h * e^2
          follower subject to demand >= 0
        }",
        30,
        "let unit = 10^floor(uniform(-5, 6))
        let a = uniform(50, 150) * unit; let c = uniform(1, 20) * unit
        let k = uniform(1, 9); let h = uniform(1, 9)
        let best = solve(chain(a, c, k, h, 3 * a * 10^floor(uniform(0, 5))))
        # Demand is share * (a - w + green), and the margin m = w - c maximises a parabola.
        let share = 1 / (2 - 1 / (2 * h))
        let m = (a - c) / (2 - share / (2 * k))
        assert best.leader_action / unit == [c + m, share * m / (2 * k)] / unit within 1e-8
        assert best.leader_utility / (share * m * (a - c) / 2) == 1 within 1e-8
        assert best.gap == none and best.attained",
    );
}

#[test]
fn a_tariff_under_a_cap_is_proved() {
    holds_in_trials(
        "game tariff(liking, cost, cap) {
          leader actions price[len(cost)] between 0 and 40
          follower actions use[len(cost)] between 0 and 40
          leader payoffs dot(price - cost, use)
          leader subject to mean(price) <= cap
          follower payoffs dot(liking - price, use) - dot(use, use) / 2
        }",
        10,
        "let liking = [uniform(20, 24) for hour in 1 to 24]; let cost = [uniform(2, 5) for hour in 1 to 24]
        let free = (liking + cost) / 2
        let cap = mean(free) - uniform(0.1, 3)
        let price = free - (mean(free) - cap)
        let best = solve(tariff(liking, cost, cap))
        assert best.actions.price == price within 1e-9
        assert best.actions.use == liking - price within 1e-9
        assert best.gap == 0 and best.binding.constraint == [\"mean(price) <= cap\"]",
    );
}

#[test]
fn a_consumer_with_a_budget_spends_fixed_shares() {
    holds_in_trials(
        "game shop(share, budget, cost) {
          leader actions price[3] between 0.5 and 50
          follower actions basket[3] between 0.001 and 500
          leader payoffs dot(price - cost, basket) - dot(price, price) / 20
          follower payoffs dot(share, ln(basket))
          follower subject to dot(price, basket) <= budget
        }",
        6,
        "let weights = [uniform(1, 3) for i in 1 to 3]; let share = weights / sum(weights)
        let budget = uniform(30, 90); let cost = [uniform(1, 3) for i in 1 to 3]
        let price = (10 * share * budget * cost)^(1/3)
        let best = solve(shop(share, budget, cost))
        assert best.leader_action == price within 1e-8
        assert best.response == share * budget / price within 1e-8",
    );
}

#[test]
fn a_planted_optimum_is_found_among_ripples_and_clamps() {
    holds_in_trials(
        "game planted(A, at, reply) {
          leader actions x[3] between -2 and 2
          follower actions y[3] between -1 and 1
          leader payoffs -dot(x - at, x - at) - sum(abs(y - reply)) - sum(1 - cos(5 * (x - at))) / 2
          follower payoffs -sum((y - dot(A, x))^4) - sum((y - dot(A, x))^2)
        }",
        4,
        "let A = [[uniform(-1, 1) for j in 1 to 3] for i in 1 to 3]
        let at = [uniform(-1.8, 1.8) for i in 1 to 3]
        let best = solve(planted(A, at, clamp(dot(A, at), -1, 1)))
        assert best.leader_action == at within 1e-7
        assert best.leader_utility == 0 within 1e-7",
    );
}

#[test]
fn entry_is_deterred_at_the_jump_whether_it_is_a_decision_or_an_if() {
    holds_in_trials(
        "game by_if(fixed) {
          leader actions q between 0 and 100, idle between 0 and 1
          follower actions r between 0 and 100
          leader payoffs q * (100 - q - r) - idle
          follower payoffs if r > 0 then r * (100 - q - r) - fixed else 0
        }
        game by_list(fixed) {
          leader actions q between 0 and 100
          follower actions enters in [0, 1], r between 0 and 100 * enters
          leader payoffs q * (100 - q - r)
          follower payoffs r * (100 - q - r) - fixed * enters
        }",
        20,
        "let fixed = uniform(1, 800)
        let deterring = max(50, 100 - 2 * sqrt(fixed))
        let value = max(1250, deterring * (100 - deterring))
        assert [solve(g).leader_utility for g in [by_if(fixed), by_list(fixed)]] == [value, value] within 1e-6",
    );
}

#[test]
fn a_satisficer_is_either_held_to_its_threshold_or_put_beyond_it() {
    holds_in_trials(
        "game g(t, cost) {
          leader actions x[2] between 0 and 3
          follower actions y between 0 and 1
          leader payoffs 1 - y - cost * (x[0] + 2 * x[1])
          follower payoffs y - dot(x, x)
          follower satisfied at t
        }",
        20,
        "let t = uniform(0.1, 0.9); let cost = uniform(0.2, 2)
        let best = solve(g(t, cost))
        let beyond = 1 - cost * sqrt(1 - t)
        assert best.leader_utility == max(1 - t, beyond) within 1e-5
        assert best.attained == (1 - t > beyond) and best.satisfaction == (if best.attained then 1 else 0)",
    );
}

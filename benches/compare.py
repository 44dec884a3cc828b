"""Times stk beside its peers, and checks that the answers agree. Start it with benches/run.

stk is timed as a whole process on one thread, with start-up, drawing the games and output: the median
of several runs. A peer is timed in this process on the solving alone.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import bilevel
import numpy as np
import peers
from numpy.typing import ArrayLike

T = TypeVar("T")

SCRIPTS = Path(__file__).parent / "scripts"
SIMULATIONS = [(10, 5, 40, 1000), (10, 10, 20, 500), (10, 15, 20, 500), (5, 5, 20, 1000), (5, 10, 20, 1000), (5, 15, 20, 1000)]
PAYOFFS = "[g.leader_payoffs, g.follower_payoffs]"


class Stk:
    def __init__(self, binary: str) -> None:
        self.binary = binary

    def values(self, code: str) -> list[Any]:
        output = subprocess.run([self.binary, "--format", "json", "-e", code], capture_output=True, check=True).stdout
        return [json.loads(line) for line in output.splitlines()]

    def seconds(self, *arguments: str | Path, jobs: int = 1, runs: int = 7) -> float:
        command = [self.binary, "--quiet", "--jobs", str(jobs), *map(str, arguments)]
        return statistics.median(timed(subprocess.run, command, stdout=subprocess.DEVNULL, check=True)[0] for _ in range(runs))

    def megabytes(self, *arguments: str | Path) -> float:
        """Peak memory, read from Linux while it runs: a child's rusage would count this process too."""
        process = subprocess.Popen([self.binary, "--jobs", "1", *map(str, arguments)], stdout=subprocess.DEVNULL)
        peak = 0.0
        while process.poll() is None and sys.platform == "linux":
            lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
            peak = next((int(line.split()[1]) / 1024 for line in lines if line.startswith("VmHWM")), peak)
        process.wait()
        return peak


def timed(function: Callable[..., T], *arguments: Any, **options: Any) -> tuple[float, T]:
    started = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - started, result


def fastest(tasks: list[Callable[[str], float]], solvers: list[str]) -> tuple[str, list[float], list[float]]:
    """Whichever of HiGHS's methods is quickest over all the tasks, with its times and its values."""
    runs = {solver: [timed(task, solver) for task in tasks] for solver in solvers}
    best = min(solvers, key=lambda solver: sum(seconds for seconds, _ in runs[solver]))
    return best, [seconds for seconds, _ in runs[best]], [value for _, value in runs[best]]


def agree(ours: ArrayLike, theirs: ArrayLike, peer: str, tolerance: float = 1e-6) -> None:
    gap = np.max(np.abs(np.subtract(ours, theirs)))
    if not gap <= tolerance:
        sys.exit(f"{peer} differs from stk by {gap}")


def report(task: str, ours: float, peer: str, theirs: float, note: str = "") -> None:
    print(f"{task}: stk {ours:.4g} s, {peer} {theirs:.4g} s, {theirs / ours:,.1f} times{note}", flush=True)


def solve_both_ways(solve: Callable[..., float], games: list[tuple[Any, ...]]) -> list[list[float]]:
    """The value against a maximising follower, and against one satisfied at t."""
    return [[solve(a, b), solve(a, (b >= t).astype(float), True)] for a, b, t in games]


def simulations(stk: Stk) -> None:
    ours = stk.seconds(SCRIPTS / "simulations.stk")
    rivals: list[tuple[str, Callable[..., float], int, float]] = [
        ("highspy", peers.Highs(), 5, 1e-6),
        ("SciPy linprog", peers.scipy_linprog, 250, 1e-6),
        ("OpenSpiel", peers.open_spiel, 500, 1e-4),
    ]
    for name, solve, fraction, tolerance in rivals:
        cases = [case for m, n, levels, trials in SIMULATIONS for case in stk.values(f"""experiment {{
            sweep t in linspace(0, 1, {levels}); sweep trial in 1 to {trials // fraction}; let g = random({m}, {n})
            measure payoffs = {PAYOFFS}; measure values = [solve(g).leader_utility, solve(satisfy(g, t)).leader_utility] }}""")[0]]
        games = [(*np.array(case["payoffs"]), case["t"]) for case in cases]
        solve(*games[0][:2])
        theirs, values = timed(solve_both_ways, solve, games)
        agree([case["values"] for case in cases], values, name, tolerance)
        report("six simulations", ours, name, theirs * fraction, f" (projected from {2 * len(games):,} of 240,000 solves)")


def random_types(count: int, size: int, options: str = "") -> str:
    return f"""let kinds = experiment {{ sweep k in 1 to {count}; let g = random({size}, {size}{options}); measure game = g; measure payoffs = {PAYOFFS} }}
        solve(types(kinds.game, linspace(1/{count}, 1/{count}, {count}))).leader_utility"""


def scaling(stk: Stk) -> None:
    script = SCRIPTS / "simulations.stk"
    # In turn, so that a machine whose speed drifts treats them alike.
    rounds = [[stk.seconds(script, jobs=1, runs=3), stk.seconds(script, jobs=2, runs=3), stk.seconds(script, "--set", "scale=10", runs=1)] for _ in range(3)]
    one, two, tenfold = np.median(rounds, axis=0)
    small, large = stk.megabytes(script), stk.megabytes(script, "--set", "scale=10")
    print(f"six simulations: one thread {one:.3f} s, two {two:.3f} s, {one / two:.2f} times")
    print(f"ten times the trials: {tenfold / one:.1f} times as long; {small:.1f} MB and {large:.1f} MB")
    for task, code in [
        ("300 x 300 at correlation -0.99", "solve(random(300, 300, correlation: -0.99)).leader_utility"),
        ("16 types of 10 x 10", random_types(16, 10)),
        ("all equilibria of 15 x 15", "len(nash(random(15, 15)))"),
    ]:
        one, two = np.median([[stk.seconds("-e", code, jobs=jobs, runs=1) for jobs in (1, 2)] for _ in range(5)], axis=0)
        print(f"{task}: one thread {one:.3f} s, two {two:.3f} s, {one / two:.2f} times")


def one_game(stk: Stk, task: str, setup: str) -> None:
    code = f"{setup}; solve(g).leader_utility"
    value, payoffs = stk.values(f"{code}; {PAYOFFS}")
    theirs, their_value = timed(peers.Highs(), *np.array(payoffs))
    agree(value, their_value, "highspy")
    report(task, stk.seconds("-e", code), "highspy", theirs)


def large(stk: Stk) -> None:
    one_game(stk, "uniform 500 x 500", "let g = random(500, 500)")
    code = "solve(random(2000, 2000)).leader_utility"
    print(f"uniform 2000 x 2000: stk {stk.seconds('-e', code):.3f} s, {stk.megabytes('-e', code):.0f} MB")


def opposed(stk: Stk) -> None:
    for noise in (0.2, 0.01):
        setup = f"let r = random(150, 150); let g = bimatrix(r.leader_payoffs, {noise} * r.follower_payoffs - r.leader_payoffs)"
        one_game(stk, f"F = -L plus {noise:.0%} noise, 150 x 150", setup)


def constant_sum(stk: Stk) -> None:
    for size, follower in [(400, "-a"), (400, "7 - a / 3"), (1000, "-a")]:
        code = f"let a = random({size}, {size}).leader_payoffs; solve(bimatrix(a, {follower})).leader_utility"
        value, leader = stk.values(f"{code}; a")
        # At the larger size the simplex method takes minutes.
        solvers = ["simplex", "ipm"] if size < 1000 else ["ipm"]
        solver, (theirs,), (their_value,) = fastest([partial(peers.minimax, np.array(leader))], solvers)
        agree(value, their_value, "HiGHS")
        report(f"F = {follower}, {size} x {size}", stk.seconds("-e", code, runs=5), f"HiGHS {solver}", theirs)


def obedient(stk: Stk, task: str, setups: list[str], call: str, players: range, is_conditional: bool = True) -> None:
    """One program over joint distributions for each game, in which `players` obey."""
    codes = [f"{setup}; {call}.leader_utility" for setup in setups]
    values, payoffs = zip(*(stk.values(f"{code}; {PAYOFFS}") for code in codes))
    games = [np.r_[[leader], np.reshape(followers, (-1, *np.shape(leader)))].astype(float) for leader, followers in payoffs]
    solver, theirs, their_values = fastest(
        [partial(peers.obeyed, game, players, is_conditional=is_conditional) for game in games], ["simplex", "ipm"]
    )
    agree(values, their_values, "HiGHS", 1e-6 * max(1, *np.abs(values)))
    ours = [stk.seconds("-e", code, runs=3) for code in codes]
    note = f" (in the worst of {len(codes)} games, {min(np.divide(theirs, ours)):.2f} times)" if len(codes) > 1 else ""
    report(task, sum(ours), f"HiGHS {solver}", sum(theirs), note)


def family(name: str, size: int) -> str:
    return f"import {json.dumps(str(SCRIPTS / 'families.stk'))}; let g = {name}({size})"


def correlated(stk: Stk) -> None:
    both, uniform = range(2), [f"seed {seed}; let g = random(30, 30)" for seed in range(20)]
    obedient(stk, "correlated, twenty uniform 30 x 30 and the traveller's dilemma", [*uniform, family("travellers", 49)], "correlated(g)", both)
    obedient(stk, "correlated, 30 x 30 at correlation -0.9", ["let g = random(30, 30, correlation: -0.9)"], "correlated(g)", both)
    obedient(stk, "correlated, all-pay auction with 30 bids", [family("all_pay", 30)], "correlated(g)", both)
    obedient(stk, "hannan, uniform 100 x 100", ["let g = random(100, 100)"], "hannan(g)", both, is_conditional=False)
    print(f"hannan, uniform 100 x 100: {stk.megabytes('-e', 'hannan(random(100, 100)).leader_utility'):.0f} MB")
    obedient(stk, "the single LP, 60 x 60 at correlation -0.9", ["let g = random(60, 60, correlation: -0.9)"], 'solve(g, method: "single_lp")', range(1, 2))
    obedient(stk, "two followers, 16 x 16 x 16 at correlation -0.9", [family("two_followers", 16)], "solve(g)", range(1, 3))


def families(stk: Stk) -> None:
    """The slowest of every solver's runs over the games that people bring. There is no peer."""
    named = ["travellers", "bertrand", "cournot", "blotto", "inspection", "attrition", "all_pay", "shapley", "satisficers", "penalised"]
    for call, size in [
        ("solve(g)", 200),
        ('solve(g, ties: "pessimistic")', 200),
        ("solve(g, exact: true)", 100),
        ("threshold_curve(g with follower maximising)", 60),
        ("correlated(g)", 24),
        ("hannan(g)", 60),
        ("nash(g)", 12),
        ("nash(g, first: true)", 40),
        ("solve(g, robust: (max(map(g.follower_payoffs, max)) - median(map(g.follower_payoffs, median))) / 4 + 0.01)", 10),
    ]:
        games = {name: family(name, size) for name in named}
        games |= {f"correlation {c}": f"let g = random({size}, {size}, correlation: {c})" for c in (-1, -0.999, -0.99, -0.9, -0.5, 0, 0.9, 1)}
        times = {name: max(stk.seconds("-e", f"seed {seed}; {setup}; let found = {call}", runs=1) for seed in range(3)) for name, setup in games.items()}
        slowest = max(times, key=lambda name: times[name])
        print(f"{call} at size {size}: median {statistics.median(times.values()):.3f} s, slowest {times[slowest]:.3f} s ({slowest})", flush=True)


def learning(stk: Stk) -> None:
    rounds, sample = 20_000_000, 20_000
    leader, follower = np.array(stk.values(f"let g = random(10, 7); {PAYOFFS}")[0])
    peers.open_spiel_regret_matching(leader, follower, 1)
    ours = stk.seconds("-e", f"learn(random(10, 7), rounds: {rounds}).leader_utility") / rounds
    theirs = timed(peers.open_spiel_regret_matching, leader, follower, sample)[0] / sample
    print(f"a round of regret matching on 10 x 7: stk {ours * 1e9:.1f} ns, OpenSpiel {theirs * 1e9:,.0f} ns (it does not sample)")
    for rule in ['"hedge"', '"exp3"', '"fictitious"', '"matching_plus"', '"satisfaction"', "fixed"]:
        goals = " with leader satisfied at 0.7 with follower satisfied at 0.7" * (rule == '"satisfaction"')
        first, second = [json.dumps([1 / n] * n) if rule == "fixed" else rule for n in (10, 7)]
        codes = [f"learn(random(10, 7, correlation: {c}){goals}, leader: {first}, follower: {second}, rounds: {rounds}).leader_utility" for c in (0, -1)]
        print(f"a round of {rule} by both players: {max(stk.seconds('-e', code, runs=3) for code in codes) / rounds * 1e9:.0f} ns", flush=True)


def solves(stk: Stk, game: str, option: str, count: int) -> tuple[float, list[Any]]:
    """The mean time of a solve, and each game's payoffs and solution."""
    sweep = f"experiment {{ sweep k in 1 to {count}; let g = {game}; let s = solve(g, {option})"
    return stk.seconds("-e", f"{sweep}; measure v = s.leader_utility }}", runs=1) / count, stk.values(f"{sweep}; measure found = [{PAYOFFS}, s] }}.found")[0]


def logit(stk: Stk) -> None:
    """A miss is a value more than 1e-6 short of the other's."""
    for rows, columns, correlation, count in [(4, 5, 0, 40), (4, 5, -1, 40), (10, 7, 0, 20), (10, 7, -1, 20), (30, 30, -0.9, 5)]:
        for rationality in (10, 1000):
            ours, cases = solves(stk, f"random({rows}, {columns}, correlation: {correlation})", f"logit: {rationality}", count)
            times, theirs = np.transpose([timed(peers.logit_starts, *np.array(payoffs), rationality, 50) for payoffs, _ in cases])
            values, gaps = np.transpose([[found["leader_utility"], found["gap"]] for _, found in cases])
            agree(np.minimum(values + gaps - theirs, 0), 0, "SciPy, above the gap,", 1e-12)
            note = f"; of {count} games stk missed {(values < theirs - 1e-6).sum()} and proved {(gaps <= 1e-6).sum()}, SciPy missed {(theirs < values - 1e-6).sum()}; largest gap {gaps.max():.1g}"
            report(f"{rows} x {columns} at correlation {correlation}, logit {rationality}", ours, "SciPy from 50 starts", times.mean(), note)


def robust(stk: Stk) -> None:
    for size, correlation, margin, count in [(10, 0, 0.1, 20), (10, -0.9, 0.3, 20), (10, -1, 0.1, 20), (30, 0, 0.3, 5), (30, -0.9, 0.1, 5), (30, -0.9, 0.3, 5), (30, -1, 0.1, 5)]:
        ours, cases = solves(stk, f"random({size}, {size}, correlation: {correlation})", f"robust: {margin}", count)
        times, theirs = np.transpose([timed(peers.robust_mip, *np.array(payoffs), margin) for payoffs, _ in cases])
        agree([found["leader_utility"] for _, found in cases], theirs, "HiGHS", 1e-5)
        report(f"{size} x {size} at correlation {correlation}, robust {margin}", ours, "a mixed-integer model in HiGHS", times.mean())


def nash(stk: Stk) -> None:
    if not shutil.which("lrsnash"):
        print("nash: skipped, because lrsnash is not installed (Debian's lrslib)")
        return
    for task, setup in [
        ("payoffs 0 to 999", 'let g = random(12, 12, payoffs: "integer", high: 999)'),
        ("uniform payoffs", "let g = random(12, 12)"),
        ("with penalties", family("penalised", 12)),
    ]:
        ours = theirs = 0.0
        for seed in range(3):
            code = f"seed {seed}; {setup}; len(nash(g))"
            count, payoffs = stk.values(f"{code}; {PAYOFFS}")
            seconds, their_count = timed(peers.lrsnash, *payoffs)
            agree(count, their_count, "lrsnash", 0)
            ours, theirs = ours + stk.seconds("-e", code, runs=3) / 3, theirs + seconds / 3
        report(f"all equilibria of 12 x 12, {task}", ours, "lrsnash", theirs, " (mean of 3 games)")
    for task, rates in [("to three places", 'random(22, 22, payoffs: "integer", high: 1000).leader_payoffs / 1000'), ("rounded to floats", "random(22, 22).leader_payoffs / 3")]:
        code = f"let rates = {rates}; len(nash(bimatrix(rates, 1 - rates)))"
        print(f"all equilibria of 22 x 22 win rates, {task}: stk {stk.seconds('-e', code):.3f} s")


def types(stk: Stk) -> None:
    for count, size, options in [(14, 10, ""), (50, 5, ""), (100, 5, ""), (12, 10, ", correlation: -0.99"), (20, 10, ", correlation: -1")]:
        code = random_types(count, size, options)
        value, payoffs = stk.values(f"{code}; kinds.payoffs")
        theirs, (best, bound) = timed(peers.mip_p_g, *np.array(payoffs).swapaxes(0, 1), seconds=60)
        agree(value, np.clip(value, best, bound), "MIP-p-G", 1e-5)
        note = f" (HiGHS stopped unfinished, with {value:.4f} between {best:.4f} and {bound:.4f})" if bound > best + 1e-5 else ""
        report(f"{count} types of {size} x {size}{options}", stk.seconds("-e", code, runs=3), "MIP-p-G in HiGHS", theirs, note)
        print(f"    the slowest of ten draws: stk {max(stk.seconds('--seed', str(seed), '-e', code, runs=1) for seed in range(10)):.3f} s")


def columns(game: str) -> str:
    return f"[{', '.join(f'{game}.targets.{player}_{state}' for player in ('defender', 'attacker') for state in ('covered', 'uncovered'))}]"


def security(stk: Stk) -> None:
    """Here the peer is timed with its draws too."""
    for targets, resources, games in [(20, 5, 1000), (20, 15, 1000), (100_000, 10_000, 1)]:
        (cases,) = stk.values(f"""[{{
            let g = random_security({targets}, {resources}); [solve(g).leader_utility, {columns('g')}] }} for k in 1 to {games}]""")
        agree([value for value, _ in cases], [peers.origami(np.array(game), resources) for _, game in cases], "NumPy", 1e-8)
    generator = np.random.default_rng(0)

    def peer(resources: int, *shape: int) -> float:
        return timed(lambda: peers.origami(peers.random_targets(generator, *shape), resources))[0]

    many = "experiment { trials 100000; measure u = solve(random_security(20, 5)).leader_utility }"
    # In turn, so that a machine whose speed drifts treats them alike.
    rounds = [[stk.seconds("-e", many, runs=3), sum(peer(5, 20) for _ in range(100_000)), sum(peer(5, 1000, 20) for _ in range(100))] for _ in range(5)]
    ours, singly, together = np.median(rounds, axis=0)
    report("100,000 games of 20 targets", ours, "NumPy", singly)
    report("100,000 games of 20 targets", ours, "NumPy on 1,000 games at a time", together)
    for targets in (100_000, 1_000_000, 8_000_000):
        code = f"solve(random_security({targets}, {targets // 10})).leader_utility"
        theirs = statistics.median(peer(targets // 10, targets) for _ in range(5))
        report(f"{targets:,} targets", stk.seconds("-e", code), "NumPy", theirs, f"; stk takes {stk.megabytes('-e', code):.0f} MB")
    # At 1,000 targets SLSQP takes minutes.
    code = "let g = random_security(200, 20); solve(g, logit: 0.5).leader_utility"
    value, game = stk.values(f"{code}; {columns('g')}")
    theirs, climbed = timed(peers.logit_climb, np.array(game), 20, 0.5)
    agree(value, max(value, climbed), "SLSQP")
    report("a logit attacker on 200 targets", stk.seconds("-e", code), "SLSQP", theirs, f" (which ends {value - climbed:.2g} short)")


SECURITY_FAMILIES = ["uniform_targets", "scores", "tied", "zero_sum_targets", "nearly_zero_sum", "penalised", "satisficing_attacker", "satisficing_defender"]
IMPORT_SECURITY = f"import {json.dumps(str(SCRIPTS / 'security_families.stk'))}"


def attacker_types(name: str, resources: int, seed: int) -> str:
    return f"""{IMPORT_SECURITY}; seed {seed}; let games = [{name}(20, {resources}) for k in 1 to 10]
        solve(types(games, [1/10 for g in games])).leader_utility"""


def security_types(stk: Stk) -> None:
    for name, resources in [("uniform_targets", 5), ("uniform_targets", 10), ("scores", 5), ("nearly_zero_sum", 5)]:
        code = attacker_types(name, resources, 0)
        value, games = stk.values(f"{code}; [{columns('g')} for g in games]")
        theirs, (best, bound) = timed(peers.mip_p_s, np.array(games, dtype=float), resources, seconds=60)
        agree(value, np.clip(value, best, bound), "MIP-p-S", 1e-5)
        note = f" (HiGHS stopped unfinished, with {value:.4f} between {best:.4f} and {bound:.4f})" if bound > best + 1e-5 else ""
        report(f"10 types on 20 targets, {name}, {resources} resources", stk.seconds("-e", code, runs=3), "MIP-p-S in HiGHS", theirs, note)


def security_families(stk: Stk) -> None:
    """The slowest of every solver's runs, with the making of the game. There is no peer."""
    tasks: dict[str, Callable[[str], list[str]]] = {"10 types on 20 targets": lambda name: [attacker_types(name, m, seed) for m in (2, 5, 10, 15) for seed in range(5)]}

    def on_targets(call: str, n: int, name: str) -> list[str]:
        return [f"{IMPORT_SECURITY}; let g = {name}({n}, {m}); let found = {call}" for m in (10, n // 10, 7 * n // 10)]

    for call, n in [("solve(g)", 100_000), ('solve(g, ties: "pessimistic")', 100_000), ("maximin(g)", 100_000), ("threshold_curve(g)", 100_000), ("solve(g, logit: 0.5)", 1000), ("solve(g, logit: 1e6)", 1000)]:
        tasks[f"{call} on {n:,} targets"] = partial(on_targets, call, n)
    for task, codes in tasks.items():
        times = [(stk.seconds("-e", code, runs=1), name) for name in SECURITY_FAMILIES for code in codes(name)]
        slowest, name = max(times)
        print(f"{task}: median {statistics.median(seconds for seconds, _ in times):.3f} s, slowest {slowest:.3f} s ({name})", flush=True)


def continuous(stk: Stk) -> None:
    """The time of one solve, with the making of its game. The peer scans as many points as stk does."""

    def sweep(name: str, count: int) -> str:
        families = json.dumps(str(SCRIPTS / "continuous_families.stk"))
        return f"import {families}; experiment {{ sweep k in linspace(0, 1, {count}); measure v = solve({name}(k)).leader_utility }}.v"

    for name in peers.interval_games(0):
        games = [peers.interval_games(k)[name] for k in np.linspace(0, 1, 9)]
        values = np.array(stk.values(sweep(name, len(games)))[0])
        # In turn, so that a machine whose speed drifts treats them alike.
        rounds = [[(stk.seconds("-e", sweep(name, 100), runs=1) / 100, 0), timed(peers.nested_scans, game, 201), timed(peers.nested_brent, game)] for game in games]
        seconds, found = np.transpose(rounds)
        ours, scans, local = np.median(seconds, axis=1)
        errors = np.abs(found - values) / np.maximum(np.abs(values), 1)
        agree(errors[1], 0, "nested SciPy searches")
        report(name, ours, "nested scans with SciPy", scans)
        report(name, ours, "nested Brent alone", local, f" (with a relative error of up to {errors[2].max():.1g})")
    for name in ["satisficing", "twenty_steps", "duopoly_in_rhai"]:
        print(f"{name}: stk {stk.seconds('-e', sweep(name, 10), runs=3) / 10:.3g} s", flush=True)


def decisions(stk: Stk) -> None:
    """The mean time over ten random problems of each family. SCIP is stopped after 20 seconds."""
    families = {
        "linear, 20 a side": [bilevel.linear(seed, 20) for seed in range(10)],
        "linear, 30 a side": [bilevel.linear(seed, 30) for seed in range(10)],
        "linear and opposed, 14 a side": [bilevel.linear(seed, 14, opposed=True) for seed in range(10)],
        "concave quadratic, 10 a side": [bilevel.quadratic(seed, 10) for seed in range(10)],
        "prices, 10 goods": [bilevel.pricing(seed, 10) for seed in range(10)],
    }
    for name, problems in families.items():
        ours, theirs, unproved = [], [], 0
        for problem in problems:
            seconds, (value, is_proved) = timed(bilevel.scip, problem, 20)
            found = stk.values(problem.script())[0]
            agree(found if is_proved else min(found, value), value, "SCIP", 1e-3)
            ours.append(stk.seconds("-e", problem.script(), runs=3))
            theirs.append(seconds)
            unproved += not is_proved
        note = f" ({min(np.divide(theirs, ours)):.1f} on the worst problem; SCIP was stopped on {unproved})"
        report(name, statistics.mean(ours), "SCIP", statistics.mean(theirs), note)

    scripts = [[problem.script(options=it) for it in ("", ', backend: "good_lp"')] for problem in families["linear, 20 a side"]]
    own, other = np.mean([[stk.seconds("-e", script, runs=1) for script in pair] for pair in scripts], axis=0)
    report("linear, 20 a side", own, "the same branching on good_lp", other)

    for size in (4, 8, 12):
        # A term that is not quadratic, however small, leaves a problem to the search.
        problems = [make(seed, size) for make in (bilevel.linear, bilevel.quadratic, bilevel.pricing) for seed in range(20)]
        proved = np.array([stk.values(problem.script())[0] for problem in problems])
        runs = [timed(stk.values, problem.script("+ 1e-12 * sin(x[0])")) for problem in problems]
        shortfalls = (proved - [values[0] for _, values in runs]) / np.maximum(np.abs(proved), 1)
        agree(np.minimum(shortfalls, 0), 0, "the proof")
        missed = f"missed {np.sum(shortfalls > 1e-6)} of {len(problems)}, by at most {shortfalls.max():.2g} of the value"
        print(f"the search, {size} a side: stk {statistics.mean(it for it, _ in runs):.3g} s, {missed}", flush=True)

    games = json.dumps(str(SCRIPTS / "decision_families.stk"))
    for name, count in [("supply_chain", 100), ("tariff", 100), ("tariff_with_logarithms", 3), ("tariff_with_a_peak_charge", 3)]:
        sweep = f"import {games}; experiment {{ sweep k in linspace(0, 1, {count}); measure v = solve({name}(k)).leader_utility }}"
        print(f"{name}: stk {stk.seconds('-e', sweep, runs=3) / count:.3g} s", flush=True)


def rhai(stk: Stk) -> None:
    scripts = [SCRIPTS / "first_experiment.stk", SCRIPTS / "first_sweep.stk"]
    tables = [stk.values(script.read_text())[0] for script in scripts]
    ours, theirs = ([list(row.values()) for row in table] for table in tables)
    agree(ours, theirs, "the Rhai sweep", 1e-12)
    declarative, swept = np.median([[stk.seconds(script, runs=1) for script in scripts] for _ in range(11)], axis=0)
    report("first simulation", declarative, "as a Rhai sweep", swept)


def files(stk: Stk) -> None:
    for size in (300, 1000):
        with tempfile.TemporaryDirectory() as folder:
            script, nfg, leader, follower = (json.dumps(os.path.join(folder, name)) for name in ["g.stk", "g.nfg", "l.csv", "f.csv"])
            stk.values(f"""let g = random({size}, {size}); save(g, {script}); save(g, {nfg})
                save(g.leader_payoffs, {leader}); save(g.follower_payoffs, {follower})""")
            for name, code in [
                ("script", f"import {script}"),
                ("CSV", f"let g = bimatrix(read_matrix({leader}), read_matrix({follower}))"),
                (".nfg", f"let g = load({nfg})"),
            ]:
                print(f"loading {size} x {size} as {name}: {stk.seconds('-e', code, runs=3):.3f} s, {stk.megabytes('-e', code):.0f} MB")


def lists(stk: Stk) -> None:
    """Beside Python's own lists, on the same million items. Here stk's time leaves out making them."""
    numbers = "let xs = [uniform() for i in 1 to 1e6]"
    texts = f'{numbers}; let xs = [text("site number ", floor(x * 1e9)) for x in xs]'
    rows = f"{numbers}; let xs = table({{a: xs, b: floor(xs * 1000) % 10}})"
    tasks: list[tuple[str, str, str, Callable[[list[Any]], list[Any]]]] = [
        ("sorting floats", numbers, "sort(xs)", sorted),
        ("sorting by a function", numbers, "sort(xs, by: x => -x)", lambda xs: sorted(xs, key=lambda x: -x)),
        ("filtering", numbers, "filter(xs, x => x > 0.5)", lambda xs: list(filter(lambda x: x > 0.5, xs))),
        ("a comprehension", numbers, "[2 * x for x in xs if x > 0.5]", lambda xs: [2 * x for x in xs if x > 0.5]),
        ("sorting texts", texts, "sort(xs)", sorted),
        ("sorting rows by two columns", rows, 'sort(xs, by: ["b", "a"])', lambda xs: sorted(xs, key=lambda r: (r["b"], r["a"]))),
        ("filtering rows", rows, "filter(xs, r => r.a > 0.5)", lambda xs: list(filter(lambda r: r["a"] > 0.5, xs))),
    ]
    repeats = 5
    for task, setup, code, peer in tasks:
        items, ours = stk.values(f"{setup}; xs; {code}")
        if ours != peer(items):
            sys.exit(f"Python differs from stk in {task}")
        seconds = stk.seconds("-e", setup + f"; let ys = {code}" * repeats, runs=3) - stk.seconds("-e", setup, runs=3)
        report(task, seconds / repeats, "Python", statistics.median(timed(peer, items)[0] for _ in range(3)))


def python(_: Stk) -> None:
    """A call from Python on 10 x 10 arrays, with their conversion and the reading of the value."""
    import stackelberg

    def ours(leader: peers.Array, follower: peers.Array) -> float:
        return stackelberg.solve(stackelberg.bimatrix(leader, follower)).leader_utility

    def values(solve: Callable[..., float], games: list[tuple[Any, ...]]) -> list[float]:
        return [solve(*game) for game in games]

    first, second = np.random.default_rng(0).random((2, 2000, 10, 10))
    for task, leaders, followers in [
        ("uniform", first, second),
        ("whole payoffs from 0 to 9", (10 * first).astype(int), (10 * second).astype(int)),
        ("F = -L plus 20% noise", first, 0.2 * second - first),
        ("zero-sum", first, -first),
    ]:
        games, solvers = list(zip(leaders, followers)), (ours, peers.Highs())
        agree(values(solvers[0], games), values(solvers[1], games), "highspy")
        # In turn, so that a machine whose speed drifts treats them alike.
        seconds = np.median([[timed(values, solve, games)[0] for solve in solvers] for _ in range(5)], axis=0) / len(games)
        report(f"a call from Python, {task}", seconds[0], "highspy", seconds[1])


def main() -> None:
    comparisons = {f.__name__: f for f in [simulations, scaling, large, opposed, constant_sum, correlated, types, nash, families, security, security_types, security_families, continuous, decisions, logit, robust, learning, rhai, python, lists, files]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(comparisons)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(comparisons):
        parser.error(f"there is no comparison {', '.join(unknown)}")
    warnings.simplefilter("ignore")
    for name in arguments.names or comparisons:
        comparisons[name](Stk(arguments.binary))


main()

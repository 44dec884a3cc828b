# Generated from the registry. To update: UPDATE_DOCS=1 python/check

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsIndex, type_check_only

from ._plot import Plot
from ._values import Game, Record, Run, Solution, Table

@type_check_only
class _RandomResult(Game):
    leader_actions: Any
    follower_actions: Any
    leader_payoffs: Any
    follower_payoffs: Any

def random(
    rows: SupportsIndex,
    columns: SupportsIndex,
    *,
    payoffs: Literal["uniform", "normal", "integer"] | None = None,
    low: SupportsFloat | None = None,
    high: SupportsFloat | None = None,
    correlation: SupportsFloat | None = None,
) -> _RandomResult:
    r"""A game with independent random payoffs, by default uniform on (0, 1).

    Options
    -------
    payoffs : {"uniform", "normal", "integer"}, by default the first
        The distribution.
    low
        The least uniform or integer payoff; 0 by default.
    high
        The greatest; by default 1 for uniform and 9 for integer payoffs.
    correlation
        From -1 to 1, between the two players' normal payoffs.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs

    In a script
    -----------
        random(2, 3, payoffs: "integer", low: -5, high: 5)
    """

def bimatrix(
    leader: Iterable[Any],
    follower: Iterable[Any],
) -> _RandomResult:
    r"""The game with these two payoff matrices, each a list of rows.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs

    In a script
    -----------
        bimatrix([[2, 4], [1, 3]], [[1, 0], [0, 1]])
    """

def zero_sum(
    leader: Iterable[Any],
) -> _RandomResult:
    r"""The game in which the follower loses what the leader wins.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs

    In a script
    -----------
        zero_sum([[1, -1], [-1, 1]])
    """

def swap(
    game: Game,
) -> _RandomResult:
    r"""The same two-player game with the follower leading. Each player keeps its goal.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs

    In a script
    -----------
        solve(swap(random(3, 4)))
    """

def satisfy(
    game: Game,
    threshold: SupportsFloat | None,
    *,
    player: str | None = None,
) -> Game:
    r"""The game in which a player seeks a payoff of at least the threshold; with `none`, it maximises.

    Options
    -------
    player
        `"follower"` (the default), `"leader"` or a follower's name.

    In a script
    -----------
        solve(satisfy(random(3, 3), 0.8)).satisfaction
    """

def types(
    games: Iterable[Any],
    probabilities: Iterable[Any],
) -> Game:
    r"""A game whose follower is that of `games[k]` with `probabilities[k]`. `solve` gives a response for each type. Security games must share their targets and resources.

    In a script
    -----------
        let g = random(3, 3)
        solve(types([g, g with follower satisfied at 0.7], [1/4, 3/4]))
    """

@type_check_only
class _ExpandResult(Game):
    leader_actions: Any
    follower_actions: Any
    leader_payoffs: Any
    follower_payoffs: Any
    games: Any
    probabilities: Any

def expand(
    game: Game,
    *,
    points: SupportsIndex | None = None,
) -> _ExpandResult:
    r"""A game as an ordinary one. An interval becomes an even grid. In a security game, the leader picks any set of at most `resources` targets.

    Options
    -------
    points
        How many actions an interval gives, ends included; 101 by default.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs, games, probabilities

    In a script
    -----------
        expand(random_security(3, 2)).leader_actions
    """

def shrink(
    game: Game,
    property: Callable[..., Any],
) -> _RandomResult:
    r"""A smaller, rounder game for which `property(game)` is still true. A candidate on which it fails with an error is passed over.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs

    In a script
    -----------
        fn mixes(g) = max(solve(g).strategy) < 1
        let found = experiment { trials 100; let g = random(4, 4); find mixes(g) }
        shrink(found.g, mixes)
    """

@type_check_only
class _SecurityResult(Game):
    targets: Any
    resources: Any

def security(
    targets: Any,
    resources: SupportsIndex | None = None,
) -> _SecurityResult:
    r"""The game in which a defender covers some targets, and an attacker picks one. `targets` is a table, or a record of lists, with `defender_covered`, `defender_uncovered`, `attacker_covered`, `attacker_uncovered` and perhaps `target`.

    Options
    -------
    resources
        How many targets can be covered at once. It must be given.

    Fields
    ------
    targets, resources

    In a script
    -----------
        let g = security({
          target: ["port", "depot"],
          defender_covered: 0, defender_uncovered: [-10, -6],
          attacker_covered: -1, attacker_uncovered: [5, 8],
        }, resources: 1)
        sample(solve(g), 7)
    """

def random_security(
    targets: SupportsIndex,
    resources: SupportsIndex | None = None,
) -> _SecurityResult:
    r"""A security game in which the defender's covered and the attacker's uncovered payoffs are uniform on (0, 100), and the other two on (-100, 0).

    Options
    -------
    resources
        How many targets can be covered at once. It must be given.

    Fields
    ------
    targets, resources

    In a script
    -----------
        solve(random_security(5, 2))
    """

@type_check_only
class _SolveResult(Solution):
    leader_utility: Any
    follower_utility: Any
    follower_utilities: Any
    satisfaction: Any
    leader_satisfaction: Any
    strategy: Any
    response: Any
    best_responses: Any
    joint: Any
    attained: Any
    leader_action: Any
    response_position: Any
    support: Any
    follower_strategy: Any
    gap: Any
    queries: Any
    coverage: Any
    targets: Any
    actions: Any
    binding: Any

def solve(
    game: Game,
    *,
    commit: Literal["mixed", "pure"] | None = None,
    method: Literal["auto", "multi_lp", "single_lp"] | None = None,
    backend: Literal["auto", "good_lp", "dense", "exact"] | None = None,
    exact: bool | None = None,
    ties: Literal["optimistic", "pessimistic"] | None = None,
    logit: SupportsFloat | None = None,
    points: SupportsIndex | None = None,
    robust: SupportsFloat | None = None,
    equilibrium: Literal["correlated", "pure_nash"] | None = None,
) -> _SolveResult:
    r"""The leader's optimal commitment, and the follower's response to it.

    Options
    -------
    commit : {"mixed", "pure"}, by default the first
        Whether the leader may randomise.
    method : {"auto", "multi_lp", "single_lp"}, by default the first
        The formulation; `"auto"` is the fastest.
    backend : {"auto", "good_lp", "dense", "exact"}, by default the first
        What solves the linear programs.
    exact
        `true` gives exact rationals, as `backend: "exact"` does.
    ties : {"optimistic", "pessimistic"}, by default the first
        Whether the follower breaks ties for or against the leader.
    logit
        The rationality λ of a follower who picks each action in proportion to exp(λ × its objective).
    points
        How finely an interval is scanned; 201 by default.
    robust
        A margin δ: the follower picks what is worst for the leader, of all that is less than δ short of its best.
    equilibrium : {"correlated", "pure_nash"}, by default the first
        What several followers play among themselves; the leader gets the best such equilibrium.

    Fields
    ------
    leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, response, best_responses, joint, attained, leader_action, response_position, support, follower_strategy, gap, queries, coverage, targets, actions, binding

    In a script
    -----------
        game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }
        solve(entry, exact: true)
    """

@type_check_only
class _ResponsesResult(Table):
    action: Any
    feasible: Any
    pruned: Any
    leader_utility: Any
    strategy: Any

def responses(
    game: Game,
    *,
    backend: Literal["auto", "good_lp", "dense", "exact"] | None = None,
    exact: bool | None = None,
) -> _ResponsesResult:
    r"""For each of the follower's actions, the best commitment that induces it. `pruned` marks those that Theorem 1 rules out.

    Options
    -------
    backend : {"auto", "good_lp", "dense", "exact"}, by default the first
        What solves the linear programs.
    exact
        `true` gives exact rationals, as `backend: "exact"` does.

    Fields
    ------
    action, feasible, pruned, leader_utility, strategy

    In a script
    -----------
        responses(random(3, 4) with follower satisfied at 0.6)
    """

def respond(
    game: Game,
    strategy: Any,
    *,
    ties: Literal["optimistic", "pessimistic"] | None = None,
    exact: bool | None = None,
    logit: SupportsFloat | None = None,
    points: SupportsIndex | None = None,
    robust: SupportsFloat | None = None,
    equilibrium: Literal["correlated", "pure_nash"] | None = None,
) -> _SolveResult:
    r"""What `solve` reports, for a commitment that you give as a list of probabilities or as one action. In a security game, give a coverage or a list of targets.

    Options
    -------
    ties : {"optimistic", "pessimistic"}, by default the first
        Whether the follower breaks ties for or against the leader.
    exact
        `true` gives exact rationals.
    logit
        The rationality λ of a follower who picks each action in proportion to exp(λ × its objective).
    points
        How finely an interval is scanned; 201 by default.
    robust
        A margin δ: the follower picks what is worst for the leader, of all that is less than δ short of its best.
    equilibrium : {"correlated", "pure_nash"}, by default the first
        What several followers play among themselves; the leader gets the best such equilibrium.

    Fields
    ------
    leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, response, best_responses, joint, attained, leader_action, response_position, support, follower_strategy, gap, queries, coverage, targets, actions, binding

    In a script
    -----------
        respond(random(2, 3), [1/3, 2/3])
    """

def maximin(
    game: Game,
    *,
    commit: Literal["mixed", "pure"] | None = None,
    backend: Literal["auto", "good_lp", "dense", "exact"] | None = None,
    exact: bool | None = None,
) -> _SolveResult:
    r"""The commitment that guarantees the leader most, whatever the follower does. `response` is the action that is worst for the leader.

    Options
    -------
    commit : {"mixed", "pure"}, by default the first
        Whether the leader may randomise.
    backend : {"auto", "good_lp", "dense", "exact"}, by default the first
        What solves the linear programs.
    exact
        `true` gives exact rationals, as `backend: "exact"` does.

    Fields
    ------
    leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, response, best_responses, joint, attained, leader_action, response_position, support, follower_strategy, gap, queries, coverage, targets, actions, binding

    In a script
    -----------
        maximin(bimatrix([[3, 0], [1, 2]], [[1, 0], [1, 0]]), exact: true)
    """

@type_check_only
class _ThresholdCurveResult(Table):
    above: Any
    up_to: Any
    leader_utility: Any
    satisfaction: Any
    gain: Any

def threshold_curve(
    game: Game,
) -> _ThresholdCurveResult:
    r"""The leader's value on each interval (`above`, `up_to`] of the follower's thresholds, and its `gain` over a maximising follower.

    Fields
    ------
    above, up_to, leader_utility, satisfaction, gain

    In a script
    -----------
        threshold_curve(bimatrix([[0, 3], [0, 0]], [[2, 0], [1, 3]]))
    """

def discover(
    game: Game,
    *,
    precision: SupportsFloat | None = None,
) -> _SolveResult:
    r"""Learns the commitment by asking for best responses, without seeing the follower's payoffs. `queries` counts the questions.

    Options
    -------
    precision
        How close to a border it goes, from 1e-9 to 0.1; 1e-6 by default.

    Fields
    ------
    leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, response, best_responses, joint, attained, leader_action, response_position, support, follower_strategy, gap, queries, coverage, targets, actions, binding

    In a script
    -----------
        discover(random(3, 3), precision: 1e-4)
    """

def pure_nash(
    game: Game,
) -> Table:
    r"""A table of the pure Nash equilibria: `leader_action`, `follower_action`, `leader_utility` and `follower_utility`. Several followers get a pair of columns each, by name.

    In a script
    -----------
        game dilemma { payoffs [(3, 3) (0, 5); (5, 0) (1, 1)] }
        pure_nash(dilemma)
    """

@type_check_only
class _NashResult(Table):
    leader_strategy: Any
    follower_strategy: Any
    leader_utility: Any
    follower_utility: Any

def nash(
    game: Game,
    *,
    first: bool | None = None,
) -> _NashResult:
    r"""A table of every extreme Nash equilibrium of a two-player game, in exact numbers.

    Options
    -------
    first
        `true` finds only one, for a game too large to list them all.

    Fields
    ------
    leader_strategy, follower_strategy, leader_utility, follower_utility

    In a script
    -----------
        nash(bimatrix([[2, 0], [0, 1]], [[1, 0], [0, 2]]))
    """

@type_check_only
class _CorrelatedResult(Solution):
    joint: Any
    leader_utility: Any
    follower_utility: Any
    follower_utilities: Any
    satisfaction: Any
    leader_satisfaction: Any
    strategy: Any
    leader_action: Any
    support: Any
    response: Any

def correlated(
    game: Game,
    *,
    maximise: Literal["leader", "follower", "welfare"] | None = None,
    backend: Literal["auto", "good_lp", "dense", "exact"] | None = None,
    exact: bool | None = None,
) -> _CorrelatedResult:
    r"""The best correlated equilibrium: no player gains by replacing a recommended action.

    Options
    -------
    maximise : {"leader", "follower", "welfare"}, by default the first
        Whose objective picks the equilibrium; welfare is the sum of all.
    backend : {"auto", "good_lp", "dense", "exact"}, by default the first
        What solves the linear programs.
    exact
        `true` gives exact rationals, as `backend: "exact"` does.

    Fields
    ------
    joint, leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, leader_action, support, response

    In a script
    -----------
        correlated(bimatrix([[6, 2], [7, 0]], [[6, 7], [2, 0]]), maximise: "welfare")
    """

def hannan(
    game: Game,
    *,
    maximise: Literal["leader", "follower", "welfare"] | None = None,
    backend: Literal["auto", "good_lp", "dense", "exact"] | None = None,
    exact: bool | None = None,
) -> _CorrelatedResult:
    r"""The best Hannan (coarse correlated) equilibrium: no player gains by always playing one action.

    Options
    -------
    maximise : {"leader", "follower", "welfare"}, by default the first
        Whose objective picks the equilibrium; welfare is the sum of all.
    backend : {"auto", "good_lp", "dense", "exact"}, by default the first
        What solves the linear programs.
    exact
        `true` gives exact rationals, as `backend: "exact"` does.

    Fields
    ------
    joint, leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, strategy, leader_action, support, response

    In a script
    -----------
        hannan(random(3, 3)).leader_utility
    """

@type_check_only
class _RegretsResult(Record):
    leader_conditional: Any
    follower_conditional: Any
    leader_unconditional: Any
    follower_unconditional: Any
    is_correlated: Any
    is_hannan: Any

def regrets(
    game: Game,
    joint: Any,
    *,
    tolerance: SupportsFloat | None = None,
) -> _RegretsResult:
    r"""The players' sums of positive regrets under a joint distribution. Several followers' are added up.

    Options
    -------
    tolerance
        The regret that still counts as an equilibrium. By default none, beyond the rounding of floats.

    Fields
    ------
    leader_conditional, follower_conditional, leader_unconditional, follower_unconditional, is_correlated, is_hannan

    In a script
    -----------
        let g = random(3, 3)
        regrets(g, learn(g).joint, tolerance: 0.05)
    """

@type_check_only
class _LearnResult(Run):
    rounds: Any
    leader_utility: Any
    follower_utility: Any
    follower_utilities: Any
    satisfaction: Any
    leader_satisfaction: Any
    leader_regret: Any
    follower_regret: Any
    leader_strategy: Any
    follower_strategy: Any
    joint: Any
    mode: Any
    outcome: Any
    trace: Any

def learn(
    game: Game,
    *,
    leader: Literal["conditional", "unconditional", "reinforcement", "committed", "hedge", "exp3", "fictitious", "matching_plus", "satisfaction"] | Callable[..., Any] | Iterable[SupportsFloat] | None = None,
    follower: Literal["conditional", "unconditional", "reinforcement", "best_response", "hedge", "exp3", "fictitious", "matching_plus", "satisfaction"] | Callable[..., Any] | Iterable[SupportsFloat] | None = None,
    rounds: SupportsIndex | None = None,
    tolerance: SupportsFloat | None = None,
    settled: Literal["uniform", "stay", "empirical"] | None = None,
    inertia: SupportsFloat | None = None,
    exploration: SupportsFloat | None = None,
    decay: SupportsFloat | None = None,
    margin: SupportsFloat | None = None,
    start: Any = None,
    rate: SupportsFloat | None = None,
) -> _LearnResult:
    r"""One run of repeated play. A function as a rule is given a record of `round`, `action`, `other_action` and `regrets`, and returns a probability for each action.

    Options
    -------
    leader : {"conditional", "unconditional", "reinforcement", "committed", "hedge", "exp3", "fictitious", "matching_plus", "satisfaction"}, by default the first
        The leader's rule, a function, or a list of probabilities that never changes.
    follower : {"conditional", "unconditional", "reinforcement", "best_response", "hedge", "exp3", "fictitious", "matching_plus", "satisfaction"}, by default the first
        One such rule for all the followers, or a list of probabilities for each.
    rounds
        10,000 by default.
    tolerance
        The regret at which unconditional matching has settled; 1e-5 by default.
    settled : {"uniform", "stay", "empirical"}, by default the first
        What it then plays.
    inertia
        Divides regrets into probabilities; by default own actions times the objective's range.
    exploration
        Reinforcement's rate of trembling; 0.1 by default.
    decay
        The power of the round by which trembling falls, below 1/4; 0.2 by default.
    margin
        How far the committed leader moves into its response's region; 0.1 by default.
    start
        A joint distribution to draw the first actions from.
    rate
        The learning rate of `"hedge"` and `"exp3"`; by default the best for their regret bounds.

    Fields
    ------
    rounds, leader_utility, follower_utility, follower_utilities, satisfaction, leader_satisfaction, leader_regret, follower_regret, leader_strategy, follower_strategy, joint, mode, outcome, trace

    In a script
    -----------
        learn(random(3, 3), leader: "committed", rounds: 5000)
    """

@type_check_only
class _MaximizeResult(Record):
    at: Any
    value: Any

def maximize(
    function: Callable[..., Any],
    low: Any,
    high: Any,
) -> _MaximizeResult:
    r"""A record of the function's greatest `value` from `low` to `high`, and where it is `at`. If an end is a list, the function takes a list. The search is global, but proves nothing.

    Fields
    ------
    at, value

    In a script
    -----------
        maximize(q => q * (100 - q), 0, 100)
    """

def minimize(
    function: Callable[..., Any],
    low: Any,
    high: Any,
) -> _MaximizeResult:
    r"""As `maximize`, for the function's least value.

    Fields
    ------
    at, value

    In a script
    -----------
        minimize(v => (v[0] - 1)^2 + (v[1] - v[0])^2, [-5, -5], [5, 5]).at
    """

def maximise(
    function: Callable[..., Any],
    low: Any,
    high: Any,
) -> _MaximizeResult:
    r"""Another spelling of `maximize`.

    Fields
    ------
    at, value

    In a script
    -----------
        maximise(sin, 0, 3).at
    """

def minimise(
    function: Callable[..., Any],
    low: Any,
    high: Any,
) -> _MaximizeResult:
    r"""Another spelling of `minimize`.

    Fields
    ------
    at, value

    In a script
    -----------
        minimise(cos, 0, 6).at
    """

@type_check_only
class _LoadResult(Game):
    leader_actions: Any
    follower_actions: Any
    leader_payoffs: Any
    follower_payoffs: Any
    targets: Any
    resources: Any

def load(
    path: str | PathLike[str],
    *,
    sheet: Any = None,
    header: bool | None = None,
    labels: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
) -> _LoadResult:
    r"""A game from a `.nfg`, `.json` or `.stk` file, from lrsnash's or GAMUT's text, or from a sheet with two payoffs in each cell.

    Options
    -------
    sheet
        A workbook's sheet, by name or by number from 1.
    header
        Whether a row of column names comes first.
    labels
        Whether a column of row names comes first.
    delimiter
        The character between cells; `" "` for any run of blanks.
    decimal : {".", ","}, by default the first
        The decimal mark; by default, the one the numbers show.
    encoding
        Such as `"windows-1251"`, for a file that is neither Unicode nor Western European.

    Fields
    ------
    leader_actions, follower_actions, leader_payoffs, follower_payoffs, targets, resources

    In a script
    -----------
        save(random(2, 2), "game.nfg")
        solve(load("game.nfg"))
    """

def read_matrix(
    path: str | PathLike[str],
    *,
    sheet: Any = None,
    header: bool | None = None,
    labels: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    variable: str | None = None,
) -> list[Any]:
    r"""One player's payoffs from a text sheet, a workbook, or a NumPy, MATLAB or Octave file. A sheet's headings name the actions of a game built from it.

    Options
    -------
    sheet
        A workbook's sheet, by name or by number from 1.
    header
        Whether a row of column names comes first.
    labels
        Whether a column of row names comes first.
    delimiter
        The character between cells; `" "` for any run of blanks.
    decimal : {".", ","}, by default the first
        The decimal mark; by default, the one the numbers show.
    encoding
        Such as `"windows-1251"`, for a file that is neither Unicode nor Western European.
    variable
        The name of one matrix in a NumPy, MATLAB or Octave file that holds several, or of a member, such as `"game.A"`.

    In a script
    -----------
        save([[2, 4], [1, 3]], "payoffs.csv")
        zero_sum(read_matrix("payoffs.csv"))
    """

def read_table(
    path: str | PathLike[str],
    *,
    sheet: Any = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
) -> Table:
    r"""A table with named columns of numbers, truth values or texts, from a text sheet, a workbook or JSON. Empty cells are `none`.

    Options
    -------
    sheet
        A workbook's sheet, by name or by number from 1.
    header
        Whether a row of column names comes first.
    delimiter
        The character between cells; `" "` for any run of blanks.
    decimal : {".", ","}, by default the first
        The decimal mark; by default, the one the numbers show.
    encoding
        Such as `"windows-1251"`, for a file that is neither Unicode nor Western European.

    In a script
    -----------
        save(table({site: ["port", "depot"], worth: [10, 6]}), "sites.csv")
        read_table("sites.csv").worth
    """

def save(
    value: Any,
    path: str | PathLike[str],
    *,
    digits: SupportsIndex | None = None,
    caption: str | None = None,
) -> None:
    r"""Writes a table, list or result as `.csv` or `.json`, a game as `.stk`, `.nfg` or `.json`, or any of them for a document as `.tex` or `.md`.

    Options
    -------
    digits
        Decimal places. Without them, `.tex` and `.md` are rounded as on screen, and data files not at all.
    caption
        For `.tex` and `.md`. In LaTeX it makes a float, labelled `tab:` and the file's name.

    In a script
    -----------
        save(responses(random(3, 3)), "responses.tex", digits: 3, caption: "Each response")
    """

def plot(
    data: Any,
    *,
    x: str | None = None,
    y: Any = None,
    by: str | None = None,
    kind: Literal["line", "step", "bar", "scatter", "heatmap", "histogram"] | None = None,
    log: Literal["none", "x", "y", "xy", "z"] | None = None,
    title: Any = None,
    x_label: Any = None,
    y_label: Any = None,
    to: str | PathLike[str] | None = None,
    size: Iterable[Any] | None = None,
    font_size: SupportsFloat | None = None,
    x_range: Iterable[Any] | None = None,
    y_range: Iterable[Any] | None = None,
    names: Any = None,
    legend: Any = None,
    panels: str | None = None,
    columns: SupportsIndex | None = None,
    z: str | None = None,
    z_label: Any = None,
    z_range: Iterable[Any] | None = None,
    bins: Any = None,
    points: SupportsIndex | None = None,
) -> Plot | None:
    r"""Plots a table, a threshold curve, a run's regrets, a solution's strategy or coverage, a list, or a function over `x_range`. Of a game with an interval, or its solution, it plots the follower's reaction and the leader's payoff. In a label, `$\tau_1^2$` is a formula.

    Options
    -------
    x
        The column across; the first by default.
    y
        A column or a list of them; all the measures by default. `_se` columns give error bands.
    by
        A column whose values each get their own series.
    kind : {"line", "step", "bar", "scatter", "heatmap", "histogram"}, by default the first
        For a run, `"bar"` shows the marginals.
    log : {"none", "x", "y", "xy", "z"}, by default the first
        The logarithmic axes; a run has x and y.
    title
        Above it all.
    x_label
        The column's name by default.
    y_label
        The columns' names by default.
    to
        A `.pdf`, `.svg` or `.png` file; without it, the terminal.
    size
        `[width, height]` in centimetres.
    font_size
        In points: 8 with a `size`, and otherwise 11.
    x_range
        `[low, high]`, where `none` leaves an end to the data. A function needs both.
    y_range
        The same, up the page.
    names
        For the legend: a list in the series' order, or a record such as `{gain: "net gain"}`.
    legend : {"top", "bottom", "right", "top_left", "top_right", "bottom_left", "bottom_right", "best", "none"}, by default the first
        The first three are outside the frame, and `"best"` is an empty corner, or else the top.
    panels
        A column whose values each get their own panel.
    columns
        How many panels stand side by side.
    z
        The column that colours a heat map.
    z_label
        Beside the colour bar.
    z_range
        The same, for the colours.
    bins
        How many bins a histogram has, or a list of their edges.
    points
        Where a function is sampled: at 201 points by default, or 61 a side in a heat map.

    In a script
    -----------
        plot(threshold_curve(random(4, 4)), x_label: "threshold $\tau$", size: [8, 6], to: "curve.pdf")
    """

def figure(
    plots: Iterable[Any],
    *,
    columns: SupportsIndex | None = None,
    title: Any = None,
    legend: Any = None,
    size: Iterable[Any] | None = None,
    font_size: SupportsFloat | None = None,
    to: str | PathLike[str] | None = None,
) -> Plot | None:
    r"""Sets plots side by side. Each is a record of `plot`'s options, with its `data`.

    Options
    -------
    columns
        How many panels stand side by side.
    title
        Above it all.
    legend : {"top", "bottom", "right", "top_left", "top_right", "bottom_left", "bottom_right", "best", "none"}, by default the first
        The first three are outside the frame, and `"best"` is an empty corner, or else the top.
    size
        `[width, height]` in centimetres.
    font_size
        In points: 8 with a `size`, and otherwise 11.
    to
        A `.pdf`, `.svg` or `.png` file; without it, the terminal.

    In a script
    -----------
        figure([{data: sin, x_range: [0, 7]}, {data: [1, 2, 2], kind: "histogram"}], size: [16, 6], to: "two.pdf")
    """

def sweep(
    name: str,
    values: Iterable[Any],
    trials: SupportsIndex,
    function: Callable[..., Any],
) -> Table:
    r"""An experiment as a function, for Rhai and Python: calls `function(value)` in each trial, and averages the fields of the map it returns.

    In a script
    -----------
        rhai { show(sweep("n", [2, 4], 100, |n| #{ value: solve(random(n, n)).leader_utility })); }
    """

def show(
    value: Any,
) -> None:
    r"""Shows a value as a bare expression does.

    In a script
    -----------
        rhai { show(solve(random(2, 2))); }
    """

def print(
    *values: Any,
) -> None:
    r"""Writes its arguments on one line, with blanks between them.

    In a script
    -----------
        print("a third is", 1/3)
    """

def text(
    *values: Any,
) -> str:
    r"""Its arguments joined into one text, as for a title or a file name.

    In a script
    -----------
        text("size_", 3, ".svg")
    """

def table(
    columns: Any,
    rows: Iterable[Any] | None = None,
) -> Table:
    r"""A table from a record of columns, from a list of records, or from column names and rows. In Rhai, `push` adds a row.

    Options
    -------
    rows
        After a list of names: lists of cells, or records.

    In a script
    -----------
        table({n: [2, 3], square: [4, 9]})
        table([{n: n, square: n^2} for n in 2 to 3])
        table(["n", "square"], [[2, 4], [3, 9]])
    """

def pivot(
    table: Any,
    rows: Any = None,
    columns: str | None = None,
    values: str | None = None,
) -> Table:
    r"""A wide table from a long one, in order of first appearance. The new columns are named by their values as text, a mean keeps its standard error, and a missing pair is `none`.

    Options
    -------
    rows
        The column whose values each get a row, or a list of columns.
    columns
        The column whose values each get a column.
    values
        The column that fills the cells.

    In a script
    -----------
        let t = experiment { sweep n in 1 to 2; sweep k in [10, 20]; measure u = n * k }
        pivot(t, rows: "n", columns: "k", values: "u")
    """

def len(
    list: Any,
) -> int:
    r"""The number of items in a list, rows in a table or characters in a text.

    In a script
    -----------
        len(0 to 10 step 2)
    """

def map(
    list: Any,
    function: Callable[..., Any],
) -> list[Any]:
    r"""A list of the function's value at each item, or at each row of a table.

    In a script
    -----------
        map(1 to 4, x => x^2)
    """

def filter(
    list: Any,
    function: Callable[..., Any],
) -> Any:
    r"""The items for which the function is true. Of a table, a table of such rows.

    In a script
    -----------
        filter(responses(random(3, 4)), row => row.feasible)
    """

def sort(
    list: Any,
    by: Any = None,
    *,
    descending: bool | None = None,
) -> Any:
    r"""The items or rows in rising order. Equal ones keep their order, lists compare item by item, texts by their characters' codes, and `none` comes last.

    Options
    -------
    by
        A function of an item, or the name of a column or field, or a list of names.
    descending
        `true` puts the greatest first.

    In a script
    -----------
        sort(responses(random(3, 4)), by: "leader_utility", descending: true)
    """

def reverse(
    list: Any,
) -> Any:
    r"""The items or rows from last to first.

    In a script
    -----------
        reverse(1 to 4)
    """

def unique(
    list: Any,
) -> Any:
    r"""The items or rows without repeats, in the order in which they first appear.

    In a script
    -----------
        unique([3, 1, 3, 2, 1])
    """

def concat(
    *lists: Any,
) -> Any:
    r"""Lists joined end to end, or tables with the same columns one below the other.

    In a script
    -----------
        concat([1, 2], [3], 4 to 6)
    """

def position(
    list: Any,
    item: Any,
) -> Any:
    r"""The first position of the item, from 0, or `none` if it is not there.

    In a script
    -----------
        position(["north", "south"], "south")
    """

def cumsum(
    list: Iterable[Any],
) -> list[Any]:
    r"""The running totals of a flat list. `true` counts 1.

    In a script
    -----------
        cumsum([1/2, 1/3, 1/6])
    """

def linspace(
    from_: SupportsFloat,
    to: SupportsFloat,
    count: SupportsIndex,
) -> list[Any]:
    r"""`count` evenly spaced numbers, with both ends. They are exact if the ends are.

    In a script
    -----------
        linspace(0, 1, 5)
    """

def subsets(
    list: Any,
    k: SupportsIndex,
) -> list[Any]:
    r"""Every choice of `k` items, in dictionary order of their positions.

    In a script
    -----------
        subsets(["port", "depot", "bridge"], 2)
    """

def allocations(
    total: SupportsIndex,
    parts: SupportsIndex,
) -> list[Any]:
    r"""Every way to share a whole `total` among `parts`, in dictionary order.

    In a script
    -----------
        allocations(2, 3)
    """

def sample(
    list: Any,
    n: SupportsIndex,
    *,
    weights: Iterable[Any] | None = None,
) -> Any:
    r"""`n` random draws, with replacement, of a list's items or a table's rows. Of a solution, `n` draws of the leader's action: in a security game, a rota.

    Options
    -------
    weights
        A number from 0 up for each item, in proportion to its chance; equal by default.

    In a script
    -----------
        sample(solve(zero_sum([[2, -1], [-1, 1]])), 7)
    """

def sum(
    list: Iterable[Any],
) -> Any:
    r"""The sum of the numbers in a list, nested ones too. `true` counts 1.

    In a script
    -----------
        sum([1/2, 1/3, 1/6])
    """

def mean(
    list: Iterable[Any],
) -> Any:
    r"""The mean of the numbers in a list, nested ones too. `true` counts 1.

    In a script
    -----------
        mean([1, 2, 3, 4] > 1)
    """

def median(
    list: Iterable[Any],
) -> Any:
    r"""The middle number, or the mean of the middle two.

    In a script
    -----------
        median([1/3, 1/2, 7, 0])
    """

def quantile(
    list: Iterable[Any],
    q: Any,
) -> Any:
    r"""The number a share `q` of the way from the least to the greatest, interpolated as in NumPy and R. `q` may be a list.

    In a script
    -----------
        quantile(1 to 11, [0.05, 0.95])
    """

def std(
    list: Iterable[Any],
) -> Any:
    r"""The sample standard deviation, which divides by n - 1, as a float.

    In a script
    -----------
        std([2, 4, 9])
    """

def min(
    *values: Any,
) -> Any:
    r"""The least number among its arguments and in any lists among them.

    In a script
    -----------
        min([3, 1, 2])
    """

def max(
    *values: Any,
) -> Any:
    r"""The greatest number among its arguments and in any lists among them.

    In a script
    -----------
        max(0, -2)
    """

def argmin(
    list: Iterable[Any],
) -> Any:
    r"""The first position, from 0, of the least number in a flat list.

    In a script
    -----------
        argmin([3, 1, 2, 1])
    """

def argmax(
    list: Iterable[Any],
) -> Any:
    r"""The first position, from 0, of the greatest number in a flat list.

    In a script
    -----------
        let prices = [4, 5, 6]
        prices[argmax(prices * (10 - prices))]
    """

def all(
    list: Iterable[Any],
) -> bool:
    r"""Whether everything in a list is true.

    In a script
    -----------
        all([1, 2, 3] > 0)
    """

def any(
    list: Iterable[Any],
) -> bool:
    r"""Whether anything in a list is true.

    In a script
    -----------
        any([1, 2, 3] > 2)
    """

def transpose(
    matrix: Iterable[Any],
) -> list[Any]:
    r"""The matrix with its columns as rows, and a sheet's headings with them. A flat list stays as it is.

    In a script
    -----------
        transpose([[1, 2, 3], [4, 5, 6]])
    """

def dot(
    a: Iterable[Any],
    b: Iterable[Any],
) -> Any:
    r"""The product of vectors and matrices, in any pairing.

    In a script
    -----------
        dot([1/2, 1/2], [[2, 4], [1, 3]])
    """

def abs(
    x: Any,
) -> Any:
    r"""The size of a number, or of each in a list.

    In a script
    -----------
        abs([-1/2, 3])
    """

def sqrt(
    x: Any,
) -> Any:
    r"""The square root, as a float.

    In a script
    -----------
        sqrt(2)
    """

def exp(
    x: Any,
) -> Any:
    r"""e to the power x, as a float.

    In a script
    -----------
        exp(1)
    """

def ln(
    x: Any,
) -> Any:
    r"""The natural logarithm, as a float.

    In a script
    -----------
        ln(10)
    """

def log2(
    x: Any,
) -> Any:
    r"""The logarithm to base 2, as a float.

    In a script
    -----------
        log2(8)
    """

def log10(
    x: Any,
) -> Any:
    r"""The logarithm to base 10, as a float.

    In a script
    -----------
        log10(1000)
    """

def sin(
    x: Any,
) -> Any:
    r"""The sine of an angle in radians, as a float.

    In a script
    -----------
        sin(pi / 2)
    """

def cos(
    x: Any,
) -> Any:
    r"""The cosine of an angle in radians, as a float.

    In a script
    -----------
        cos(0)
    """

pi: float

def clamp(
    x: Any,
    low: Any,
    high: Any,
) -> Any:
    r"""The nearest number from `low` to `high`, item by item. A bound may be `none`.

    In a script
    -----------
        clamp([-2, 1/2, 3], 0, 1)
    """

def floor(
    x: Any,
) -> Any:
    r"""The whole number at or below x, exact.

    In a script
    -----------
        floor(7/2)
    """

def ceil(
    x: Any,
) -> Any:
    r"""The whole number at or above x, exact.

    In a script
    -----------
        ceil(7/2)
    """

def round(
    x: Any,
    places: SupportsIndex | None = None,
) -> Any:
    r"""The nearest whole number or short decimal, exact. Halves go away from zero.

    Options
    -------
    places
        Decimal places to keep; 0 by default.

    In a script
    -----------
        round(2/3, 2)
    """

def as_fraction(
    x: Any,
) -> Any:
    r"""An exact number as a text such as `"7/2"`. A float is taken as the decimal it shows.

    In a script
    -----------
        as_fraction(0.375)
    """

def uniform(
    low: SupportsFloat | None = None,
    high: SupportsFloat | None = None,
) -> Any:
    r"""A random number between `low` and `high`.

    Options
    -------
    low
        0 by default.
    high
        1 by default.

    In a script
    -----------
        uniform(0, 10)
    """

def normal(
    mean: SupportsFloat | None = None,
    sd: SupportsFloat | None = None,
) -> Any:
    r"""A normally distributed random number.

    Options
    -------
    mean
        0 by default.
    sd
        The standard deviation; 1 by default.

    In a script
    -----------
        normal(100, 15)
    """

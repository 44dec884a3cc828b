//! Holds the help on the language's keywords, for `:help` and for hovers.

/// One page of help, on a group of keywords.
pub struct Topic {
    /// Any of these names finds the topic, and the first is its title.
    pub names: &'static [&'static str],
    pub meaning: &'static str,
    pub example: &'static str,
}

pub const TOPICS: &[Topic] = &[
    Topic {
        names: &["game", "payoffs", "actions", "leader", "follower"],
        meaning: "Defines a game. Rows are the leader's actions. Payoffs are a matrix, pairs \
                  after a bare `payoffs`, or a formula over `actions x in LIST`. With \
                  parameters, `game NAME(a, b = 1) { … }` is a family.",
        example: "game entry {\n  leader actions fight, share\n  follower actions enter, \"stay \
                  out\"\n  payoffs [(2, 1) (4, 0); (1, 0) (3, 1)]\n}",
    },
    Topic {
        names: &["subject", "between"],
        meaning: "`actions x between LOW and HIGH` is a decision from an interval, and `x[5]` a \
                  list of five. `PLAYER subject to COND` constrains a player, with `<=`, `>=`, \
                  `==` and `and`.",
        example: "game shop {\n  leader actions price[2] between 0 and 9\n  follower actions \
                  amount[2] between 0 and 9\n  leader payoffs dot(price, amount)\n  follower \
                  payoffs dot(8 - price - amount, amount)\n  follower subject to sum(amount) <= \
                  3\n}",
    },
    Topic {
        names: &["with", "satisfied", "maximising"],
        meaning: "Changes what a player seeks: a payoff of at least a threshold, or \
                  (`maximising`) as much as it can get.",
        example: "solve(random(3, 3) with follower satisfied at 0.8)",
    },
    Topic {
        names: &[
            "experiment",
            "sweep",
            "trials",
            "measure",
            "group",
            "where",
            "find",
            "as",
        ],
        meaning: "Clauses nest like loops, in the order written: `sweep NAME in LIST`, `trials \
                  N`, `let`, `assert`, `where COND`, `group NAME = …`, `measure NAME = … [as \
                  median|std|min|max|sum|list]`, `find COND` and `seed N`.",
        example: "experiment {\n  sweep n in 2 to 5\n  trials 1000\n  measure value = \
                  solve(random(n, n)).leader_utility\n}",
    },
    Topic {
        names: &["let", "param", "fn"],
        meaning: "`let` names a value, `param` names one that `--set` can override, and `fn` \
                  defines a function. A block, `{ let a = …; VALUE }`, names values inside an \
                  expression.",
        example: "param t = 1/2\nfn gain(g) = solve(satisfy(g, t)).leader_utility - \
                  solve(g).leader_utility",
    },
    Topic {
        names: &["lists", "for", "in", "index"],
        meaning: "Positions count from 0, and -1 is the last. An index may also be a list of \
                  positions, a truth value for each item, or a row and a column. `for` builds a \
                  list from lists or from a table's rows, and `x => …` is a function.",
        example: "let xs = [x^2 for x in 1 to 9 if x % 2 == 1]\n[xs[-1], xs[1 to 2], xs[xs > 9], \
                  sort(xs, by: x => x % 10)]",
    },
    Topic {
        names: &["tables", "record", "records"],
        meaning: "`{name: value}` is a record, and a table's rows are records. `t.name` is a \
                  column, `t[0]` a row, `t[t.n > 1]` some rows and `t[[\"n\"]]` some columns.",
        example: "let t = table([{n: n, square: n^2} for n in 1 to 3])\nt[t.square > 1]",
    },
    Topic {
        names: &["assert", "within"],
        meaning: "Stops the script, showing both sides, unless a condition holds. For lists, \
                  records and tables it names the first places that differ.",
        example: "assert sqrt(2)^2 == 2 within 1e-9, \"rounding\"",
    },
    Topic {
        names: &["seed"],
        meaning: "Restarts the random stream. A script starts at seed 0.",
        example: "seed 42",
    },
    Topic {
        names: &["import"],
        meaning: "`import \"file\"` runs a .stk or .rhai file once, and its names become visible.",
        example: "save(random(2, 2), \"mine.stk\")\nimport \"mine.stk\"",
    },
    Topic {
        names: &["rhai"],
        meaning: "Runs Rhai code, which shares variables and functions with the script. `:rhai` \
                  switches the prompt.",
        example: "rhai { for n in 2..5 { print(solve(random(n, n)).leader_utility); } }",
    },
];

pub fn topic(name: &str) -> Option<&'static Topic> {
    TOPICS.iter().find(|topic| topic.names.contains(&name))
}

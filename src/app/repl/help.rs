//! What `:help` says.

use super::Command;
use crate::base::words::nearest;
use crate::data::value::{Fallible, Fault, Globals};
use crate::language::builtins::{self, reference};

struct Topic {
    /// The first is its title.
    names: &'static [&'static str],
    meaning: &'static str,
    example: &'static str,
}

const TOPICS: &[Topic] = &[
    Topic {
        names: &["game", "payoffs", "actions", "leader", "follower"],
        meaning: "Defines a game. Rows are the leader's actions. Payoffs are a matrix, pairs \
                  after a bare `payoffs`,\nor a formula over `actions x in LIST`. With \
                  parameters, `game NAME(a, b = 1) { … }` is a family.",
        example: "game entry {\n  leader actions fight, share\n  follower actions enter, \"stay \
                  out\"\n  payoffs [(2, 1) (4, 0); (1, 0) (3, 1)]\n}",
    },
    Topic {
        names: &["with", "satisfied", "maximising"],
        meaning: "Changes what a player seeks: a payoff of at least a threshold, or \
                  (`maximising`) as much as it can get.",
        example: "solve(random(3, 3) with follower satisfied at 0.8)",
    },
    Topic {
        names: &["experiment", "trials", "measure", "group", "where", "find"],
        meaning: "Clauses nest like loops, in the order written: `sweep NAME in LIST`, `trials \
                  N`, `let`, `assert`,\n`where COND`, `group NAME = …`, `measure NAME = … [as \
                  min|max|sum]`, `find COND` and `seed N`.",
        example: "experiment {\n  sweep n in 2 to 5\n  trials 1000\n  measure value = \
                  solve(random(n, n)).leader_utility\n}",
    },
    Topic {
        names: &["let", "param", "fn"],
        meaning: "`let` names a value, `param` names one that `--set` can override, and `fn` \
                  defines a function.",
        example: "param t = 1/2\nfn gain(g) = solve(satisfy(g, t)).leader_utility - \
                  solve(g).leader_utility",
    },
    Topic {
        names: &["assert", "within"],
        meaning: "Stops the script, showing both sides, unless a condition holds.",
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

pub fn banner() -> String {
    format!(
        "stk {}. Try  solve(random(3, 4))  or  :help. Ctrl-D leaves.\n",
        env!("CARGO_PKG_VERSION")
    )
}

pub fn topic_names() -> impl Iterator<Item = &'static str> + Clone {
    builtins::all()
        .iter()
        .map(|builtin| builtin.name)
        .chain(TOPICS.iter().flat_map(|topic| topic.names.iter().copied()))
}

pub(super) fn overview(commands: &[Command]) -> String {
    let line = |c: &Command| {
        format!(
            "  {:17} {}\n",
            format!(":{} {}", c.name, c.argument),
            c.help
        )
    };
    let (commands, topics): (String, Vec<&str>) = (
        commands.iter().map(line).collect(),
        TOPICS.iter().map(|topic| topic.names[0]).collect(),
    );
    format!(
        "Commands\n{commands}\nFunctions\n{}\nSyntax\n  {}\n\n`_` is the last value shown. Tab \
         completes. An entry goes on until its brackets close;\ntwo blank lines end it anyway. \
         Ctrl-C stops a run, or drops what you are typing.\n",
        reference::index(),
        topics.join(" ")
    )
}

pub(super) fn topic(name: &str, commands: &[Command], globals: &Globals) -> Fallible<String> {
    if let Some(builtin) = builtins::named(name.trim_end_matches(['(', ')'])) {
        return Ok(reference::entry(builtin));
    }
    if let Some(topic) = TOPICS.iter().find(|topic| topic.names.contains(&name)) {
        return Ok(format!(
            "{}\n\nExample:\n  {}\n",
            topic.meaning,
            topic.example.replace('\n', "\n  ")
        ));
    }
    if let Some(value) = globals.get(name) {
        let fields = value.field_names().join(", ");
        return Ok(format!(
            "{name}: {value}\n{}",
            if fields.is_empty() {
                fields
            } else {
                format!("Fields: {fields}\n")
            }
        ));
    }
    let command = commands
        .iter()
        .find(|command| command.name == name.trim_start_matches(':'));
    command
        .map(|command| format!(":{} {}  {}\n", command.name, command.argument, command.help))
        .ok_or_else(|| {
            let hint = nearest(name, topic_names())
                .map_or("`:help` lists the topics".into(), |near| {
                    format!("did you mean `{near}`?")
                });
            Fault::new(format!("there is no help on `{name}`")).hint(hint)
        })
}

#[cfg(test)]
mod tests {
    use crate::app::session::{Input, Runner, Setup, Terminal, Verbosity};

    #[test]
    fn every_example_passes_the_checks() {
        let terminal = Terminal::new(
            Default::default(),
            Verbosity {
                shows_values: false,
                is_quiet: true,
            },
        );
        let setup = Setup::new(std::sync::Arc::new(terminal));
        for topic in super::TOPICS {
            let outcome = Runner::new(&setup).prepare(&Input::text("example", topic.example));
            assert!(outcome.is_ok(), "{}: {:?}", topic.names[0], outcome.err());
        }
    }
}

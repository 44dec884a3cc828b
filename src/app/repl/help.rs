//! Writes the REPL's banner and the pages of `:help`.

use super::ReplCommand;
use crate::app::assist::topics::{self, TOPICS};
use crate::base::text::is_word_part;
use crate::base::words::{nearest, wrapped};
use crate::data::value::{Fallible, Fault, Globals};
use crate::language::builtins::{self, reference};
use crate::language::interpreter::Presence;
use crate::language::syntax::foreign;

/// This topic lists all the built-ins.
const FUNCTIONS: &str = "functions";
const KEYS_HELP: &str = "`_` is the last value shown. Tab completes. An entry goes on until its \
                    brackets close; two blank lines end it anyway. Ctrl-C stops a run, or drops \
                    what you are typing.";

pub fn banner() -> String {
    format!(
        "stk {}. Try  solve(random(3, 4))  or  :help. Ctrl-D leaves.\n",
        env!("CARGO_PKG_VERSION")
    )
}

/// Returns the names of the built-ins and of the topics, for completion and
/// suggestions.
pub fn topic_names() -> impl Iterator<Item = &'static str> + Clone {
    builtins::all()
        .iter()
        .map(|builtin| builtin.name)
        .chain(TOPICS.iter().flat_map(|topic| topic.names.iter().copied()))
        .chain([FUNCTIONS])
}

/// Returns the topic of an entry such as `help solve`, `help(solve)` or
/// `?solve`. These are the ways to ask for help at other prompts.
pub fn requested_topic(entry: &str) -> Option<&str> {
    let in_call = || entry.strip_prefix("help(")?.strip_suffix(')');
    let topic = (entry.strip_prefix("help ").or(entry.strip_prefix('?'))).or_else(in_call)?;
    let topic = topic.trim().trim_matches('"');
    topic.chars().all(is_word_part).then_some(topic)
}

/// Returns the page for a bare `:help`. It must fit a terminal of 80 × 24.
pub(super) fn overview(commands: &[ReplCommand], width: usize) -> String {
    let line = |command: &ReplCommand| {
        let lead = format!(
            "  {:17} ",
            format!(":{} {}", command.name, command.argument)
        );
        wrapped(&lead, command.help, width)
    };
    let topics: Vec<&str> = TOPICS.iter().map(|topic| topic.names[0]).collect();
    let topics = [
        (FUNCTIONS, "lists them all; `:help solve` explains one"),
        ("SYNTAX", &topics.join(" ")),
    ];
    let topic = |(name, help)| wrapped(&format!("  :help {name:11} "), help, width);
    format!(
        "Commands\n{}\nTopics\n{}\n{}",
        commands.iter().map(line).collect::<String>(),
        topics.map(topic).concat(),
        wrapped("", KEYS_HELP, width)
    )
}

/// Returns the page for `:help NAME`. The name is sought among the built-ins,
/// the keywords' topics, the variables and the commands, in that order.
pub(super) fn topic(
    name: &str,
    commands: &[ReplCommand],
    globals: &Globals,
    width: usize,
) -> Fallible<String> {
    if name == FUNCTIONS {
        return Ok(reference::index(width));
    }
    if let Some(builtin) = builtins::named(name.trim_end_matches(['(', ')'])) {
        return Ok(reference::terminal_help(builtin, width));
    }
    if let Some(topic) = topics::topic(name) {
        return Ok(
            wrapped("", topic.meaning, width) + reference::example(topic.example, width).as_str()
        );
    }
    if let Some(value) = globals.get(name) {
        let fields = value.field_names().join(", ");
        return Ok(format!(
            "{name}: {value}\n{}",
            if fields.is_empty() {
                fields
            } else {
                wrapped("Fields: ", &fields, width)
            }
        ));
    }
    let command = commands
        .iter()
        .find(|command| command.name == name.trim_start_matches(':'));
    command
        .map(|command| format!(":{} {}  {}\n", command.name, command.argument, command.help))
        .ok_or_else(|| {
            let near = nearest(name, topic_names()).map(|near| format!("did you mean `{near}`?"));
            let foreign = foreign::for_name(name, true).map(str::to_owned);
            let hint = (foreign.or(option_hint(name)).or(near))
                .unwrap_or("`:help` lists the topics".into());
            Fault::new(format!("there is no help on `{name}`")).hint(hint)
        })
}

/// Returns a hint that points to a built-in, if `name` is one of its options or
/// one of an option's choices.
fn option_hint(name: &str) -> Option<String> {
    let owner = builtins::all().iter().find(|builtin| {
        let mut options = builtin
            .parameters
            .iter()
            .filter(|it| it.presence == Presence::Named);
        options.any(|option| option.name == name || option.reader.choices().contains(&name))
    })?;
    Some(format!("`:help {}` has it among the options", owner.name))
}

#[cfg(test)]
mod tests {
    use crate::app::session::{Input, Runner, Setup};
    use crate::app::terminal::{Terminal, Verbosity};

    #[test]
    fn an_option_or_a_choice_points_to_its_function() {
        for (name, function) in [("robust", "`:help solve`"), ("hedge", "`:help learn`")] {
            assert!(super::option_hint(name).unwrap().starts_with(function));
        }
    }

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

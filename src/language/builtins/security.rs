//! The built-ins that make security games.

use std::sync::Arc;

use super::tables;
use crate::data::value::{Context, Emission, Fallible, Fault, Record, Table, Value};
use crate::language::interpreter::readers::{ANY, Borrowed, COUNT, NATURAL, Optional, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::language::kinds::security::{fields_of_one_type, target_warnings, targets};
use crate::theory::security::SecurityGame;

const TARGETS: Parameter<Borrowed<Value>> = Parameter::required("targets", ANY);
const TARGET_COUNT: Parameter<Owned<usize>> = Parameter::required("targets", COUNT);
/// The parameter `resources` must be given. It is declared as an option only so
/// that Rhai can give it in a map, and [`resources`] checks that it is there.
const RESOURCES: Parameter<Optional<Owned<usize>>> = Parameter::named(
    "resources",
    NATURAL,
    "How many targets can be covered at once. It must be given.",
)
.or_by_position();

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "security",
        parameters: &[&TARGETS, &RESOURCES],
        help: "The game in which a defender covers some targets, and an attacker picks one. \
               `targets` is a table, or a record of lists, with `defender_covered`, \
               `defender_uncovered`, `attacker_covered`, `attacker_uncovered` and perhaps `target`.",
        example: "let g = security({\n  target: [\"port\", \"depot\"],\n  defender_covered: 0, \
                  defender_uncovered: [-10, -6],\n  attacker_covered: -1, attacker_uncovered: [5, \
                  8],\n}, resources: 1)\nsample(solve(g), 7)",
        gives: Type::Game,
        fields: fields_of_one_type,
        body: |arguments, context| {
            let table = arguments.map(&TARGETS, |value| as_table(value, context))?;
            let resources = resources(arguments)?;
            // Calling `map` makes an error point at the argument `targets`.
            let game = arguments.map(&TARGETS, |_| targets::read(&table, resources))?;
            // Only a table is checked for stray rows and columns, since it may
            // come from a sheet. Lists that a script wrote out hold none.
            let is_sheet = matches!(arguments.get(&TARGETS)?, Value::Table(_));
            let warnings = is_sheet.then(|| target_warnings(&table, &game));
            for mut warning in warnings.unwrap_or_default() {
                warning.span = Some(arguments.span);
                context.emit(Emission::Warning(warning))?;
            }
            Ok(game.into())
        },
    },
    Builtin {
        name: "random_security",
        parameters: &[&TARGET_COUNT, &RESOURCES],
        help: "A security game in which the defender's covered and the attacker's uncovered \
               payoffs are uniform on (0, 100), and the other two on (-100, 0).",
        example: "solve(random_security(5, 2))",
        gives: Type::Game,
        fields: fields_of_one_type,
        body: |arguments, context| {
            let (targets, resources) = (arguments.get(&TARGET_COUNT)?, resources(arguments)?);
            Ok(SecurityGame::random(targets, resources, &mut context.stream)?.into())
        },
    },
];

fn resources(arguments: &Arguments) -> Fallible<usize> {
    arguments.map(&RESOURCES, |resources| {
        resources.ok_or_else(|| {
            Fault::new("it must be given").hint("add `resources: 3` for three guards")
        })
    })
}

/// Reads the argument `targets` from a table, a record of columns or a list of
/// records.
fn as_table(value: &Value, context: &Context) -> Fallible<Arc<Table>> {
    Ok(Arc::new(match value {
        Value::Table(table) => return Ok(table.clone()),
        Value::Record(record) => tables::of_columns(record).or_else(|_| {
            // A field that the game ignores may be of any length, so the second
            // try leaves such fields out.
            let read = record
                .fields()
                .iter()
                .filter(|(name, _)| targets::is_known_column(name));
            tables::of_columns(&Record::new(read.cloned())?)
        })?,
        Value::List(list) if list.first().is_some_and(Value::is_record_like) => {
            tables::of_records(list, &context.environment.watch)?
        }
        Value::Text(_) => {
            return Err(value
                .mismatch("a table")
                .hint(format!("read it first: `read_table({value})`")));
        }
        Value::Game(_) => {
            return Err(value
                .mismatch("a table")
                .hint("a security game's is `g.targets`"));
        }
        _ => return Err(value.mismatch("a table, or a record of lists")),
    }))
}

//! The built-ins that rearrange lists, and tables by their rows.

use std::sync::Arc;

use crate::data::value::{
    Call, Callable, Classes, Context, Direction, Fallible, Fault, List, Sequence, Table, Value,
    sort_keys, sort_rows,
};
use crate::language::interpreter::readers::{
    ANY, Borrowed, Defaulted, FUNCTION, LIST, ListOrTable, Optional, Owned, TRUTH,
};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::number::Number;

const SEQUENCE: Parameter<Borrowed<Value>> = Parameter::required("list", ANY);
const ITEMS: Parameter<ListOrTable> = Parameter::required("list", ListOrTable);
const NUMBERS: Parameter<Borrowed<Arc<List>>> = Parameter::required("list", LIST);
const ITEM: Parameter<Borrowed<Value>> = Parameter::required("item", ANY);
const PARTS: Parameter<Borrowed<Value>> = Parameter::variadic("lists", ANY);
const ITEM_FUNCTION: Parameter<Borrowed<Arc<dyn Callable>>> =
    Parameter::required("function", FUNCTION);
const BY: Parameter<Optional<Borrowed<Value>>> = Parameter::named(
    "by",
    ANY,
    "A function of an item, or the name of a column or field, or a list of names.",
)
.or_by_position();
const DESCENDING: Parameter<Defaulted<Owned<bool>>> =
    Parameter::named("descending", TRUTH, "`true` puts the greatest first.").or(false);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "len",
        parameters: &[&SEQUENCE],
        help: "The number of items in a list, rows in a table or characters in a text.",
        example: "len(0 to 10 step 2)",
        gives: Type::Integer,
        fields: Vec::new,
        body: |arguments, _| {
            arguments.map(&SEQUENCE, |value| match value {
                Value::Table(table) => Ok(table.rows().len().into()),
                Value::Text(text) => Ok(text.chars().count().into()),
                list => Ok(list.as_list()?.len().into()),
            })
        },
    },
    Builtin {
        name: "map",
        parameters: &[&ITEMS, &ITEM_FUNCTION],
        help: "A list of the function's value at each item, or at each row of a table.",
        example: "map(1 to 4, x => x^2)",
        gives: Type::List,
        fields: Vec::new,
        body: |arguments, context| {
            let (items, function) = (arguments.get(&ITEMS)?, arguments.get(&ITEM_FUNCTION)?);
            Value::try_list(apply(&**function, items, arguments, context))
        },
    },
    Builtin {
        name: "filter",
        parameters: &[&ITEMS, &ITEM_FUNCTION],
        help: "The items for which the function is true. Of a table, a table of such rows.",
        example: "filter(responses(random(3, 4)), row => row.feasible)",
        gives: Type::Any,
        fields: Vec::new,
        body: filter,
    },
    Builtin {
        name: "sort",
        parameters: &[&ITEMS, &BY, &DESCENDING],
        help: "The items or rows in rising order. Equal ones keep their order, lists compare \
               item by item, texts by their characters' codes, and `none` comes last.",
        example: "sort(responses(random(3, 4)), by: \"leader_utility\", descending: true)",
        gives: Type::Any,
        fields: Vec::new,
        body: sort,
    },
    Builtin {
        name: "reverse",
        parameters: &[&ITEMS],
        help: "The items or rows from last to first.",
        example: "reverse(1 to 4)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| {
            let items = arguments.get(&ITEMS)?;
            items.take(&(0..items.len()).rev().collect::<Vec<_>>())
        },
    },
    Builtin {
        name: "unique",
        parameters: &[&ITEMS],
        help: "The items or rows without repeats, in the order in which they first appear.",
        example: "unique([3, 1, 3, 2, 1])",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            let items = arguments.get(&ITEMS)?;
            items.take(&Classes::of(&items.cells()?, &context.environment.watch)?.firsts)
        },
    },
    Builtin {
        name: "concat",
        parameters: &[&PARTS],
        help: "Lists joined end to end, or tables with the same columns one below the other.",
        example: "concat([1, 2], [3], 4 to 6)",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, _| concat(arguments.values).map_err(|fault| fault.about("`concat`")),
    },
    Builtin {
        name: "position",
        parameters: &[&ITEMS, &ITEM],
        help: "The first position of the item, from 0, or `none` if it is not there.",
        example: "position([\"north\", \"south\"], \"south\")",
        gives: Type::Any,
        fields: Vec::new,
        body: |arguments, context| {
            let wanted = arguments.get(&ITEM)?;
            for (position, item) in arguments.get(&ITEMS)?.items().enumerate() {
                if item?.equals(wanted, &context.environment.watch)? {
                    return Ok(position.into());
                }
            }
            Ok(Value::None)
        },
    },
    Builtin {
        name: "cumsum",
        parameters: &[&NUMBERS],
        help: "The running totals of a flat list. `true` counts 1.",
        example: "cumsum([1/2, 1/3, 1/6])",
        gives: Type::List,
        fields: Vec::new,
        body: |arguments, context| {
            let mut total = Number::ZERO;
            arguments.map(&NUMBERS, |list| {
                Value::try_list(list.iter().map(|item| {
                    context.check()?;
                    total = total.plus(&item.as_number_or_truth()?)?;
                    Ok(total.clone().into())
                }))
            })
        },
    },
];

/// Yields the function's value at each item in turn. An error gets a note of
/// the item's position.
fn apply(
    function: &dyn Callable,
    items: Sequence,
    arguments: &Arguments,
    context: &mut Context,
) -> impl Iterator<Item = Fallible<Value>> {
    items.items().enumerate().map(move |(position, item)| {
        context.check()?;
        let value = function.call(Call::with(item?, arguments.span), context);
        value.map_err(|fault| fault.note(format!("at position {position}"), None))
    })
}

fn filter(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (items, function) = (arguments.get(&ITEMS)?, arguments.get(&ITEM_FUNCTION)?);
    let mut kept = Vec::new();
    for (position, verdict) in apply(&**function, items, arguments, context).enumerate() {
        let is_kept = verdict?
            .as_bool()
            .or_else(|fault| arguments.map(&ITEM_FUNCTION, |_| Err(fault.about("its result"))))?;
        kept.extend(is_kept.then_some(position));
    }
    items.take(&kept)
}

fn sort(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let items = arguments.get(&ITEMS)?;
    let direction = match arguments.get(&DESCENDING)? {
        true => Direction::Descending,
        false => Direction::Ascending,
    };
    let environment = context.environment.clone();
    let watch = &environment.watch;
    let positions = match arguments.get(&BY)? {
        None => arguments.map(&ITEMS, |items| match items {
            Sequence::List(list) => sort_keys(list, direction, watch),
            Sequence::Table(table) => sort_rows(
                table.rows().iter().map(Vec::as_slice).collect(),
                direction,
                watch,
            ),
        }),
        Some(Value::Function(key)) => {
            let keys = Value::try_list(apply(&**key, items, arguments, context))?;
            arguments.map(&BY, |_| sort_keys(keys.as_list()?, direction, watch))
        }
        Some(names) => arguments.map(&BY, |_| {
            let wanted = "a function, or the name of a column";
            let names = names
                .as_texts()
                .ok()
                .filter(|texts| !texts.is_empty())
                .ok_or_else(|| names.mismatch(wanted))?;
            let cells = items.fields(&names, watch)?;
            sort_rows(cells.chunks(names.len()).collect(), direction, watch)
        }),
    };
    items.take(&positions?)
}

fn concat(parts: &[Value]) -> Fallible<Value> {
    if parts.iter().any(|part| matches!(part, Value::Table(_))) {
        return concat_tables(parts);
    }
    let lists = parts.iter().map(|part| {
        part.as_list().map_err(|fault| match part {
            Value::Text(_) => fault.hint("join texts with `text(a, b)`"),
            _ => fault.hint("put one item in brackets: `concat(xs, [x])`"),
        })
    });
    let lists: Vec<_> = lists.collect::<Fallible<_>>()?;
    Value::list(lists.iter().flat_map(|list| list.iter().cloned()))
}

/// Joins tables that have the same columns, one below the other. The columns
/// come in the first table's order. A blank table, such as `table([])`, is
/// skipped.
fn concat_tables(parts: &[Value]) -> Fallible<Value> {
    let mut joined = Table::default();
    for part in parts {
        let table = part.as_table()?;
        if joined.is_blank() {
            joined = table.without_rows();
        }
        if table.is_blank() {
            continue;
        }
        let lacking = |a: &Table, b: &Table| {
            let mut names = a.columns().iter();
            names.find(|name| b.position(name).is_none()).cloned()
        };
        if let Some(name) = lacking(&joined, table).or_else(|| lacking(table, &joined)) {
            return Err(
                Fault::new(format!("only some of the tables have a column `{name}`"))
                    .hint("pick the columns that they share, as in `t[[\"n\", \"gain\"]]`"),
            );
        }
        let order = joined.columns().iter().map(|name| table.find(name));
        let order: Vec<usize> = order.collect::<Fallible<_>>()?;
        for row in table.rows() {
            joined.push(order.iter().map(|&column| row[column].clone()).collect())?;
        }
    }
    Ok(joined.into())
}

//! Reads the text that Octave's `save` writes by default: for each variable,
//! lines such as `# name: A`, then its numbers. The members of a structure or a
//! cell array follow it, written as variables are.

use super::catalogue::{Catalogue, VariableName};
use super::{DEEPEST_NESTING, FileProblem, Order, StoredArray, Unsuitable, count};
use crate::theory::number::Number;

/// A decimal of at most this many characters, so of 15 digits and a point, is
/// read exactly. A longer one stands for the nearest double.
const LONGEST_EXACT_DECIMAL: usize = 16;

/// One variable's lines, from its name to the next name.
struct VariableLines<'a> {
    first_line: usize,
    lines: &'a [&'a str],
}

/// Returns the value in a line such as `# key: value`, if the line has this
/// `key`.
fn keyword<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(
        line.strip_prefix(['#', '%'])?
            .trim_start()
            .strip_prefix(key)?
            .strip_prefix(':')?
            .trim(),
    )
}

/// Lists the variables in `text`, or returns `None` if it is not Octave's.
pub fn read<'a>(text: &str, wanted: Option<&'a str>) -> Option<Catalogue<'a>> {
    let head: Vec<&str> = text
        .lines()
        .take_while(|line| line.is_empty() || line.starts_with(['#', '%']))
        .collect();
    let lines: Vec<&str> = match head.windows(2).any(starts_variable) {
        true => text.lines().collect(),
        false => return None,
    };
    let starts = starts(&lines);
    let (mut catalogue, mut open) = (Catalogue::new(wanted), Vec::<Container>::new());
    for bounds in starts.windows(2) {
        let section = VariableLines {
            first_line: bounds[0] + 1,
            lines: &lines[bounds[0]..bounds[1]],
        };
        while open.pop_if(|it| it.given == it.members).is_some() {}
        let own = section.value("name").unwrap_or_default();
        let (name, naming) = match open.last_mut() {
            None => (Some(catalogue.declare(own.into())), section.naming()),
            Some(array) if array.naming == Naming::ByColumn => {
                (array.next_name(own), Naming::ItemsOfField(own.into()))
            }
            Some(container) => (container.next_name(own), section.naming()),
        };
        match (section.members(), name) {
            (0, Some(name)) => section.list(name, &mut catalogue),
            (0, None) => {}
            (members, name) => open.push(Container {
                name: name.filter(|_| open.len() < DEEPEST_NESTING),
                naming,
                members,
                given: 0,
            }),
        }
    }
    Some(catalogue)
}

/// A variable whose members are being read.
struct Container {
    /// The container's name, or `None` if its members are passed over.
    name: Option<VariableName>,
    naming: Naming,
    members: usize,
    /// How many of the members have been read.
    given: usize,
}

/// How a container's members are called.
#[derive(PartialEq)]
enum Naming {
    ByField,
    ByPosition,
    /// An array of structures has a cell array for each field.
    ByColumn,
    /// The container is the cell array for this field of an array of
    /// structures.
    ItemsOfField(String),
    /// The members are passed over, since what a function handle has captured
    /// is not data.
    Hidden,
}

impl Container {
    /// Counts the next member, which the file calls `own`, and returns its full
    /// name unless it is passed over.
    fn next_name(&mut self, own: &str) -> Option<VariableName> {
        let item = self.given;
        self.given += 1;
        let name = self.name.as_ref()?;
        match &self.naming {
            Naming::ByField => Some(name.field(own, 0, 1)),
            Naming::ByPosition => Some(name.cell(item)),
            Naming::ByColumn => Some(VariableName::Member(name.text().into())),
            Naming::ItemsOfField(field) => Some(name.field(field, item, self.members)),
            Naming::Hidden => None,
        }
    }
}

/// Returns the index of each variable's first line, and then the number of
/// lines. The lines inside a string start no variable, whatever they look like.
fn starts(lines: &[&str]) -> Vec<usize> {
    let (mut starts, mut is_text, mut text_bytes) = (Vec::new(), false, 0_usize);
    for (at, line) in lines.iter().enumerate() {
        if let Some(left) = text_bytes.checked_sub(line.len() + 1) {
            text_bytes = left;
        } else if starts_variable(&lines[at..]) {
            starts.push(at);
            (is_text, text_bytes) = (lines[at + 1].ends_with("string"), 0);
        } else {
            let length = keyword(line, "length").filter(|_| is_text);
            text_bytes = length
                .and_then(|it| it.parse::<usize>().ok())
                .map_or(0, |it| it.saturating_add(1));
        }
    }
    starts.push(lines.len());
    starts
}

fn starts_variable(lines: &[&str]) -> bool {
    let [name, kind, ..] = lines else {
        return false;
    };
    keyword(name, "name").is_some() && keyword(kind, "type").is_some()
}

impl VariableLines<'_> {
    fn value(&self, key: &str) -> Option<&str> {
        self.lines.iter().find_map(|line| keyword(line, key))
    }

    fn whole(&self, key: &str) -> Option<usize> {
        self.value(key)?.parse().ok()
    }

    fn kind(&self) -> &str {
        self.value("type")
            .unwrap_or_default()
            .trim_start_matches("global ")
    }

    /// Returns each word outside the keyword lines, with the number of its
    /// line.
    fn words(&self) -> impl Iterator<Item = (usize, &str)> {
        let lines = (self.first_line..)
            .zip(self.lines)
            .filter(|(_, line)| !line.starts_with(['#', '%']));
        lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
    }

    /// Returns the variable's sizes. With `ndims`, the first words are the
    /// sizes and the numbers go down the columns.
    fn sizes(&self) -> Vec<usize> {
        match self.whole("ndims") {
            Some(dimensions) => self
                .words()
                .take(dimensions)
                .map(|(_, size)| size.parse().unwrap_or(0))
                .collect(),
            None => ["rows", "columns"]
                .iter()
                .filter_map(|key| self.whole(key))
                .collect(),
        }
    }

    fn members(&self) -> usize {
        match self.kind() {
            "cell" => count(&self.sizes()),
            "struct" | "scalar struct" | "class" | "function handle" => {
                self.whole("length").unwrap_or(0)
            }
            _ => 0,
        }
    }

    fn naming(&self) -> Naming {
        match self.kind() {
            "cell" => Naming::ByPosition,
            "scalar struct" => Naming::ByField,
            "struct" | "class" => Naming::ByColumn,
            _ => Naming::Hidden,
        }
    }

    /// Lists this variable, if it is numeric.
    fn list(&self, name: VariableName, catalogue: &mut Catalogue) {
        let (kind, sizes) = (self.kind(), self.sizes());
        match kind {
            _ if kind.contains("complex") => {
                catalogue.refuse(name, count(&sizes), Unsuitable::Complex)
            }
            _ if kind.contains("sparse") => {
                catalogue.refuse(name, count(&sizes), Unsuitable::Sparse)
            }
            _ if kind.ends_with("range") || kind == "permutation matrix" => {
                catalogue.refuse(name, usize::MAX, Unsuitable::Type(kind.into()));
            }
            _ if kind.ends_with("scalar") || kind == "bool" || kind.ends_with("matrix") => {
                catalogue.add(name, sizes, |sizes| Ok(self.array(sizes)?));
            }
            _ => {}
        }
    }

    fn array(&self, sizes: Vec<usize>) -> Result<StoredArray, FileProblem> {
        let is_single = self.kind().starts_with("float");
        let number = |(line, word): (usize, &str)| -> Result<Option<Number>, FileProblem> {
            match word.trim_start_matches('-') {
                "NaN" | "NA" | "Inf" => Ok(None),
                // A single 0.1 is written as 0.10000000149011612.
                _ if is_single && let Ok(single) = word.parse::<f32>() => {
                    Ok(Number::parse(&single.to_string()).ok())
                }
                // A double is written with 17 digits, and 0.10000000000000001
                // means 0.1.
                digits
                    if digits.len() > LONGEST_EXACT_DECIMAL
                        && digits.contains('.')
                        && let Ok(float) = word.parse::<f64>() =>
                {
                    Ok(Number::float(float).ok().map(|float| float.to_exact()))
                }
                _ => Number::parse(word)
                    .map(Some)
                    .map_err(|_| FileProblem::unexpected(line, "a number", word)),
            }
        };
        let dimensions = self.whole("ndims");
        let mut numbers: Vec<Option<Number>> = self
            .words()
            .skip(dimensions.unwrap_or(0))
            .map(number)
            .collect::<Result<_, _>>()?;
        let wanted = count(&sizes);
        if let [rows, columns] = sizes[..]
            && self.kind().contains("diagonal")
            && numbers.len() == rows.min(columns)
        {
            let entry = |cell: usize| {
                if cell / columns == cell % columns {
                    numbers[cell / columns].clone()
                } else {
                    Some(Number::ZERO)
                }
            };
            numbers = (0..wanted).map(entry).collect();
        }
        if numbers.len() != wanted {
            return Err(FileProblem::WrongCount {
                noun: "number",
                wanted,
                found: numbers.len(),
            });
        }
        Ok(StoredArray {
            sizes,
            order: if dimensions.is_some() {
                Order::ByColumns
            } else {
                Order::ByRows
            },
            numbers,
        })
    }
}

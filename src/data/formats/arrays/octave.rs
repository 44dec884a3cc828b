//! What Octave's `save` writes by default: for each variable, lines such as
//! `# name: A`, then its numbers.

use super::{Array, Order, Problem, Unsuitable, Variable, count};
use crate::theory::number::Number;

/// One variable's lines, from its name to the next name.
struct Section<'a> {
    first_line: usize,
    lines: &'a [&'a str],
}

fn keyword<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(
        line.strip_prefix(['#', '%'])?
            .trim_start()
            .strip_prefix(key)?
            .strip_prefix(':')?
            .trim(),
    )
}

/// `None` if this is not such a file.
pub fn read(text: &str) -> Result<Option<Vec<Variable>>, Problem> {
    let head: Vec<&str> = text
        .lines()
        .take_while(|line| line.is_empty() || line.starts_with(['#', '%']))
        .collect();
    let lines: Vec<&str> = match head.windows(2).any(starts_variable) {
        true => text.lines().collect(),
        false => return Ok(None),
    };
    let starts: Vec<usize> = (0..lines.len())
        .filter(|&at| starts_variable(&lines[at..]))
        .chain([lines.len()])
        .collect();
    let (mut variables, mut members) = (Vec::new(), 0_usize);
    for bounds in starts.windows(2) {
        let section = Section {
            first_line: bounds[0] + 1,
            lines: &lines[bounds[0]..bounds[1]],
        };
        // What a structure or a cell array holds is written as variables of its
        // own, which it is not.
        match members.checked_sub(1) {
            Some(remaining) => members = remaining,
            None => variables.extend(section.variable()?),
        }
        members = members.saturating_add(section.members()?);
    }
    Ok(Some(variables))
}

fn starts_variable(lines: &[&str]) -> bool {
    let [name, kind, ..] = lines else {
        return false;
    };
    keyword(name, "name").is_some() && keyword(kind, "type").is_some()
}

impl Section<'_> {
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

    /// Each word outside the keywords, with its line.
    fn words(&self) -> impl Iterator<Item = (usize, &str)> {
        let lines = (self.first_line..)
            .zip(self.lines)
            .filter(|(_, line)| !line.starts_with(['#', '%']));
        lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
    }

    /// With `ndims`, the first words are the sizes and the numbers go down the
    /// columns.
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

    fn members(&self) -> Result<usize, Problem> {
        Ok(match self.kind() {
            "cell" => count(&self.sizes())?,
            "struct" | "scalar struct" | "class" | "function handle" => {
                self.whole("length").unwrap_or(0)
            }
            _ => 0,
        })
    }

    fn variable(&self) -> Result<Option<Variable>, Problem> {
        let kind = self.kind();
        let is_scalar = kind.ends_with("scalar") || kind == "bool";
        let array = match kind {
            _ if kind.contains("complex") => Err(Unsuitable::Complex),
            _ if kind.contains("sparse") => Err(Unsuitable::Sparse),
            _ if kind.ends_with("range") || kind == "permutation matrix" => {
                Err(Unsuitable::Type(kind.into()))
            }
            _ if is_scalar || kind.ends_with("matrix") => Ok(self.array()?),
            _ => return Ok(None),
        };
        Ok(Some(Variable {
            name: self.value("name").unwrap_or_default().into(),
            is_scalar,
            array,
        }))
    }

    fn array(&self) -> Result<Array, Problem> {
        let number = |(line, word): (usize, &str)| -> Result<Option<Number>, Problem> {
            match word.trim_start_matches('-') {
                "NaN" | "NA" | "Inf" => Ok(None),
                // A double is written with 17 digits, and 0.10000000000000001
                // means 0.1.
                digits
                    if digits.len() > 16
                        && digits.contains('.')
                        && let Ok(float) = word.parse::<f64>() =>
                {
                    Ok(Number::float(float).ok().map(|float| float.to_exact()))
                }
                _ => Number::parse(word)
                    .map(Some)
                    .map_err(|_| Problem::unexpected(line, "a number", word)),
            }
        };
        let (sizes, dimensions) = (self.sizes(), self.whole("ndims"));
        let mut numbers: Vec<Option<Number>> = self
            .words()
            .skip(dimensions.unwrap_or(0))
            .map(number)
            .collect::<Result<_, _>>()?;
        let wanted = count(&sizes)?;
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
            return Err(Problem::WrongCount {
                noun: "number",
                wanted,
                found: numbers.len(),
            });
        }
        Ok(Array {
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

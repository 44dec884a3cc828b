//! The numeric variables in a file, and the choice of one of them.
//!
//! Every variable is listed, even if it cannot be read, so that another is
//! never taken in its place. Only those that could be chosen are decoded, so
//! that a huge or damaged neighbour is not in the way.

use std::collections::HashSet;

use super::{FileProblem, StoredArray, Unsuitable, count};
use crate::base::limits;
use crate::data::formats::Ambiguity;
use crate::data::formats::sheet::Matrix;

/// A message names at most this many variables.
const MOST_NAMED: usize = 30;

pub struct Catalogue<'a> {
    /// The name of the variable that the user asked for, if any.
    wanted: Option<&'a str>,
    /// How many numbers have been decoded.
    numbers: usize,
    variables: Vec<ListedVariable>,
    /// The names of the file's own variables so far, numeric or not.
    declared: HashSet<String>,
}

/// What a file calls a variable: `A`, or for a member of a structure or a cell
/// array, `game.A` or `payoffs{2}`.
pub(super) enum VariableName {
    Own(String),
    Member(String),
}

struct ListedVariable {
    name: String,
    rank: Rank,
    /// The variable's numbers, or why they cannot be read. They may be left
    /// undecoded, as `None`, if another variable is wanted.
    array: Option<Result<StoredArray, Unsuitable>>,
}

/// How likely a variable is to be the one meant, likeliest first. When no
/// variable is named, the choice is among those of the first rank that the file
/// has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Matrix,
    MemberMatrix,
    Scalar,
    MemberScalar,
    Empty,
}

impl VariableName {
    pub fn text(&self) -> &str {
        let (Self::Own(text) | Self::Member(text)) = self;
        text
    }

    /// Returns the name of a field of one item, counted from 0, in an array of
    /// `items` structures.
    pub fn field(&self, field: &str, item: usize, items: usize) -> Self {
        Self::Member(match items {
            1 => format!("{}.{field}", self.text()),
            _ => format!("{}({}).{field}", self.text(), item + 1),
        })
    }

    /// Returns the name of one item, counted from 0, of this cell array.
    pub fn cell(&self, item: usize) -> Self {
        Self::Member(format!("{}{{{}}}", self.text(), item + 1))
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(wanted: Option<&'a str>) -> Self {
        Self {
            wanted,
            numbers: 0,
            variables: Vec::new(),
            declared: HashSet::new(),
        }
    }

    /// Starts one of the file's own variables. It replaces any earlier one of
    /// that name and its members, as when MATLAB loads them.
    pub(super) fn declare(&mut self, name: String) -> VariableName {
        if !self.declared.insert(name.clone()) {
            self.variables.retain(|it| !is_within(&it.name, &name));
        }
        VariableName::Own(name)
    }

    fn wants(&self, name: &VariableName) -> bool {
        self.wanted.is_none_or(|wanted| wanted == name.text())
    }

    /// Whether the variable `name`, or a member of it, is asked for by name.
    pub(super) fn is_wanted_in(&self, name: &VariableName) -> bool {
        self.wanted
            .is_some_and(|wanted| is_within(wanted, name.text()))
    }

    /// Whether [`Self::add`] would decode a variable with this name and these
    /// sizes.
    pub(super) fn decodes(&self, name: &VariableName, sizes: &[usize]) -> bool {
        self.wants(name) && self.numbers.saturating_add(count(sizes)) <= limits::PAYOFFS.most
    }

    /// Lists an array of these sizes. `decode` is called with the sizes only if
    /// the numbers may be needed.
    pub(super) fn add(
        &mut self,
        name: VariableName,
        sizes: Vec<usize>,
        decode: impl FnOnce(Vec<usize>) -> Result<StoredArray, Unsuitable>,
    ) {
        let count = count(&sizes);
        let array = self.wants(&name).then(|| {
            let total = self.numbers.saturating_add(count);
            limits::PAYOFFS.check(total).map_err(FileProblem::from)?;
            self.numbers = total;
            decode(sizes)
        });
        self.list(name, count, array);
    }

    /// Lists a variable of `count` numbers that cannot be read.
    pub(super) fn refuse(&mut self, name: VariableName, count: usize, reason: Unsuitable) {
        self.list(name, count, Some(Err(reason)));
    }

    fn list(
        &mut self,
        name: VariableName,
        count: usize,
        array: Option<Result<StoredArray, Unsuitable>>,
    ) {
        let (name, rank) = match (name, count) {
            (VariableName::Member(_), 0) => return,
            (VariableName::Own(name), 0) => (name, Rank::Empty),
            (VariableName::Own(name), 1) => (name, Rank::Scalar),
            (VariableName::Member(name), 1) => (name, Rank::MemberScalar),
            (VariableName::Own(name), _) => (name, Rank::Matrix),
            (VariableName::Member(name), _) => (name, Rank::MemberMatrix),
        };
        self.variables.push(ListedVariable { name, rank, array });
    }

    /// Returns the variable that is wanted, or else the only one of the first
    /// rank.
    pub fn choose(self, ambiguities: &mut Vec<Ambiguity>) -> Result<Matrix, FileProblem> {
        let mut variables = self.variables;
        variables.sort_by_key(|it| matches!(it.rank, Rank::MemberMatrix | Rank::MemberScalar));

        let first_rank = variables
            .iter()
            .map(|it| it.rank)
            .min()
            .ok_or(FileProblem::NoMatrix)?;
        let (mut chosen, others): (Vec<_>, Vec<_>) =
            variables.into_iter().partition(|it| match self.wanted {
                Some(wanted) => it.name == wanted,
                None => it.rank == first_rank,
            });
        if chosen.len() > 1 {
            return Err(FileProblem::SeveralVariables(quoted_names(&chosen)));
        }
        let Some(ListedVariable {
            name,
            array: Some(array),
            ..
        }) = chosen.pop()
        else {
            return Err(FileProblem::NoSuchVariable {
                wanted: self.wanted.unwrap_or_default().into(),
                variables: quoted_names(&others),
            });
        };
        let members = quoted_names(others.iter().filter(|it| it.rank == Rank::MemberMatrix));
        if self.wanted.is_none() && !members.is_empty() {
            let name = name.clone();
            ambiguities.push(Ambiguity::UnreadMembers { name, members });
        }
        array
            .and_then(StoredArray::into_matrix)
            .map_err(|reason| match reason {
                Unsuitable::Unreadable(problem) => *problem,
                reason => FileProblem::Unsuitable { name, reason },
            })
    }
}

/// Whether `name` is `outer`, or names a member of it.
fn is_within(name: &str, outer: &str) -> bool {
    (name.strip_prefix(outer))
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '(', '{']))
}

fn quoted_names<'a>(variables: impl IntoIterator<Item = &'a ListedVariable>) -> Vec<String> {
    let variables = variables.into_iter().take(MOST_NAMED);
    variables.map(|it| format!("\"{}\"", it.name)).collect()
}

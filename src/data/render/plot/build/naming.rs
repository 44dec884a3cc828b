//! Gives the series of a plot their names, their styles and their legend.

use super::columns::{Distinct, name_and_value};
use super::request::Names;
use crate::base::limits;
use crate::base::words::{counted, listed_briefly, suggestion};
use crate::data::render::plot::figure::{LegendKey, Point, Series};
use crate::data::render::plot::style::Scheme;
use crate::data::value::{Fallible, Fault, Table};

/// An axis of several measures is labelled "value" if their names together have
/// more characters than this.
const LONGEST_LABEL: usize = 50;

/// The series of a plot. There is one for each measure in each group of rows.
pub struct SeriesSet {
    pub scheme: Scheme,
    groups: Option<Distinct>,
    group_names: Vec<String>,
    measure_names: Vec<String>,
    /// The name of each series, if the user named every one.
    series_names: Option<Vec<String>>,
    /// Whether the user gave `names`, so that even one series gets a legend.
    is_named: bool,
}

impl SeriesSet {
    pub fn new(
        table: &Table,
        measures: &[usize],
        by: Option<usize>,
        names: Option<&Names>,
    ) -> Fallible<Self> {
        let groups = by.map(|by| Distinct::in_all(table, by));
        let values = groups
            .as_ref()
            .map_or(Vec::new(), |groups| groups.names.clone());
        let scheme = Scheme {
            groups: values.len().max(1),
            measures: measures.len(),
        };
        limits::PLOT_SERIES.check(scheme.groups * scheme.measures)?;
        let column = by.map_or("", |by| &table.columns()[by]);
        let mut series_set = Self {
            scheme,
            groups,
            group_names: values
                .iter()
                .map(|value| name_and_value(column, value))
                .collect(),
            measure_names: measures
                .iter()
                .map(|&y| table.columns()[y].to_string())
                .collect(),
            series_names: None,
            is_named: names.is_some(),
        };
        match names {
            Some(Names::InOrder(names)) => series_set.name_in_order(names.clone())?,
            Some(Names::Renamed(pairs)) => series_set.rename(pairs, column, &values)?,
            None => {}
        }
        Ok(series_set)
    }

    /// Applies a list of names to the series, the measures or the groups,
    /// whichever is the first whose number it matches.
    fn name_in_order(&mut self, names: Vec<String>) -> Fallible<()> {
        let Scheme { groups, measures } = self.scheme;
        match names.len() {
            count if count == groups * measures => self.series_names = Some(names),
            count if count == measures && count > 1 => self.measure_names = names,
            count if count == groups && count > 1 => self.group_names = names,
            count => {
                let series = self.pairs().map(|(group, y)| self.name(group, y));
                let message = format!(
                    "`names` has {}, and the plot has {} series",
                    counted(count, "name"),
                    groups * measures
                );
                return Err(Fault::new(message)
                    .hint(format!("the series are {}", listed_briefly(series, "and"))));
            }
        }
        Ok(())
    }

    /// Applies pairs of an old and a new name. An old name is a measure, the
    /// `column` that makes the groups, or one of that column's `values`.
    fn rename(&mut self, pairs: &[[String; 2]], column: &str, values: &[String]) -> Fallible<()> {
        // A label has a true minus sign, for which a user types a hyphen.
        let typed = values.iter().map(|value| value.replace('−', "-"));
        let known: Vec<String> = self.measure_names.iter().cloned().chain(typed).collect();
        for [old, new] in pairs {
            match known.iter().position(|name| name == old) {
                Some(at) if at < self.scheme.measures => self.measure_names[at].clone_from(new),
                Some(at) => self.group_names[at - self.scheme.measures].clone_from(new),
                None if old == column => {
                    for (name, value) in self.group_names.iter_mut().zip(values) {
                        if *name == name_and_value(column, value) {
                            *name = name_and_value(new, value);
                        }
                    }
                }
                None => {
                    let message = format!("`names` renames `{old}`, which the plot does not have");
                    return Err(Fault::new(message).hint(suggestion(old, "names", &known)));
                }
            }
        }
        Ok(())
    }

    /// Returns each series as the indices of its group and its measure.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let Scheme { groups, measures } = self.scheme;
        (0..groups).flat_map(move |group| (0..measures).map(move |measure| (group, measure)))
    }

    pub fn group_of(&self, row: usize) -> usize {
        self.groups.as_ref().map_or(0, |groups| groups.of_row[row])
    }

    /// Returns the default label of the axis that shows the measures.
    pub fn label(&self) -> String {
        let names = match &self.series_names {
            Some(names) if self.scheme.groups == 1 && names.len() > 1 => names,
            _ => &self.measure_names,
        };
        match names.join(", ") {
            // The names need not be repeated here, since the legend has them
            // all.
            all if names.len() > 1 && all.chars().count() > LONGEST_LABEL => "value".into(),
            all => all,
        }
    }

    fn name(&self, group: usize, measure: usize) -> String {
        let column = &self.measure_names[measure];
        match (&self.series_names, self.group_names.get(group)) {
            (Some(names), _) => names[group * self.scheme.measures + measure].clone(),
            (None, None) => column.clone(),
            (None, Some(group)) if self.scheme.measures == 1 => group.clone(),
            (None, Some(group)) => format!("{column}, {group}"),
        }
    }

    pub fn series(&self, group: usize, measure: usize, points: Vec<Option<Point>>) -> Series {
        Series {
            name: self.name(group, measure),
            style: self.scheme.style(group, measure),
            points,
        }
    }

    /// Returns the entries of the legend. A legend of lines can explain colours
    /// and dashes separately, which is shorter than listing each pair.
    pub fn keys(&self, are_lines: bool) -> Vec<LegendKey> {
        let (scheme, key) = (self.scheme, |name: &String, style| LegendKey {
            name: name.clone(),
            style,
        });
        if are_lines && scheme.is_crossed() && self.series_names.is_none() {
            let groups = (self.group_names.iter().enumerate())
                .map(|(at, name)| key(name, scheme.of_group(at)));
            let measures = (self.measure_names.iter().enumerate())
                .map(|(at, name)| key(name, scheme.of_measure(at)));
            return groups.chain(measures).collect();
        }
        let is_needed = self.is_named || scheme.groups * scheme.measures > 1;
        let pairs = self.pairs().filter(|_| is_needed);
        pairs
            .map(|(group, measure)| key(&self.name(group, measure), scheme.style(group, measure)))
            .collect()
    }
}

//! Makes the styles of series agree across the panels of one figure.

use std::collections::BTreeSet;

use crate::base::limits;
use crate::data::render::plot::figure::{LegendKey, Panel};
use crate::data::render::plot::style::Scheme;

/// Gives series of the same name the same style in every panel, since readers
/// would otherwise take them for different series.
///
/// A panel whose legend explains colours and dashes separately is left as it
/// is. Nothing changes if there are too many names, or if a panel that needs
/// restyling repeats a name.
pub fn match_styles(panels: &mut [Panel]) {
    let names_of = |keys: &[LegendKey]| Vec::from_iter(keys.iter().map(|key| key.name.clone()));
    let has_key_per_series = |panel: &&mut Panel| {
        let series = panel.content.series().iter().map(|series| &series.name);
        !panel.keys.is_empty() && series.eq(panel.keys.iter().map(|key| &key.name))
    };
    let mut panels: Vec<&mut Panel> = panels.iter_mut().filter(has_key_per_series).collect();
    let keys: Vec<LegendKey> = panels.iter().flat_map(|panel| panel.keys.clone()).collect();
    let clashes = |key: &LegendKey| {
        keys.iter()
            .any(|other| other.name == key.name && other.style != key.style)
    };
    panels.retain(|panel| panel.keys.iter().any(clashes));
    let mut names: Vec<String> = Vec::new();
    for name in panels.iter().flat_map(|panel| names_of(&panel.keys)) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    let has_repeated_names =
        |panel: &&mut Panel| BTreeSet::from_iter(names_of(&panel.keys)).len() < panel.keys.len();
    if limits::PLOT_SERIES.check(names.len()).is_err() || panels.iter().any(has_repeated_names) {
        return;
    }
    let scheme = Scheme {
        groups: names.len(),
        measures: 1,
    };
    for Panel { content, keys, .. } in panels {
        for (series, key) in content.series_mut().iter_mut().zip(keys) {
            key.style = scheme.style(
                names.iter().take_while(|&name| *name != key.name).count(),
                0,
            );
            series.style = key.style;
        }
    }
}

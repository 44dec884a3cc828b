//! How series are told apart. Colour is never the only difference, so a figure
//! survives grey print.

pub type Rgb = [u8; 3];

/// Okabe and Ito's colours, which stay distinct under the common kinds of
/// colour blindness.
pub const PALETTE: [Rgb; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [0, 0, 0],
];
/// The colour of a legend's entry that stands only for a pattern of dashes.
const NEUTRAL: Rgb = [60, 60, 60];
/// Series too many for the palette take their colours from this much of the
/// ramp, since its palest end would not show on white.
const USABLE_RAMP_SHARE: f64 = 0.88;

/// The patterns of dashes, as alternate lengths of line and gap, in line
/// widths.
const DASHES: [&[f64]; 8] = [
    &[],
    &[4.5, 2.5],
    &[1.0, 1.6],
    &[6.0, 1.8, 1.0, 1.8],
    &[9.0, 3.0],
    &[5.0, 1.6, 1.0, 1.6, 1.0, 1.6],
    &[2.2, 3.6],
    &[1.0, 1.4, 1.0, 5.0],
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeriesStyle {
    pub colour: Rgb,
    pub dash: &'static [f64],
    /// Which marker a line has, if it needs one.
    pub marker: Option<usize>,
    /// The series' position in its plot. That alone picks the marker of a
    /// scatter, the hatching of a bar, and the sign in a terminal.
    pub number: usize,
}

/// The series of a plot: each of its measures (the quantities plotted), for
/// each of its groups of rows.
#[derive(Clone, Copy)]
pub struct Scheme {
    pub groups: usize,
    pub measures: usize,
}

impl Scheme {
    /// Whether there are several groups and several measures. Colour then tells
    /// the one apart, and dashes the other.
    pub fn is_crossed(self) -> bool {
        self.groups > 1 && self.measures > 1
    }

    /// Whether dashes follow the measures in a crossed scheme. Patterns of
    /// dashes are few, so they follow the groups if the measures are many.
    fn dashes_measures(self) -> bool {
        self.measures <= DASHES.len()
    }

    pub fn style(self, group: usize, measure: usize) -> SeriesStyle {
        let (number, count) = (group * self.measures + measure, self.groups * self.measures);
        let (hue, hues, dash) = match self.is_crossed() {
            true if self.dashes_measures() => (group, self.groups, measure),
            true => (measure, self.measures, group),
            false => (number, count, number),
        };
        SeriesStyle {
            colour: match PALETTE.get(hue) {
                Some(&colour) if hues <= PALETTE.len() => colour,
                _ => ramp(USABLE_RAMP_SHARE * hue as f64 / (hues - 1) as f64),
            },
            dash: DASHES[dash % DASHES.len()],
            marker: (count > 1).then_some(hue),
            number,
        }
    }

    /// The style that the series of one group share, in a crossed scheme.
    pub fn of_group(self, group: usize) -> SeriesStyle {
        shared(self.style(group, 0), !self.dashes_measures())
    }

    /// The style that the series of one measure share, in a crossed scheme.
    pub fn of_measure(self, measure: usize) -> SeriesStyle {
        shared(self.style(0, measure), self.dashes_measures())
    }
}

/// Strips a style of its colour and marker, if only its dashes are shared.
fn shared(style: SeriesStyle, is_dash: bool) -> SeriesStyle {
    match is_dash {
        true => SeriesStyle {
            colour: NEUTRAL,
            marker: None,
            ..style
        },
        false => style,
    }
}

/// Returns the colour at `share`, from 0 to 1, of the Viridis colour map. The
/// map lightens all the way, so it keeps its order in grey.
pub fn ramp(share: f64) -> Rgb {
    colorous::VIRIDIS.eval_continuous(share).as_array()
}

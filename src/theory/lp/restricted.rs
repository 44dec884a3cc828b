//! A program on a face of the simplex.

use super::{Accuracy, Program, Weight};
use crate::theory::number::Rational;

/// A program with all but some of its variables held at zero.
pub struct Restricted<'a> {
    pub whole: &'a dyn Program,
    /// The variables of `whole` that may be positive. Variable n of this
    /// program is `kept[n]`.
    pub kept: &'a [usize],
}

impl Restricted<'_> {
    fn pick_floats(&self, fill: impl FnOnce(&mut [f64]), out: &mut [f64]) {
        let mut all = vec![0.0; self.whole.variables()];
        fill(&mut all);
        out.iter_mut()
            .zip(self.kept)
            .for_each(|(entry, &variable)| *entry = all[variable]);
    }
}

impl Program for Restricted<'_> {
    fn variables(&self) -> usize {
        self.kept.len()
    }

    fn constraints(&self) -> usize {
        self.whole.constraints()
    }

    fn accuracy(&self) -> Accuracy {
        self.whole.accuracy()
    }

    fn costs(&self, out: &mut [f64]) {
        self.pick_floats(|all| self.whole.costs(all), out);
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        self.pick_floats(|all| self.whole.row(constraint, all), out);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        let mut all = self.whole.exact_costs();
        self.kept
            .iter()
            .map(|&variable| std::mem::take(&mut all[variable]))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        self.whole.exact_entry(constraint, self.kept[variable])
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let placed: Vec<Weight> = x
            .iter()
            .map(|weight| Weight {
                at: self.kept[weight.at],
                ..*weight
            })
            .collect();
        self.whole.slacks(&placed, out);
    }
}

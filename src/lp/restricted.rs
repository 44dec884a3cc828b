use super::{Accuracy, Program, Weight};
use crate::number::Rational;

/// A program with all but some of its variables held at zero.
pub struct Restricted<'a> {
    pub whole: &'a dyn Program,
    pub kept: &'a [usize],
}

impl Restricted<'_> {
    fn pick_floats(&self, fill: impl FnOnce(&mut [f64]), out: &mut [f64]) {
        let mut all = vec![0.0; self.whole.variables()];
        fill(&mut all);
        out.iter_mut().zip(self.kept).for_each(|(entry, &variable)| *entry = all[variable]);
    }

    fn pick_exact(&self, mut all: Vec<Rational>) -> Vec<Rational> {
        self.kept.iter().map(|&variable| std::mem::take(&mut all[variable])).collect()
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
        self.pick_exact(self.whole.exact_costs())
    }

    fn exact_row(&self, constraint: usize) -> Vec<Rational> {
        self.pick_exact(self.whole.exact_row(constraint))
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let placed: Vec<Weight> =
            x.iter().map(|weight| Weight { at: self.kept[weight.at], ..*weight }).collect();
        self.whole.slacks(&placed, out);
    }
}

//! A program's coefficients as double-doubles, for the pivots that floats
//! cannot choose.

use crate::base::watch::{Stopped, Watch};
use crate::theory::lp::coefficients::Coefficients;
use crate::theory::lp::{Program, Weight};
use crate::theory::numeric::{DoubleDouble, Real};

/// A program's nonzero coefficients, rounded from the exact ones, and stored
/// both by row and by column.
pub struct DoubleDoubleProgram {
    costs: Vec<DoubleDouble>,
    rows: Vec<Vec<Weight<DoubleDouble>>>,
    columns: Vec<Vec<Weight<DoubleDouble>>>,
}

impl DoubleDoubleProgram {
    pub fn new(program: &dyn Program, watch: &Watch) -> Result<Self, Stopped> {
        let mut floats = vec![0.0; program.variables()];
        let (mut rows, mut columns) = (Vec::new(), vec![Vec::new(); floats.len()]);
        for constraint in 0..program.constraints() {
            watch.check()?;
            program.row(constraint, &mut floats);
            let mut row = Vec::new();
            for at in (0..floats.len()).filter(|&at| floats[at] != 0.0) {
                let amount = DoubleDouble::nearest(&program.exact_entry(constraint, at));
                row.push(Weight { at, amount });
                columns[at].push(Weight {
                    at: constraint,
                    amount,
                });
            }
            rows.push(row);
        }
        Ok(Self {
            costs: program
                .exact_costs()
                .iter()
                .map(DoubleDouble::nearest)
                .collect(),
            rows,
            columns,
        })
    }
}

impl Coefficients<DoubleDouble> for DoubleDoubleProgram {
    fn variables(&self) -> usize {
        self.columns.len()
    }

    fn constraints(&self) -> usize {
        self.rows.len()
    }

    fn costs(&self, out: &mut [DoubleDouble]) {
        out.copy_from_slice(&self.costs);
    }

    fn row(&self, constraint: usize, out: &mut [DoubleDouble]) {
        out.fill(DoubleDouble::default());
        (self.rows[constraint].iter()).for_each(|entry| out[entry.at] = entry.amount);
    }

    fn slacks(&self, x: &[Weight<DoubleDouble>], out: &mut [DoubleDouble]) {
        out.fill(DoubleDouble::default());
        for weight in x.iter().filter(|weight| !weight.amount.is_zero()) {
            for entry in &self.columns[weight.at] {
                out[entry.at] += weight.amount * entry.amount;
            }
        }
    }
}

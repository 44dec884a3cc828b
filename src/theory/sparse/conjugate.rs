//! The directions that a quadratic objective has already been maximised along.

use crate::theory::numeric::{add_multiple, dot};

#[derive(Debug, Clone, Default)]
pub struct ConjugateDirections {
    /// Each direction p, followed by Hp / (p·Hp).
    vectors: Vec<f64>,
    pub count: usize,
}

impl ConjugateDirections {
    pub fn clear(&mut self) {
        self.vectors.clear();
        self.count = 0;
    }

    /// Records a direction, given its `product` with H and its `curvature`.
    pub fn push(&mut self, direction: &[f64], product: &[f64], curvature: f64) {
        self.vectors.extend(direction);
        self.vectors.extend(product.iter().map(|it| it / curvature));
        self.count += 1;
    }

    /// Makes a direction conjugate to all the others, by Gram–Schmidt.
    pub fn conjugate(&self, direction: &mut [f64]) {
        for pair in self.vectors.chunks_exact(2 * direction.len()) {
            let (earlier, product) = pair.split_at(direction.len());
            add_multiple(direction, -dot(direction, product), earlier);
        }
    }
}

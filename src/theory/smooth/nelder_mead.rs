//! Maximises a function by its values alone, with the simplex of Nelder and
//! Mead (1965). Its coefficients depend on the dimension, as Gao and Han (2012)
//! advise. A point outside the box is moved to the nearest one inside.

use super::program::unit_of;
use crate::theory::sparse::Bounds;

/// The first simplex reaches this share of each coordinate's scale.
const FIRST_SIZE: f64 = 0.2;
/// The search ends when the simplex is within this share of every scale.
const LAST_SIZE: f64 = 1e-10;

/// Climbs from `start` with about `budget` calls of `function`, which may give
/// minus infinity for a point that is ruled out. Returns the best point and its
/// value.
pub fn nelder_mead<E>(
    function: &mut dyn FnMut(&[f64]) -> Result<f64, E>,
    start: &[f64],
    bounds: &[Bounds],
    budget: usize,
) -> Result<(Vec<f64>, f64), E> {
    let scale = |it: usize, at: f64| at.abs().max(unit_of(bounds[it])).min(bounds[it].width());
    let mut simplex = vec![(start.to_vec(), function(start)?)];
    for moved in (0..start.len()).filter(|&it| !bounds[it].is_fixed()) {
        let (mut corner, step) = (start.to_vec(), FIRST_SIZE * scale(moved, start[moved]));
        corner[moved] += if start[moved] + step <= bounds[moved].high {
            step
        } else {
            -step
        };
        let value = function(&corner)?;
        simplex.push((corner, value));
    }
    let last = simplex.len() - 1;
    let size = last.max(2) as f64;
    let (expansion, contraction, shrinkage) =
        (1.0 + 2.0 / size, 0.75 - 0.5 / size, 1.0 - 1.0 / size);
    let mut calls = 0;
    loop {
        simplex.sort_by(|a, b| b.1.total_cmp(&a.1));
        let best = simplex[0].0.clone();
        let is_near = |corner: &[f64]| {
            (0..best.len())
                .all(|it| (corner[it] - best[it]).abs() <= LAST_SIZE * scale(it, best[it]))
        };
        if calls >= budget || simplex.iter().all(|it| is_near(&it.0)) {
            return Ok(simplex.swap_remove(0));
        }
        let mean = |it: usize| {
            simplex[..last]
                .iter()
                .map(|corner| corner.0[it])
                .sum::<f64>()
        };
        let centre: Vec<f64> = (0..best.len()).map(|it| mean(it) / last as f64).collect();
        // Each call tries the point that is `share` of the way from one point
        // to another.
        let mut try_between = |from: &[f64], to: &[f64], share: f64| {
            let between = |it: usize| bounds[it].nearest(from[it] + share * (to[it] - from[it]));
            let point: Vec<f64> = (0..from.len()).map(between).collect();
            calls += 1;
            function(&point).map(|value| (point, value))
        };
        let worst = simplex[last].clone();
        let reflected = try_between(&centre, &worst.0, -1.0)?;
        if reflected.1 > simplex[0].1 {
            let expanded = try_between(&centre, &worst.0, -expansion)?;
            simplex[last] = if expanded.1 > reflected.1 {
                expanded
            } else {
                reflected
            };
        } else if reflected.1 > simplex[last - 1].1 {
            simplex[last] = reflected;
        } else {
            let towards = if reflected.1 > worst.1 {
                &reflected
            } else {
                &worst
            };
            let contracted = try_between(&centre, &towards.0, contraction)?;
            if contracted.1 > towards.1 {
                simplex[last] = contracted;
            } else {
                for corner in &mut simplex[1..] {
                    *corner = try_between(&best, &corner.0, shrinkage)?;
                }
            }
        }
    }
}

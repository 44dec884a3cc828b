//! Provides seeded *streams* of random numbers. A *key* determines a stream.
//!
//! A seed must give the same draws in every release and on every processor,
//! since published results depend on them. So no formula here may change, and
//! functions such as `log` come from `libm`. The snapshot
//! `a_seed_keeps_its_draws` pins the draws, and is never updated.

use std::sync::Arc;

use rand::distr::Open01;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// SplitMix64's increment, which is 2^64 divided by the golden ratio. Adding it
/// keeps position 0 from giving key 0, which the finaliser maps to itself.
const GOLDEN_GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;

/// A key determines a stream. Each trial derives its key from its position, so
/// threads never share a stream, and results do not depend on their number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StreamKey(u64);

impl StreamKey {
    /// Returns the key that the statement `seed` selects. `replication` is the
    /// value of `--seed`.
    pub fn of_seed(seed: u64, replication: u64) -> Self {
        Self(0).child(replication).child(seed)
    }

    /// Derives the key for the item at `position` under this key.
    #[inline]
    pub fn child(self, position: u64) -> Self {
        Self(splitmix_finaliser(
            self.0 ^ splitmix_finaliser(position.wrapping_add(GOLDEN_GAMMA)),
        ))
    }
}

/// Mixes the bits by the finaliser of SplitMix64, which is a bijection.
#[inline]
fn splitmix_finaliser(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// A generator of random numbers. It is xoshiro256++ by name, because the
/// algorithm behind `rand`'s `StdRng` may change between versions.
#[derive(Debug, Clone, PartialEq)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    #[inline]
    pub fn new(key: StreamKey) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(key.0))
    }

    /// Draws a key for a new stream.
    pub fn key(&mut self) -> StreamKey {
        StreamKey(self.0.next_u64())
    }

    /// Draws uniformly from the open interval (0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.sample(Open01)
    }

    /// Returns `count` draws of [`Stream::uniform`].
    #[inline]
    pub fn uniforms(&mut self, count: usize) -> Arc<[f64]> {
        // A local copy lets the generator's state stay in registers.
        let mut local = self.clone();
        let mut floats: Arc<[f64]> = std::iter::repeat_n(0.0, count).collect();
        Arc::make_mut(&mut floats).fill_with(|| local.uniform());
        *self = local;
        floats
    }

    /// Draws a standard normal number by the Box-Muller transform. It uses
    /// `libm` so that every platform draws the same bits.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }

    /// Draws uniformly from `low..=high`, which must not be empty.
    pub fn integer(&mut self, low: i64, high: i64) -> i64 {
        self.0.random_range(low..=high)
    }

    /// Draws uniformly from `0..count`, which must not be empty.
    #[inline]
    pub fn position(&mut self, count: usize) -> usize {
        ((self.uniform() * count as f64) as usize).min(count - 1)
    }

    /// Draws a position in proportion to its weight. Only positive `weights`
    /// count, and `total` is their sum.
    #[inline]
    pub fn weighted(&mut self, weights: &[f64], total: f64) -> usize {
        locate(weights, self.uniform() * total)
    }
}

/// Returns the position at which the running sum of the positive `weights`
/// passes `target`, as in sampling by inversion. If the sum never passes it,
/// the result is the position of the last positive weight.
#[inline]
pub fn locate(weights: &[f64], mut target: f64) -> usize {
    let mut last = 0;
    for (position, &weight) in weights.iter().enumerate() {
        if weight > 0.0 {
            last = position;
            target -= weight;
            if target < 0.0 {
                break;
            }
        }
    }
    last
}

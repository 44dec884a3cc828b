//! Equilibria of the game in which everyone moves at once.
//!
//! `pure` finds the pure Nash equilibria, and `nash` the mixed ones of two
//! players. `correlated` finds the best correlated or Hannan (coarse
//! correlated) equilibrium, by the linear program in `obedience`. `regrets`
//! measures how far a given distribution is from being such an equilibrium.
//!
//! Two shortcuts serve both `nash` and `correlated`: `support` rules out cells
//! that no correlated equilibrium plays, and `constant_sum` solves a
//! constant-sum game by its minimax strategies.

mod constant_sum;
mod correlated;
mod joint;
mod nash;
mod obedience;
mod pure;
mod regrets;
mod support;
#[cfg(test)]
mod tests;

pub use correlated::{Criterion, best_equilibrium};
pub use joint::Joint;
#[cfg(test)]
pub use nash::nash;
pub use nash::{Enumeration, Equilibrium, first_nash};
pub use obedience::{Concept, Obedience};
pub use pure::{followers_equilibria, pure_nash};
pub use regrets::{RegretMeter, positive_sum};

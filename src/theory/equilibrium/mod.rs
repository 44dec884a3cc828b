//! Equilibria of the game in which everyone moves at once.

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

//! The learning rules. docs/solvers.md defines them for users.

mod best_response;
mod committed;
mod conditional;
mod custom;
mod exp3;
mod fictitious;
mod fixed;
mod hedge;
mod matching_plus;
mod reinforcement;
mod satisfaction;
mod unconditional;
mod wheel;

pub use custom::RULE as CUSTOM;
pub use fixed::RULE as FIXED;

use super::policy::Rule;

/// Those that have a name in scripts. The first is the default.
pub static RULES: &[&Rule] = &[
    &conditional::RULE,
    &unconditional::RULE,
    &reinforcement::RULE,
    &committed::RULE,
    &best_response::RULE,
    &hedge::RULE,
    &exp3::RULE,
    &fictitious::RULE,
    &matching_plus::RULE,
    &satisfaction::RULE,
];

/// Those that read the setting `rate`.
pub static WITH_RATE: [&Rule; 2] = [&hedge::RULE, &exp3::RULE];

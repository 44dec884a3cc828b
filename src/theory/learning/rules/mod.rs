//! The learning rules. docs/learning.md defines them for users.
//!
//! To add a rule, write a file with a `static RULE` and a `Policy`, declare it
//! here, and add the rule to the end of [`RULES`]. `unconditional.rs` is a
//! short example. `learn` then takes the rule's name, and help and completion
//! list it. An option of the rule's own is a field of `RunSettings`, and a
//! parameter in `builtins/learning.rs`.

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

/// The rules that scripts choose by name. The first is the default.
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

/// The rules that read the setting `rate`.
pub static WITH_RATE: [&Rule; 2] = [&hedge::RULE, &exp3::RULE];

//! stk as its users meet it: through the binary.

mod accuracy;
mod awkward_games;
mod batch;
mod command_line;
mod continuous;
mod docs;
mod documents;
mod editors;
mod errors;
mod experiments;
mod files;
mod language;
mod large_games;
mod layers;
mod layouts;
mod learners;
mod limits;
mod list_actions;
mod lists;
mod logit;
mod one_equilibrium;
mod oracle;
mod output;
mod plots;
mod programs;
#[cfg(unix)]
mod repl;
mod rhai;
mod robust;
mod security;
mod several_followers;
mod sheets;
mod solving;
mod support;
mod table_files;
mod tables;

//! `stk --lsp`, and the grammar that editors highlight by.

mod client;
mod diagnostics;
mod highlighting;
mod lookups;
mod protocol;

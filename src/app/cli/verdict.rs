//! Defines the *verdict*, which records how one script fared under `stk test`.

use std::time::Duration;

use crate::data::value::Fault;

pub struct Verdict {
    pub name: String,
    pub time: Duration,
    pub failure: Option<ScriptFailure>,
}

pub struct ScriptFailure {
    pub fault: Fault,
    /// The report is the whole rendered diagnostic, without colour.
    pub report: String,
}

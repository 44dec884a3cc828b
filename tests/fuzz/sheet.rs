//! Any file gives a matrix, a table, a game or an error, and never a panic.

#![no_main]

use std::sync::Arc;

use stk::unstable::{self, Cause, Event, Listener, Span, StartMode, Value};

struct Nobody;

impl Listener for Nobody {
    fn receive(&self, _: Vec<Event>) -> Result<(), Cause> {
        Ok(())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the ending and the options, so that any file is a seed.
    let ending = ["csv", "txt"][bytes.len() % 2];
    let header = [None, None, None, Some(true), Some(false)][bytes.len() % 5];
    let path = std::env::temp_dir().join(format!("stk-fuzz-{}.{ending}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let readers = unstable::builtins()
        .iter()
        .filter(|it| matches!(it.name, "load" | "read_matrix" | "read_table"));
    for &reader in readers {
        let given = [
            (None, Value::from(path.to_str().unwrap())),
            (Some("header"), header.into()),
        ];
        let arranged = reader.match_arguments(
            given
                .into_iter()
                .map(|(name, value)| (name, Span::NOWHERE, value)),
        );
        let values: Vec<Value> = arranged
            .unwrap()
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect();
        let _ = unstable::perform(StartMode::MayBeQuick, Arc::new(Nobody), move |context| {
            unstable::text(
                &reader.invoke(&values, &[], Span::NOWHERE, context)?,
                context,
            )
        });
    }
});

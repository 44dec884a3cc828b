//! Any text is analysed, and an editor's questions about it are answered,
//! without a panic.

#![no_main]

use std::collections::HashMap;

use stk::unstable::Survey;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes).replace('\r', "\n");
    let survey = Survey::new(&text, None, HashMap::new());
    for problem in &survey.problems {
        assert!(
            text.get(problem.place.range()).is_some(),
            "{:?}",
            problem.place
        );
    }
    for cursor in [text.floor_char_boundary(text.len() / 2), text.len()] {
        survey.complete(cursor);
        survey.hover(cursor);
        survey.definition(cursor);
    }
});

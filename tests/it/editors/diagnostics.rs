//! Errors and warnings as one types.

use std::fs;

use serde_json::{Value, json};

use super::client::{CURSOR, Client, MAIN, covered};
use crate::support::{Folder, files_in};

fn scripts(folder: &str) -> Vec<String> {
    let paths = files_in(folder, "stk").into_iter();
    let scripts: Vec<_> = paths.filter_map(|it| fs::read_to_string(it).ok()).collect();
    assert!(scripts.len() > 2);
    scripts
}

fn places(client: &mut Client, text: &str) -> Vec<String> {
    client.open(MAIN, text);
    let place = |it: &Value| covered(text, &it["range"]);
    client.diagnostics(MAIN).iter().map(place).collect()
}

#[test]
fn the_first_error_is_that_of_check_in_the_same_place() {
    let mut client = Client::new();
    for script in [scripts("tests/errors"), scripts("scripts/examples")].concat() {
        fs::write(client.folder.path(MAIN), &script).unwrap();
        let checked = client.folder.stk(&["check", MAIN]);
        client.open(MAIN, &script);
        let found = client.diagnostics(MAIN);
        let error = found.iter().find(|it| it["severity"] == 1);
        assert_eq!(error.is_some(), checked.status != 0, "{script}");
        let squeezed = |text: &str| text.replace([' ', '\n', '│'], "");
        if let Some(error) = error {
            let message = error["message"].as_str().unwrap().lines().next().unwrap();
            // The server knows a file only by its whole path.
            let message = message.rsplit(std::path::MAIN_SEPARATOR).next().unwrap();
            let line = error["range"]["start"]["line"].as_u64().unwrap() + 1;
            for words in [squeezed(message), format!("{MAIN}:{line}:")] {
                assert!(
                    squeezed(&checked.err).contains(&words),
                    "{words}\n{}",
                    checked.err
                );
            }
        } else {
            assert_eq!(
                found.len(),
                checked.err.matches("warning: ").count(),
                "{script}"
            );
        }
    }
}

#[test]
fn each_slip_is_marked_once_and_has_no_echo() {
    let mut client = Client::new();
    let text = "let g = randm(2, 2)\nlet s = solve(g)\nsolve(g, exakt: true)\n[s, t]";
    assert_eq!(places(&mut client, text), ["randm", "exakt", "t"]);
    assert_eq!(
        places(&mut client, "let g = random(2,\nlet s = solve(g)\ns").len(),
        1
    );
    assert_eq!(
        places(&mut client, "import \"gone.stk\"\nits_name").len(),
        1
    );
}

#[test]
fn nothing_is_run_or_written() {
    let library = "save(1, \"imported.json\")\nrhai { loop {} }";
    let mut client = Client::in_folder(Folder::new().with("library.stk", library));
    let text = "import \"library.stk\"\nsave(random(2, 2), \"g.json\")\nassert 1 / 0 == 1\n\
                let t = plot([1], to: \"p.svg\")\nrhai { print(1); loop {} }\nt.‸";
    for question in ["completion", "hover", "definition"] {
        client.ask(question, text);
    }
    assert_eq!(client.folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn an_import_is_read_from_its_buffer_while_that_is_open() {
    let library = "my libé.stk";
    let mut client = Client::in_folder(Folder::new().with(library, "let on_disk = 1"));
    let text = format!("import \"{library}\"\non_disk\nunsaved");
    assert_eq!(places(&mut client, &text), ["unsaved"]);
    client.open(library, "let unsaved = 1");
    assert_eq!(
        covered(&text, &client.diagnostics(MAIN)[0]["range"]),
        "on_disk"
    );
    client.change(library, json!({"text": "\nlet broken = ]"}));
    let found = client.diagnostics(MAIN);
    let related = &found[0]["relatedInformation"][0]["location"];
    assert_eq!(
        (found.len(), &found[0]["range"]["start"]["line"]),
        (1, &json!(0))
    );
    assert_eq!(related["uri"], client.uri(library));
    assert_eq!(related["range"]["start"]["line"], 1);
    client.close(library);
    assert_eq!(client.diagnostics(library).len(), 0);
    assert_eq!(
        covered(&text, &client.diagnostics(MAIN)[0]["range"]),
        "unsaved"
    );
}

#[test]
fn half_typed_scripts_get_answers_and_marks_inside_their_text() {
    let mut client = Client::new();
    let deep = ["(".repeat(3000), "-".repeat(3000), "rhai { `${".repeat(300)];
    for script in [
        scripts("scripts/examples"),
        scripts("scripts/rhai"),
        deep.into(),
    ]
    .concat()
    {
        for (cut, _) in script.char_indices().step_by(41) {
            let (before, after) = script.split_at(cut);
            client.ask("hover", &format!("{before}{CURSOR}{after}"));
            client.ask("completion", &format!("{before}{CURSOR}"));
            for found in client.diagnostics(MAIN) {
                let [line, column] = ["line", "character"]
                    .map(|it| found["range"]["end"][it].as_u64().unwrap() as usize);
                assert!(column <= before.split('\n').nth(line).unwrap().encode_utf16().count());
            }
        }
    }
}

//! The life cycle, columns, and clients that misbehave.

use serde_json::{Value, json};

use super::client::{Client, MAIN};
use crate::support::Folder;

#[test]
fn columns_count_what_the_client_asked_for() {
    let line = "print(\"é€🎲\", ";
    for (offered, chosen, column) in [
        (json!(null), "utf-16", line.encode_utf16().count()),
        (json!(["utf-8", "utf-16"]), "utf-8", line.len()),
        (json!(["ebcdic", "utf-32"]), "utf-32", line.chars().count()),
    ] {
        let mut client = Client::uninitialised(Folder::new());
        let general = json!({"general": {"positionEncodings": offered}});
        let answer = client.request("initialize", json!({"capabilities": general}));
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], chosen);
        // Only these three end a line.
        for end in ["\n", "\r\n", "\r"] {
            client.open(
                MAIN,
                &format!("let ab = 1 # \u{2028}\u{85}{end}{line}ab){end}{line}oops)"),
            );
            let at = |line: usize, character: usize| json!({"line": line, "character": character});
            let range = json!({"start": at(2, column), "end": at(2, column + 4)});
            assert_eq!(client.diagnostics(MAIN)[0]["range"], range);
            let hover = client.ask_at("hover", at(1, column));
            assert_eq!(hover["range"]["end"], at(1, column + 2));
            assert_eq!(client.ask_at("hover", at(1, column - 1)), Value::Null);
            let range = json!({"start": at(2, column), "end": at(2, column + 4)});
            client.change(MAIN, json!({"range": range, "text": "ab"}));
            assert_eq!(client.diagnostics(MAIN), [] as [Value; 0]);
        }
    }
}

#[test]
fn a_slip_of_the_clients_is_answered_and_survived() {
    let mut client = Client::uninitialised(Folder::new());
    let code = |response: Value| response["error"]["code"].as_i64().unwrap();
    assert_eq!(code(client.request("shutdown", json!(null))), -32002);
    client.request("initialize", json!({"capabilities": {}}));
    assert_eq!(
        code(client.request("textDocument/rename", json!({}))),
        -32601
    );
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        -32602
    );
    client.send("{not json");
    let refusal = client.receive();
    assert_eq!(refusal.get("id"), Some(&Value::Null));
    assert_eq!(code(refusal), -32700);
    client.notify("textDocument/didOpen", json!(7));
    client.change("never opened.stk", json!({"text": "1"}));
    let far = json!({"line": u32::MAX, "character": u32::MAX});
    assert_eq!(client.ask_at("hover", far.clone()), Value::Null);
    client.open(MAIN, "\"🎲\"; solve");
    let inside_the_die = json!({"line": 0, "character": 2});
    assert_eq!(client.ask_at("hover", inside_the_die), Value::Null);
    assert!(
        client
            .ask_at("hover", far)
            .to_string()
            .contains("commitment")
    );
}

#[test]
fn the_status_says_whether_it_was_shut_down_first() {
    for (is_polite, status) in [(true, 0), (false, 1)] {
        let mut client = Client::new();
        if is_polite {
            let answer = client.request("shutdown", json!(null));
            assert_eq!(answer.get("result"), Some(&Value::Null));
        }
        client.notify("exit", json!(null));
        assert_eq!(client.status(), Some(status));
    }
}

#[test]
fn an_old_version_from_git_is_not_checked() {
    let mut client = Client::new();
    for uri in ["git:/old.stk?%7B%7D", "untitled:new"] {
        let item = json!({"uri": uri, "languageId": "stk", "version": 1, "text": "oops"});
        client.notify("textDocument/didOpen", json!({"textDocument": item}));
    }
    assert_eq!(client.receive()["params"]["uri"], "untitled:new");
}

//! A client that speaks the protocol byte by byte, and shares no code with the
//! server.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::Folder;

pub const MAIN: &str = "main.stk";
/// Stands for the cursor in a test's text.
pub const CURSOR: char = '‸';

pub struct Client {
    pub folder: Folder,
    server: Child,
    answers: BufReader<ChildStdout>,
    requests: u64,
    /// The latest for each address.
    published: HashMap<String, Vec<Value>>,
}

impl Client {
    pub fn uninitialised(folder: Folder) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_stk"))
            .arg("--lsp")
            .current_dir(folder.path(""))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        Self {
            folder,
            answers: BufReader::new(server.stdout.take().unwrap()),
            server,
            requests: 0,
            published: HashMap::new(),
        }
    }

    pub fn in_folder(folder: Folder) -> Self {
        let mut client = Self::uninitialised(folder);
        client.request("initialize", json!({"capabilities": {}}));
        client
    }

    pub fn new() -> Self {
        Self::in_folder(Folder::new())
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.path("").canonicalize().unwrap();
        let path = folder.join(name).display().to_string();
        let path = path.trim_start_matches(['/', '\\', '?']).replace('\\', "/");
        format!(
            "file:///{}",
            path.replace(' ', "%20").replace('é', "%C3%A9")
        )
    }

    pub fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        input.write_all(message.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.answers.read_line(&mut header).unwrap() > 0, "it died");
        }
        let length = header.strip_prefix("Content-Length: ").unwrap();
        let mut body = vec![0; length.trim().parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        loop {
            let message = self.receive();
            if message["id"] == id {
                return message;
            }
            assert_eq!(message["method"], "textDocument/publishDiagnostics");
            let params = &message["params"];
            let diagnostics = params["diagnostics"].as_array().unwrap().clone();
            self.published
                .insert(params["uri"].as_str().unwrap().into(), diagnostics);
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let item = json!({"uri": self.uri(name), "languageId": "stk", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn change(&mut self, name: &str, change: Value) {
        let document = json!({"uri": self.uri(name), "version": 2});
        let params = json!({"textDocument": document, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        let params = json!({"textDocument": {"uri": self.uri(name)}});
        self.notify("textDocument/didClose", params);
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // They are published before any later request is answered.
        self.request("anything", json!({}));
        self.published[&self.uri(name)].clone()
    }

    pub fn ask_at(&mut self, question: &str, position: Value) -> Value {
        let place = json!({"textDocument": {"uri": self.uri(MAIN)}, "position": position});
        let response = self.request(&format!("textDocument/{question}"), place);
        response.get("result").expect("it refused").clone()
    }

    /// Opens the text, and asks about its cursor.
    pub fn ask(&mut self, question: &str, text: &str) -> Value {
        let (before, after) = text.split_once(CURSOR).unwrap();
        self.open(MAIN, &format!("{before}{after}"));
        self.ask_at(question, end_of(before))
    }

    pub fn labels(&mut self, text: &str) -> Vec<String> {
        let list = self.ask("completion", text);
        // It is filtered by what has been typed, so the editor must ask again.
        assert!(list.is_null() || list["isIncomplete"] == true);
        let items = &list["items"];
        let label = |item: &Value| item["label"].as_str().unwrap().to_owned();
        items.as_array().into_iter().flatten().map(label).collect()
    }

    pub fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Waiting closes its input, which is how an editor that crashes leaves.
        self.server.wait().unwrap();
    }
}

/// In UTF-16.
pub fn end_of(text: &str) -> Value {
    let line = text.rsplit('\n').next().unwrap();
    json!({"line": text.matches('\n').count(), "character": line.encode_utf16().count()})
}

/// The text that a range on one line covers.
pub fn covered(text: &str, range: &Value) -> String {
    let number = |pointer| range.pointer(pointer).unwrap().as_u64().unwrap() as usize;
    let line = text.split('\n').nth(number("/start/line")).unwrap();
    let units: Vec<u16> = line.encode_utf16().collect();
    String::from_utf16(&units[number("/start/character")..number("/end/character")]).unwrap()
}

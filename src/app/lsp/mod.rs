//! Implements `stk --lsp`, which serves the Language Server Protocol over
//! standard input and output.
//!
//! One thread reads messages, and another answers them. The `lsp-server` crate
//! is synchronous, so the language server brings no async runtime.

mod answers;
mod documents;
mod positions;
mod server;
mod uri;

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::base::host::{self, Threads};
use crate::base::stack;
use crate::base::words::shortened;
use server::{Phase, Server};

/// The reason why a message could not be read is cut to this many characters.
const LONGEST_PARSE_ERROR: usize = 200;

/// A message from the client, or the reason why one could not be read.
type Incoming = io::Result<Message>;

/// Serves until the client leaves. Returns whether the client shut the server
/// down first, as the protocol asks.
pub fn run() -> io::Result<bool> {
    let (sender, messages) = mpsc::channel();
    thread::Builder::new().spawn(move || read(&sender))?;
    let (report, outcome) = mpsc::channel();
    // The server needs a deep stack, since analysis recurses as deeply as a
    // script nests.
    let work = move || drop(report.send(serve(&messages)));
    match host::standard().threads() {
        Threads::Spawned(spawner) => drop(stack::spawn(spawner, work)?),
        Threads::Callers { stack_bytes } => stack::with_room(stack_bytes, work),
    }
    outcome.recv().map_err(io::Error::other)?
}

/// Passes on the messages from standard input until it ends. The reading loop
/// of `lsp_server` is not used, since it ends at a malformed message.
fn read(sender: &Sender<Incoming>) {
    loop {
        match Message::read(&mut io::stdin().lock()) {
            Ok(Some(message)) => drop(sender.send(Ok(message))),
            Err(error) if error.kind() == ErrorKind::InvalidData => drop(sender.send(Err(error))),
            Ok(None) | Err(_) => return,
        }
    }
}

/// Answers a message that could not be read. JSON-RPC gives that answer the id
/// `null`, which `lsp_server`'s responses cannot hold, so it is written here.
fn send_parse_error(error: &io::Error) -> io::Result<()> {
    let message = shortened(&error.to_string(), LONGEST_PARSE_ERROR);
    let error = json!({"code": ErrorCode::ParseError as i32, "message": message});
    let body = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}

fn log(error: &dyn std::error::Error) {
    let _ = writeln!(io::stderr(), "stk: passed over a message: {error}");
}

/// Handles messages until `exit` or the end of the input, and returns whether
/// the server was shut down first.
fn serve(messages: &Receiver<Incoming>) -> io::Result<bool> {
    let mut server = Server::default();
    loop {
        // Of several changes that are waiting, only the last is analysed.
        let waiting = messages.try_recv().ok();
        if !matches!(&waiting, Some(Ok(Message::Notification(it))) if it.method != "exit") {
            server.refresh();
        }
        send(&mut server)?;
        let message = match waiting.or_else(|| messages.recv().ok()).transpose() {
            Ok(message) => message,
            Err(error) => {
                send_parse_error(&error)?;
                continue;
            }
        };
        match message {
            Some(Message::Request(request)) => server.handle_request(request),
            Some(Message::Notification(notification)) if notification.method != "exit" => {
                server
                    .handle_notification(notification)
                    .unwrap_or_else(|error| log(&error));
            }
            Some(Message::Response(_)) => {}
            Some(Message::Notification(_)) | None => return Ok(server.phase == Phase::ShutDown),
        }
    }
}

fn send(server: &mut Server) -> io::Result<()> {
    let mut messages = server.outbox.drain(..);
    messages.try_for_each(|message| message.write(&mut io::stdout().lock()))
}

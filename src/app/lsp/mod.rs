//! `stk --lsp`: the Language Server Protocol, over standard input and output.

mod answers;
mod documents;
mod positions;
mod server;
mod uri;

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::Message;

use crate::base::stack;
use server::{Phase, Server};

/// Serves until the client leaves, and says whether it shut the server down
/// first, as the protocol asks.
pub fn run() -> io::Result<bool> {
    let (sender, messages) = mpsc::channel();
    thread::Builder::new().spawn(move || read(&sender))?;
    let (report, outcome) = mpsc::channel();
    // Analysis recurses as deeply as a script nests.
    stack::spawn(move || drop(report.send(serve(&messages))))?;
    outcome.recv().map_err(io::Error::other)?
}

/// `lsp_server`'s own reader would give up at the first malformed message.
fn read(sender: &Sender<Message>) {
    loop {
        match Message::read(&mut io::stdin().lock()) {
            Ok(Some(message)) => drop(sender.send(message)),
            Err(error) if error.kind() == ErrorKind::InvalidData => log(&error),
            Ok(None) | Err(_) => return,
        }
    }
}

fn log(error: &dyn std::error::Error) {
    let _ = writeln!(io::stderr(), "stk: passed over a message: {error}");
}

fn serve(messages: &Receiver<Message>) -> io::Result<bool> {
    let mut server = Server::default();
    loop {
        // Of several changes that are waiting, only the last is analysed.
        let waiting = messages.try_recv().ok();
        if !matches!(&waiting, Some(Message::Notification(it)) if it.method != "exit") {
            server.refresh();
        }
        send(&mut server)?;
        match waiting.or_else(|| messages.recv().ok()) {
            Some(Message::Request(request)) => server.answer(request),
            Some(Message::Notification(notice)) if notice.method != "exit" => {
                server.heed(notice).unwrap_or_else(|error| log(&error));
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

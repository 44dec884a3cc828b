//! Handles one client's requests and notifications.

use gen_lsp_types::{
    CompletionOptions, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, InitializeResult, LspNotificationMethod as NotificationMethod,
    LspRequestMethod as RequestMethod, MarkupKind, PublishDiagnosticsParams, ServerCapabilities,
    ServerInfo, TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value as Json, from_value};

use super::answers::View;
use super::documents::Documents;
use super::positions::ColumnUnit;

/// The stage of the protocol's life cycle, which the requests `initialize` and
/// `shutdown` advance.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    pub phase: Phase,
    documents: Documents,
    unit: ColumnUnit,
    shows_markdown: bool,
    /// These messages have yet to be sent to the client.
    pub outbox: Vec<Message>,
}

impl Server {
    pub fn handle_request(&mut self, Request { id, method, params }: Request) {
        let error_response =
            |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.into());
        let response = match (self.phase, RequestMethod::from(method.as_str())) {
            (Phase::Starting, RequestMethod::Initialize) => {
                Response::new_ok(id, self.initialise(&params))
            }
            (Phase::Starting, _) => error_response(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            (Phase::ShutDown, _) => {
                error_response(ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (_, RequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                Response::new_ok(id, ())
            }
            (
                _,
                request_method @ (RequestMethod::TextDocumentCompletion
                | RequestMethod::TextDocumentHover
                | RequestMethod::TextDocumentDefinition),
            ) => match from_value(params) {
                Ok(place) => Response::new_ok(id, self.look_up(&request_method, &place)),
                Err(error) => error_response(ErrorCode::InvalidParams, &error.to_string()),
            },
            _ => error_response(
                ErrorCode::MethodNotFound,
                &format!("stk does not offer `{method}`"),
            ),
        };
        self.outbox.push(response.into());
    }

    /// Answers `initialize`. Only two of the client's capabilities are read, so
    /// that a mistake in any other cannot matter.
    fn initialise(&mut self, params: &Json) -> InitializeResult {
        let offered = |pointer| {
            let list = params.pointer(pointer).and_then(Json::as_array);
            list.into_iter().flatten().filter_map(Json::as_str)
        };
        let unit =
            offered("/capabilities/general/positionEncodings").find_map(|it| it.parse().ok());
        self.unit = unit.unwrap_or_default();
        self.shows_markdown =
            offered("/capabilities/textDocument/hover/contentFormat").any(|it| it == "markdown");
        self.phase = Phase::Serving;
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Full),
            save: Some(true.into()),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(self.unit.kind()),
            text_document_sync: Some(sync.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![".".into(), "\"".into()]),
                ..Default::default()
            }),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            ..Default::default()
        };
        let version = env!("CARGO_PKG_VERSION").to_owned();
        InitializeResult::new(
            capabilities,
            Some(ServerInfo::new("stk".into(), Some(version))),
        )
    }

    fn view<'a>(&'a self, uri: &'a Uri) -> Option<View<'a>> {
        Some(View {
            uri,
            survey: self.documents.get(uri)?.survey.as_ref()?,
            documents: &self.documents,
            unit: self.unit,
        })
    }

    /// Answers a request for completion, a hover or a definition. Returns
    /// `None` if the document is not open.
    fn look_up(
        &self,
        request_method: &RequestMethod,
        place: &TextDocumentPositionParams,
    ) -> Option<Json> {
        let (view, position) = (self.view(&place.text_document.uri)?, place.position);
        let markup = if self.shows_markdown {
            MarkupKind::Markdown
        } else {
            MarkupKind::PlainText
        };
        match request_method {
            RequestMethod::TextDocumentCompletion => {
                serde_json::to_value(view.completion(position))
            }
            RequestMethod::TextDocumentHover => serde_json::to_value(view.hover(position, markup)),
            _ => serde_json::to_value(view.definition(position)),
        }
        .ok()
    }

    pub fn handle_notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        match NotificationMethod::from(method.as_str()) {
            _ if self.phase != Phase::Serving => return Ok(()),
            NotificationMethod::TextDocumentDidOpen => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                self.documents.open(text_document);
            }
            NotificationMethod::TextDocumentDidChange => {
                let DidChangeTextDocumentParams {
                    text_document,
                    content_changes,
                } = from_value(params)?;
                let uri = &text_document.text_document_identifier.uri;
                (self.documents).change(uri, text_document.version, content_changes, self.unit);
            }
            NotificationMethod::TextDocumentDidClose => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.documents.close(&text_document.uri);
                self.publish(text_document.uri);
            }
            NotificationMethod::TextDocumentDidSave
            | NotificationMethod::WorkspaceDidChangeWatchedFiles => {}
            _ => return Ok(()),
        }
        self.documents.invalidate_importers();
        Ok(())
    }

    /// Analyses the documents that are out of date, and publishes their
    /// diagnostics.
    pub fn refresh(&mut self) {
        for uri in self.documents.refresh() {
            self.publish(uri);
        }
    }

    /// Queues a document's diagnostics. A closed document gets an empty list,
    /// which clears them in the editor.
    fn publish(&mut self, uri: Uri) {
        let params = PublishDiagnosticsParams {
            version: self.documents.get(&uri).map(|document| document.version),
            diagnostics: self
                .view(&uri)
                .map_or_else(Vec::new, |view| view.diagnostics()),
            uri,
        };
        let method = NotificationMethod::TextDocumentPublishDiagnostics.to_string();
        self.outbox.push(Notification::new(method, params).into());
    }
}

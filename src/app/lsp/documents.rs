//! Keeps the documents that the editor has open, each with its latest
//! [`Survey`].

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::positions::ColumnUnit;
use super::uri;
use crate::app::assist::{Buffers, Survey, identity};
use crate::base::text::with_plain_line_ends;

pub struct Document {
    pub version: i32,
    /// The text's lines end in `\n` alone. Changing the line ends moves no
    /// position, since positions are lines and columns.
    text: Arc<str>,
    path: Option<PathBuf>,
    /// The survey is `None` while it is out of date.
    pub survey: Option<Survey>,
}

/// The open documents, keyed by their URIs.
#[derive(Default)]
pub struct Documents(BTreeMap<String, Document>);

impl Documents {
    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.get(&uri.0)
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        if uri::is_old_version(&item.uri) {
            return;
        }
        let document = Document {
            version: item.version,
            text: with_plain_line_ends(item.text).into(),
            path: uri::path(&item.uri),
            survey: None,
        };
        self.0.insert(item.uri.0, document);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.0.remove(&uri.0);
    }

    /// Applies the editor's changes to a document. The server asks for whole
    /// texts, but it also understands a client that sends parts.
    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>, unit: ColumnUnit) {
        let Some(document) = self.0.get_mut(&uri.0) else {
            return;
        };
        let text = changes
            .into_iter()
            .fold(document.text.to_string(), |mut text, change| match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => {
                    with_plain_line_ends(whole.text)
                }
                Change::TextDocumentContentChangePartial(part) => {
                    let [start, end] =
                        [part.range.start, part.range.end].map(|it| unit.offset(&text, it));
                    text.replace_range(start..end.max(start), &with_plain_line_ends(part.text));
                    text
                }
            });
        (document.text, document.version, document.survey) = (text.into(), version, None);
    }

    /// Discards the survey of every document that may import something, since
    /// the file that changed may be one that it imports.
    pub fn invalidate_importers(&mut self) {
        for document in self.0.values_mut() {
            document.survey.take_if(|survey| survey.has_imports);
        }
    }

    /// Surveys the documents that are out of date, and returns their URIs.
    pub fn refresh(&mut self) -> Vec<Uri> {
        let buffer = |it: &Document| Some((identity(it.path.as_deref()?), it.text.clone()));
        let buffers: Buffers = self.0.values().filter_map(buffer).collect();
        let outdated = self.0.iter_mut().filter(|(_, it)| it.survey.is_none());
        let refresh = |(uri, document): (&String, &mut Document)| {
            document.survey = Some(Survey::new(
                &document.text,
                document.path.as_deref(),
                buffers.clone(),
            ));
            Uri(uri.clone())
        };
        outdated.map(refresh).collect()
    }

    /// Returns the URI of a file. If the client has the file open, the URI is
    /// spelt as the client spells it.
    pub fn uri_of(&self, file: &Path) -> Uri {
        let is_it = |document: &Document| {
            document
                .path
                .as_deref()
                .is_some_and(|it| identity(it) == file)
        };
        let open = self.0.iter().find(|(_, document)| is_it(document));
        open.map_or_else(|| uri::of(file), |(uri, _)| Uri(uri.clone()))
    }
}

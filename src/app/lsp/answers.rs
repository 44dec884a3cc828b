//! Translates what a [`Survey`] knows of a document into the protocol's
//! diagnostics, completions, hovers and definitions.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, Contents, Definition,
    DefinitionResponse, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Documentation, Hover, Location, MarkupContent, MarkupKind, Position, TextEdit, Uri,
};

use super::documents::Documents;
use super::positions::ColumnUnit;
use crate::app::assist::completion::{Completion, Word, WordKind};
use crate::app::assist::{Finding, Survey};
use crate::base::source::Span;
use crate::data::render::Severity;
use crate::language::builtins;

/// One open document, with what is needed to answer requests about it.
pub struct View<'a> {
    pub uri: &'a Uri,
    pub survey: &'a Survey,
    pub documents: &'a Documents,
    pub unit: ColumnUnit,
}

impl View<'_> {
    fn offset(&self, position: Position) -> usize {
        self.unit.offset(&self.survey.source.text, position)
    }

    fn location(&self, span: Span) -> Location {
        let (file, source) = self.survey.file_of(span);
        let uri = file.map_or_else(|| self.uri.clone(), |it| self.documents.uri_of(&it));
        Location::new(uri, self.unit.range(&source, span))
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.survey
            .problems
            .iter()
            .map(|it| self.diagnostic(it))
            .collect()
    }

    /// Converts a problem. If it lies in an imported file, the message starts
    /// with its place there, and the related information links to that place.
    fn diagnostic(&self, problem: &Finding) -> Diagnostic {
        let Finding {
            place,
            diagnostic,
            severity,
        } = problem;
        let elsewhere = diagnostic.span.filter(|span| span.source != place.source);
        let mut message = diagnostic.message.clone();
        if let Some(span) = elsewhere {
            let (_, source) = self.survey.file_of(span);
            let (line, column) = source.position(span.start as usize);
            message = format!("{}:{line}:{column}: {message}", source.name);
        }
        message.extend(diagnostic.hint.iter().map(|hint| format!("\nhelp: {hint}")));
        let related = |span| {
            vec![DiagnosticRelatedInformation::new(
                self.location(span),
                diagnostic.message.clone(),
            )]
        };
        Diagnostic {
            range: self.location(*place).range,
            severity: Some(match severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning | Severity::Note => DiagnosticSeverity::Warning,
            }),
            source: Some("stk".into()),
            message: message.into(),
            related_information: elsewhere.map(related),
            code: None,
            code_description: None,
            tags: None,
            data: None,
        }
    }

    pub fn completion(&self, position: Position) -> Option<CompletionResponse> {
        let (source, offset) = (&self.survey.source, self.offset(position));
        let Completion::Words { start, mut words } = self.survey.complete(offset)? else {
            return None;
        };
        // Typing a quote asks for completion, even if the quote ends a text. So
        // only choices are offered after one.
        if source.text[..offset].ends_with('"') {
            words.retain(|word| word.kind == WordKind::Choice);
        }
        let range = self.unit.range(source, source.span(start..offset));
        // The editor may have closed the quotes by itself.
        let is_closed = source.text[offset..].starts_with('"');
        let item = |word: &Word| {
            let text = word.text.strip_suffix('"').filter(|_| is_closed);
            CompletionItem {
                text_edit: Some(TextEdit::new(range, text.unwrap_or(&word.text).into()).into()),
                ..completion_item(word)
            }
        };
        // The list has only the words that start with what has been typed. It
        // is marked as incomplete, so that the editor asks again when that
        // changes.
        Some(CompletionResponse::CompletionList(CompletionList {
            is_incomplete: true,
            items: words.iter().map(item).collect(),
            ..CompletionList::default()
        }))
    }

    pub fn hover(&self, position: Position, markup: MarkupKind) -> Option<Hover> {
        let (span, help) = self.survey.hover(self.offset(position))?;
        let help = match markup {
            MarkupKind::Markdown => help,
            _ => help.replace("```stk\n", "").replace("\n```", ""),
        };
        Some(Hover {
            contents: Contents::MarkupContent(MarkupContent::new(markup, help)),
            range: Some(self.location(span).range),
        })
    }

    pub fn definition(&self, position: Position) -> Option<DefinitionResponse> {
        let span = self.survey.definition(self.offset(position))?;
        Some(Definition::Location(self.location(span)).into())
    }
}

/// Describes a word to the editor. The items sort by kind, and then by label.
fn completion_item(word: &Word) -> CompletionItem {
    let builtin = builtins::named(&word.text).filter(|_| word.kind == WordKind::Builtin);
    let label = word.label().trim_end_matches(':');
    CompletionItem {
        label: label.into(),
        kind: Some(match word.kind {
            WordKind::Option => CompletionItemKind::Property,
            WordKind::Field => CompletionItemKind::Field,
            WordKind::Choice => CompletionItemKind::EnumMember,
            WordKind::Variable => CompletionItemKind::Variable,
            WordKind::Builtin => CompletionItemKind::Function,
            WordKind::Keyword => CompletionItemKind::Keyword,
        }),
        detail: builtin.map(|builtin| builtin.usage()),
        documentation: builtin.map(|builtin| Documentation::String(builtin.help.into())),
        sort_text: Some(format!("{}{label}", word.kind as u8)),
        ..CompletionItem::default()
    }
}

//! Answers what an editor asks about one place in a script: its completions,
//! its definition and its hover.
//!
//! To learn the scope at the cursor, an unknown name called the *probe* is put
//! there, and the text is analysed. The analysis stops at the probe, and its
//! outline then holds the local variables around that place. With the cursor at
//! the end of `fn f(x) = [x + `, the text that is analysed is:
//!
//! ```text
//! fn f(x) = [x + stk_cursor(stk_cursor)
//! ]
//! ```

use std::ops::Range;

use super::completion::{self, Completion, word_start};
use super::layout::{self, Declaration};
use super::scope::Definitions;
use super::survey::Survey;
use super::topics;
use crate::base::source::Span;
use crate::base::text::is_word_part;
use crate::base::words::shortened;
use crate::language::builtins::{self, reference};
use crate::language::interpreter::{Builtin, Definition, Files, KnownMembers, Meaning};
use crate::language::syntax::KEYWORDS;
use crate::language::syntax::scanner::{Dialect, Token, TokenKind, scan};

/// A hover shows at most this many of the comment lines above a definition.
const MOST_EXCERPT_COMMENTS: usize = 10;
/// The probe parses as a name, a field or a whole expression, and then fails to
/// resolve, so that the analysis stops with the scope at the cursor.
const PROBE: &str = "stk_cursor(stk_cursor)";
/// Each line of a definition in a hover is cut to this many characters.
const LONGEST_EXCERPT_LINE: usize = 200;

/// The thing that a name refers to.
enum Referent {
    Defined(Span),
    Builtin(&'static Builtin),
}

/// A word or a text, with the statement's tokens before it and the text of the
/// token after it.
struct TokenInContext<'a> {
    earlier: Vec<Token<'a>>,
    token: Token<'a>,
    next: &'a str,
}

impl TokenInContext<'_> {
    fn follows(&self, text: &str) -> bool {
        self.earlier.last().is_some_and(|token| token.text == text)
    }
}

impl Survey {
    /// Returns the statement that holds `offset`. A Rhai file counts as one.
    fn statement_at(&self, offset: usize) -> Range<usize> {
        match self.dialect {
            Dialect::Stk => self.layout.statement_at(offset),
            Dialect::Rhai => self.source.whole().range(),
        }
    }

    /// Returns the completions at `offset`, or `None` in a comment.
    pub fn complete(&self, offset: usize) -> Option<Completion> {
        let from = self.statement_at(offset).start;
        let before = &self.source.text[from..offset];
        if scan(before, self.dialect)
            .last()
            .is_some_and(|it| it.kind == TokenKind::Comment)
        {
            return None;
        }
        let mut completion = completion::complete(before, self.dialect, &self.scope_at(offset));
        if let Completion::Words { start, .. } = &mut completion {
            *start += from;
        }
        Some(completion)
    }

    /// Returns the definitions that are visible at `offset`. Those from further
    /// down the script come first, so that any other hides them.
    fn scope_at(&self, offset: usize) -> Definitions {
        let statement = self.statement_at(offset);
        let mut globals: Vec<Definition> = self
            .declared(0..self.source.text.len())
            .filter(|it| it.is_global)
            .collect();
        // The tokens show what Rhai and faulty statements define. The outline
        // knows more about the other definitions, and has the imported ones.
        let known = self.outline.definitions.iter().filter(|it| it.is_global);
        globals.extend(known.cloned());
        let position = |it: &Definition| (it.span.source == 0).then_some(it.span.start as usize);
        globals.sort_by_key(position);
        let (earlier, mut later): (Vec<_>, Vec<_>) = globals
            .into_iter()
            .partition(|it| position(it) < Some(statement.start));
        // Only the body of a function, a game or a Rhai block may use a name
        // that is defined further down.
        let first = scan(&self.source.text[statement.clone()], self.dialect)
            .find(|it| it.kind == TokenKind::Word);
        later.retain(|_| {
            first
                .as_ref()
                .is_some_and(|it| matches!(it.text, "fn" | "game" | "rhai"))
        });
        later.reverse();
        let start = statement.start + word_start(&self.source.text[statement.start..offset]);
        let own = self.declared(statement.start..start);
        let own: Vec<_> = match self.probe_definitions(start, statement) {
            Some(probed) => probed,
            None => own.collect(),
        };
        Definitions([later, earlier, own].concat())
    }

    /// Returns the definitions in `range` that its tokens alone show.
    fn declared(&self, range: Range<usize>) -> impl Iterator<Item = Definition> {
        let whole = self.source.span(range.clone());
        let definition = move |Declaration { name, is_global }| Definition {
            name: name.text.into(),
            span: whole.part(name.range),
            is_global,
            traits: KnownMembers::default(),
        };
        layout::declarations(&self.source.text[range], self.dialect)
            .into_iter()
            .map(definition)
    }

    /// Returns what the statement has defined by `cursor`, by means of the
    /// probe. The statement is finished with the rest of its own text, or else
    /// with closing brackets alone. Returns `None` if the analysis reaches the
    /// probe in neither way, or if the cursor is in Rhai.
    fn probe_definitions(&self, cursor: usize, statement: Range<usize>) -> Option<Vec<Definition>> {
        let text = &self.source.text;
        let head = format!("{}{PROBE}", &text[statement.start..cursor]);
        let rest = text[cursor..statement.end].trim_start_matches(is_word_part);
        let whole = format!("{head}{rest}");
        let endings = [
            format!("{rest}\n{}", layout::closing_brackets(&whole)),
            layout::closing_brackets(&head),
        ];
        endings.into_iter().find_map(|ending| {
            let analysis = self.analyse(format!(
                "{}{head}{ending}",
                &self.blanked_text[..statement.start]
            ));
            let stop = analysis.program.err()?.diagnostic().span?;
            let is_at_probe =
                stop.source == 0 && (cursor..cursor + PROBE.len()).contains(&(stop.start as usize));
            let outline = analysis.outline;
            let is_own = |it: &Definition| {
                it.is_global && it.span.source == 0 && it.span.start as usize >= statement.start
            };
            let globals = outline.definitions.into_iter().filter(is_own);
            let is_rhai = scan(&head, self.dialect).last()?.dialect == Dialect::Rhai;
            (outline.is_parsed && is_at_probe && !is_rhai)
                .then(|| globals.chain(outline.locals).collect())
        })
    }

    /// Returns the word or the text that holds `offset` or ends there.
    fn token_at(&self, offset: usize) -> Option<TokenInContext<'_>> {
        let statement = self.statement_at(offset);
        let tokens = scan(&self.source.text[statement.clone()], self.dialect).map(|mut token| {
            token.range = token.range.start + statement.start..token.range.end + statement.start;
            token
        });
        let mut earlier: Vec<Token> = tokens.filter(|it| it.kind != TokenKind::Newline).collect();
        let at = earlier.iter().rposition(|token| {
            matches!(token.kind, TokenKind::Word | TokenKind::Text)
                && (token.range.start..=token.range.end).contains(&offset)
        })?;
        let next = earlier.get(at + 1).map_or("", |token| token.text);
        earlier.truncate(at + 1);
        let token = earlier.pop()?;
        Some(TokenInContext {
            earlier,
            token,
            next,
        })
    }

    /// Returns what a name refers to. A field, an option or a keyword gives
    /// `None`.
    fn referent(&self, found: &TokenInContext) -> Option<Referent> {
        let Token {
            text,
            range,
            dialect,
            ..
        } = &found.token;
        let holds = |span: &Span| span.source == 0 && span.range() == *range;
        match self.outline.uses.iter().find(|(span, _)| holds(span)) {
            Some((_, Meaning::Defined(at))) => {
                return Some(Referent::Defined(self.outline.definitions[*at].span));
            }
            Some((_, Meaning::Builtin(builtin))) => return Some(Referent::Builtin(builtin)),
            None => {}
        }
        let is_method = *dialect == Dialect::Rhai && found.next == "(";
        let is_keyword = *dialect == Dialect::Stk && KEYWORDS.contains(text) && found.next != "(";
        if found.follows(".") && !is_method || found.next == ":" || is_keyword {
            return None;
        }
        // The outline lacks the uses of names in Rhai, of names from further
        // down, and of names in faulty statements. They are sought by their
        // tokens.
        let own = self
            .declared(self.statement_at(range.start).start..range.end)
            .last();
        let own = own.filter(|it| holds(&it.span)).map(|it| it.span);
        let defined = own.or_else(|| Some(self.scope_at(range.start).find(&[text])?.span));
        (defined.map(Referent::Defined)).or_else(|| builtins::named(text).map(Referent::Builtin))
    }

    /// Returns the place that defines the name at `offset`. For the path in an
    /// `import`, it returns the start of that file.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        let found = self.token_at(offset)?;
        if found.token.kind == TokenKind::Text && found.follows("import") {
            let path = self.source.folder.join(found.token.text.trim_matches('"'));
            return Some(self.imports.read(&path).ok()?.span(0..0));
        }
        match self.referent(&found)? {
            Referent::Defined(span) => Some(span),
            Referent::Builtin(_) => None,
        }
    }

    /// Returns the span of the word at `offset`, and its help in Markdown.
    pub fn hover(&self, offset: usize) -> Option<(Span, String)> {
        let found = self.token_at(offset)?;
        let help = match self.referent(&found) {
            Some(Referent::Defined(span)) => self.definition_excerpt(span),
            Some(Referent::Builtin(builtin)) => reference::markdown(builtin),
            None if found.next == ":" => {
                let (builtin, _) = completion::enclosing_call(&found.earlier)?;
                let option = builtin
                    .parameters
                    .iter()
                    .find(|it| it.name == found.token.text)?;
                format!(
                    "`{}` of `{}`\n\n{}",
                    option.name,
                    builtin.name,
                    reference::parameter_help(option)
                )
            }
            None if found.follows(".") || found.token.dialect == Dialect::Rhai => return None,
            None => {
                let topic = topics::topic(found.token.text)?;
                format!("{}\n\n```stk\n{}\n```", topic.meaning, topic.example)
            }
        };
        Some((self.source.span(found.token.range), help))
    }

    /// Returns the line that defines a name, with the comments just above it,
    /// as a block of code in Markdown.
    fn definition_excerpt(&self, name: Span) -> String {
        let (_, source) = self.file_of(name);
        let line = source.line_around(name.start as usize);
        let above = source.text[..line.start].lines().rev().map(str::trim);
        let comments = above.take_while(|it| it.starts_with('#') || it.starts_with("//"));
        let lines = [source.text[line].trim()]
            .into_iter()
            .chain(comments.take(MOST_EXCERPT_COMMENTS));
        let mut lines: Vec<String> = lines
            .map(|it| shortened(it, LONGEST_EXCERPT_LINE).to_string())
            .collect();
        lines.reverse();
        format!("```stk\n{}\n```", lines.join("\n"))
    }
}

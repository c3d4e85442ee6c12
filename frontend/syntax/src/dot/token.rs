//! Splits DOT text into tokens, and reads identifiers.

use std::borrow::Cow;

use logos::{Lexer, Logos};
use mutact_model::ast::{Located, Span};

use super::Result;
use crate::decode::is_blank;
use crate::snippet::quote;
use crate::suggest::plain_character;
use crate::{Diagnostic, Source};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"(//|#)[^\r\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex(r"[A-Za-z_]|-?([0-9]+(\.[0-9]*)?|\.[0-9]+)", finish_word)]
    Word,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Quoted,
    #[token("<", finish_html)]
    Html,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("->")]
    Arrow,
    #[token("--")]
    Line,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("+")]
    Plus,
    #[token("/*", finish_comment)]
    Comment,
    #[regex(r"[^\x00-\x7f]")]
    Foreign,
    End,
}

fn finish_word(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(|next: char| next.is_alphanumeric() || next == '_');
    lexer.bump(rest.len() - after.len());
}

fn finish_html(lexer: &mut Lexer<'_, Token>) -> bool {
    let mut depth = 1_usize;
    let end = lexer.remainder().bytes().position(|byte| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    });
    end.inspect(|end| lexer.bump(end + 1)).is_some()
}

fn finish_comment(lexer: &mut Lexer<'_, Token>) -> bool {
    let end = lexer.remainder().find("*/");
    end.inspect(|end| lexer.bump(end + 2)).is_some()
}

/// A name or a value, without its quotes and escapes, or without its outer angle brackets.
pub(super) struct Id<'s> {
    pub text: Cow<'s, str>,
    pub is_html: bool,
    pub span: Span,
}

pub(super) struct Tokens<'s> {
    pub source: &'s Source,
    pub next: Located<Token>,
    /// Where the last token read ends.
    pub end: usize,
    lexer: Lexer<'s, Token>,
}

impl<'s> Tokens<'s> {
    pub fn new(source: &'s Source) -> Self {
        let mut tokens = Self {
            source,
            next: Located::new(Token::End, Span::default()),
            end: 0,
            lexer: Token::lexer(source.text()),
        };
        tokens.advance();
        tokens
    }

    pub fn advance(&mut self) {
        self.end = self.next.span.end;
        self.next = Located::new(Token::End, self.since(self.end));
        while let Some(token) = self.lexer.next() {
            let token = match token.unwrap_or(Token::Foreign) {
                Token::Comment => continue,
                Token::Foreign if self.lexer.slice().starts_with(is_blank) => continue,
                Token::Foreign if self.lexer.slice().starts_with(char::is_alphanumeric) => {
                    finish_word(&mut self.lexer);
                    Token::Word
                }
                token => token,
            };
            let std::ops::Range { start, end } = self.lexer.span();
            self.next = Located::new(token, Span { start, end });
            return;
        }
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Span {
        Span {
            start,
            end: self.end,
        }
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.next.node == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.text().eq_ignore_ascii_case(keyword) && self.eat(Token::Word)
    }

    pub fn expect(&mut self, token: Token, expected: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let text = self.text();
        let help = match (self.next.node, text.as_bytes()) {
            (Token::Foreign, [b'"', ..]) => Some("this string has no closing quote"),
            (Token::Foreign, b"<") => Some("this HTML label has no closing `>`"),
            (Token::Foreign, b"/*") => Some("this comment has no closing `*/`"),
            (Token::Foreign, _) => plain_character(text).or(Some(
                "a name or label with such characters needs double quotes",
            )),
            _ => None,
        };
        let found = match self.next.node {
            Token::End => "the end of the file".to_owned(),
            _ => quote(text.lines().next().unwrap_or_default()),
        };
        let message = format!("expected {expected}, found {found}");
        Diagnostic::error(self.source, self.next.span, message).maybe_help(help)
    }

    pub fn id(&mut self, expected: &str) -> Result<Id<'s>> {
        let (token, start) = (self.next.node, self.next.span.start);
        let mut text = match token {
            Token::Word => self.text().into(),
            Token::Html => self.inner_text().into(),
            Token::Quoted => unescape(self.inner_text()),
            _ => return Err(self.unexpected(expected)),
        };
        self.advance();
        while token == Token::Quoted && self.eat(Token::Plus) {
            if self.next.node != Token::Quoted {
                return Err(self.unexpected("a string after `+`"));
            }
            text += unescape(self.inner_text());
            self.advance();
        }
        Ok(Id {
            text: on_one_line(text),
            is_html: token == Token::Html,
            span: self.since(start),
        })
    }

    fn text(&self) -> &'s str {
        self.source.slice(self.next.span)
    }

    fn inner_text(&self) -> &'s str {
        let text = self.text();
        &text[1..text.len() - 1]
    }
}

/// Line ends become spaces, so that names do not depend on the system that saved the file.
fn on_one_line(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains(['\r', '\n']) {
        text.replace("\r\n", " ").replace(['\r', '\n'], " ").into()
    } else {
        text
    }
}

/// Graphviz's line breaks become spaces, and a backslash that escapes nothing stays.
fn unescape(quoted: &str) -> Cow<'_, str> {
    if !quoted.contains('\\') {
        return quoted.into();
    }
    let mut text = String::new();
    let mut rest = quoted.chars().peekable();
    while let Some(character) = rest.next() {
        let escapes = |next: &char| character == '\\' && "\"\\nlr\n\r".contains(*next);
        match rest.next_if(escapes) {
            None => text.push(character),
            Some('n' | 'l' | 'r') => text.push(' '),
            Some('\n') => {}
            Some('\r') => _ = rest.next_if_eq(&'\n'),
            Some(itself) => text.push(itself),
        }
    }
    text.into()
}

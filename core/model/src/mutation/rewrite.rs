//! Applies a mutation to the source text, and puts it into words.

use std::borrow::Cow;

use super::dot::EdgeFault;
use crate::ast::Span;

/// The characters of source text that a description quotes.
const LONG_EXCERPT: usize = 64;

/// How to write what replaces a mutation's span.
#[derive(Clone, Debug)]
pub(super) enum Rewrite {
    Text(Cow<'static, str>),
    Connective(Box<Swap>),
    Edge(EdgeFault),
}

/// Two neighbours in a chain, whose connective changes.
#[derive(Clone, Debug)]
pub(super) struct Swap {
    pub old: &'static str,
    pub new: &'static str,
    /// All between the two: the connective, their parentheses, and comments.
    pub gap: Span,
    /// Whether each of the two would fall apart under the new connective without parentheses.
    pub loose: [bool; 2],
    /// Whether the pair would mix with what surrounds it without parentheses.
    pub enclose: bool,
}

impl Rewrite {
    pub fn replacement(&self, source: &str, span: Span) -> String {
        match self {
            Self::Text(text) => padded(source, span, text),
            Self::Connective(swap) => swap.replacement(source, span),
            Self::Edge(fault) => fault.replacement(source),
        }
    }

    /// `old` is an excerpt of the text replaced.
    pub fn describe(&self, old: &str) -> String {
        match self {
            Self::Edge(fault) => fault.describe(),
            Self::Text(text) => format!("`{old}` becomes `{}`", excerpt(text)),
            Self::Connective(swap) => format!("`{}` becomes `{}` in `{old}`", swap.old, swap.new),
        }
    }
}

impl Swap {
    /// The span may cut through the parentheses of the two parts. Adding one at each end still encloses the
    /// pair, since it only lengthens the runs of parentheses that are there.
    fn replacement(&self, source: &str, span: Span) -> String {
        let gap = &source[self.gap.start..self.gap.end];
        let code = without_comments(gap);
        let connective = code.find(self.old).unwrap_or_default();
        let left = &source[span.start..self.gap.start];
        let right = &source[self.gap.end..span.end];
        let pair = [
            &enclosed(left, self.loose[0] && !code.contains(')')),
            &gap[..connective],
            self.new,
            &gap[connective + self.old.len()..],
            &enclosed(right, self.loose[1] && !code.contains('(')),
        ];
        enclosed(&pair.concat(), self.enclose)
    }
}

fn enclosed(text: &str, needed: bool) -> String {
    if needed {
        format!("({text})")
    } else {
        text.to_owned()
    }
}

/// `new`, with a space on each side where it could run into its neighbour although the old text did not,
/// as in `x mod-1` or `x-0`.
pub(super) fn padded(source: &str, span: Span, new: &str) -> String {
    let old = &source[span.start..span.end];
    let space = |neighbour: Option<char>, old: Option<char>, new: Option<char>| {
        let touches = neighbour.is_some_and(|it| !it.is_whitespace() && !"()[],;".contains(it));
        let class = |edge: Option<char>| edge.map(|it| (it.is_alphanumeric(), it == '\''));
        if touches && class(old) != class(new) {
            " "
        } else {
            ""
        }
    };
    let before = source[..span.start].chars().next_back();
    let after = source[span.end..].chars().next();
    [
        space(before, old.chars().next(), new.chars().next()),
        new,
        space(after, old.chars().next_back(), new.chars().next_back()),
    ]
    .concat()
}

/// `code` with a space for each byte of a comment.
fn without_comments(code: &str) -> String {
    let mut result = String::with_capacity(code.len());
    let (mut rest, mut quoted) = (code, false);
    while let Some(first) = rest.chars().next() {
        let comment = match first {
            '%' if !quoted => rest.find(['\r', '\n']).or(Some(rest.len())),
            '/' if !quoted && rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
            _ => None,
        };
        quoted ^= first == '\'';
        match comment {
            Some(length) => result.extend(std::iter::repeat_n(' ', length)),
            None => result.push(first),
        }
        rest = &rest[comment.unwrap_or(first.len_utf8())..];
    }
    result
}

/// `code` on one short line, without comments.
pub(super) fn excerpt(code: &str) -> String {
    let code = without_comments(code);
    shortened(&code.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// `text`, cut short if it is long, and harmless to a terminal.
pub(super) fn shortened(text: &str) -> String {
    let mut characters = text
        .chars()
        .map(|it| if it.is_control() { ' ' } else { it });
    let mut short: String = characters.by_ref().take(LONG_EXCERPT).collect();
    if characters.next().is_some() {
        short.push_str("...");
    }
    short
}

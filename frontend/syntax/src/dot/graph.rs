//! Reads DOT's statements into nodes and labelled arrows. All other attributes are dropped.

use std::borrow::Cow;
use std::rc::Rc;

use mutact_model::ast::{Located, Span};
use mutact_model::mealy::EdgePlaces;
use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Id, Token, Tokens};
use super::{Result, check_edges};
use crate::limits::{check_nesting, with_stack};
use crate::{Diagnostic, Source};

/// The words that begin a statement other than a node or an edge.
const KEYWORDS: [&str; 4] = ["edge", "graph", "node", "subgraph"];

#[derive(Default)]
pub(super) struct Graph<'s> {
    /// The first keyword.
    pub head: Span,
    /// Each at its first mention.
    pub nodes: Vec<Located<Cow<'s, str>>>,
    pub arrows: Vec<Arrow<'s>>,
}

pub(super) struct Arrow<'s> {
    pub from: usize,
    pub to: usize,
    pub label: Label<'s>,
    pub statement: Span,
    pub shares_statement: bool,
    pub places: Option<EdgePlaces>,
}

type Label<'s> = Option<Rc<Id<'s>>>;

/// What stands on one side of `->`.
struct Endpoint {
    /// Its part of [`Reader::mentions`].
    mentions: std::ops::Range<usize>,
    span: Span,
}

struct Reader<'s> {
    tokens: Tokens<'s>,
    graph: Graph<'s>,
    positions: FxHashMap<Cow<'s, str>, usize>,
    /// Every node named so far, in order and with repeats.
    mentions: Vec<usize>,
    depth: usize,
}

impl<'s> Graph<'s> {
    pub fn read(source: &'s Source) -> Result<Self> {
        let mut reader = Reader {
            tokens: Tokens::new(source),
            graph: Self::default(),
            positions: FxHashMap::default(),
            mentions: Vec::new(),
            depth: 0,
        };
        let tokens = &mut reader.tokens;
        reader.graph.head = tokens.next.span;
        tokens.eat_keyword("strict");
        // An undirected graph is refused at its first edge.
        if !tokens.eat_keyword("digraph") && !tokens.eat_keyword("graph") {
            return Err(tokens.unexpected("`digraph`"));
        }
        reader.block(None)?;
        reader.tokens.eat(Token::Semicolon);
        reader
            .tokens
            .expect(Token::End, "the end of the file after the graph")?;
        Ok(reader.graph)
    }
}

impl<'s> Reader<'s> {
    /// `name { statement ... }`, in which the name is optional and edges have a `default` label.
    fn block(&mut self, mut default: Label<'s>) -> Result<()> {
        check_nesting(self.depth, self.tokens.source, self.tokens.next.span)?;
        if self.tokens.next.node != Token::OpenBrace {
            self.tokens.id("`{`")?;
        }
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        self.depth += 1;
        while !self.tokens.eat(Token::CloseBrace) {
            if self.tokens.eat_keyword("edge") {
                default = self.attributes()?.or(default);
            } else if self.tokens.eat_keyword("node") || self.tokens.eat_keyword("graph") {
                self.attributes()?;
            } else if !self.tokens.eat(Token::Semicolon) {
                with_stack(|| self.statement(&default))?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn statement(&mut self, default: &Label<'s>) -> Result<()> {
        let (source, start) = (self.tokens.source, self.tokens.next.span.start);
        let arrows_before = self.graph.arrows.len();
        let mut endpoints = vec![self.endpoint(default, "a statement or `}`")?];
        let mut directed = true;
        while let token @ (Token::Arrow | Token::Line) = self.tokens.next.node {
            directed &= token == Token::Arrow;
            self.tokens.advance();
            endpoints.push(self.endpoint(default, "the target of the edge")?);
        }
        let own_label = self.attributes()?;
        let statement = self.tokens.since(start);
        if !directed {
            let message = "this graph is no Mealy machine: this edge has no direction";
            let error = Diagnostic::error(source, statement, message);
            return Err(error.help("write `digraph`, and `->` for each edge"));
        }
        if endpoints.len() > 1 && self.graph.arrows.len() > arrows_before {
            let message = "a subgraph at the end of an edge may hold only nodes";
            return Err(Diagnostic::error(source, statement, message));
        }

        let mut pairs = Vec::new();
        for link in endpoints.windows(2) {
            let (sources, targets) = (self.nodes(&link[0]), self.nodes(&link[1]));
            let added = sources.len().saturating_mul(targets.len());
            check_edges(
                added.saturating_add(arrows_before + pairs.len()),
                source,
                statement,
            )?;
            for from in sources {
                pairs.extend(targets.iter().map(|&to| (from, to, link[1].span)));
            }
        }
        let shares_statement = pairs.len() > 1;
        let label = own_label.as_ref().or(default.as_ref());
        let editable = own_label
            .as_ref()
            .filter(|_| !shares_statement && endpoints.len() == 2);
        self.graph
            .arrows
            .extend(pairs.into_iter().map(|(from, to, target)| Arrow {
                from,
                to,
                label: label.cloned(),
                statement,
                shares_statement,
                places: editable.map(|label| EdgePlaces {
                    target,
                    label: label.span,
                }),
            }));
        Ok(())
    }

    /// A subgraph, or nodes with commas between them. `name = value` starts alike, and has no nodes.
    fn endpoint(&mut self, default: &Label<'s>, expected: &str) -> Result<Endpoint> {
        let (start, first) = (self.tokens.next.span.start, self.mentions.len());
        if self.tokens.eat_keyword("subgraph") || self.tokens.next.node == Token::OpenBrace {
            self.block(default.clone())?;
        } else {
            let name = self.tokens.id(expected)?;
            if self.tokens.eat(Token::Equals) {
                self.tokens.id("a value")?;
            } else {
                self.node(name)?;
            }
            while self.tokens.eat(Token::Comma) {
                let name = self.tokens.id("a node")?;
                self.node(name)?;
            }
        }
        Ok(Endpoint {
            mentions: first..self.mentions.len(),
            span: self.tokens.since(start),
        })
    }

    /// Notes the node called `name`, and steps over its port.
    fn node(&mut self, name: Id<'s>) -> Result<()> {
        let (source, spelling) = (self.tokens.source, self.tokens.source.slice(name.span));
        if KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(spelling)) {
            let message = format!("`{spelling}` is a keyword of DOT");
            let error = Diagnostic::error(source, name.span, message);
            return Err(error.help("a state with this name needs double quotes"));
        }
        let nodes = &mut self.graph.nodes;
        let position = self.positions.entry(name.text).or_insert_with_key(|text| {
            nodes.push(Located::new(text.clone(), name.span));
            nodes.len() - 1
        });
        self.mentions.push(*position);
        while self.tokens.eat(Token::Colon) {
            self.tokens.id("a port")?;
        }
        Ok(())
    }

    fn nodes(&self, endpoint: &Endpoint) -> Vec<usize> {
        let mut nodes = self.mentions[endpoint.mentions.clone()].to_vec();
        let mut seen = FxHashSet::default();
        nodes.retain(|&node| seen.insert(node));
        nodes
    }

    /// Any number of `[name = value, ...]`, of which the last `label` is kept.
    fn attributes(&mut self) -> Result<Label<'s>> {
        let mut label = None;
        while self.tokens.eat(Token::OpenBracket) {
            while !self.tokens.eat(Token::CloseBracket) {
                let name = self.tokens.id("an attribute or `]`")?;
                self.tokens
                    .expect(Token::Equals, "`=` and the attribute's value")?;
                let value = self.tokens.id("a value")?;
                if name.text == "label" {
                    label = Some(Rc::new(value));
                }
                if !self.tokens.eat(Token::Comma) {
                    self.tokens.eat(Token::Semicolon);
                }
            }
        }
        Ok(label)
    }
}

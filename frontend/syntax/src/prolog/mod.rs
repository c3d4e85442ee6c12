//! Reads action systems in their Prolog syntax.
//!
//! Clauses come in any order, so a first pass collects the declarations and steps over the `as` clause. The
//! second reads that clause by recursive descent, and resolves each name as it meets it.

mod action;
mod clauses;
mod cursor;
mod declarations;
mod expr;
mod guard;
mod hints;
mod process;
mod token;
mod tree;

use mutact_model::ast::Span;
use mutact_model::{Model, ModelError};

use crate::{Diagnostic, Parsed, Source};
use clauses::Clauses;
use cursor::Cursor;
use token::Token;
use tree::Parser;

type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn parse(source: &Source) -> Result<Parsed> {
    let mut cursor = Cursor::new(source)?;
    let clauses = Clauses::read(&mut cursor)?;
    resolve(cursor, &clauses).map_err(|error| clauses.blame_misspelt(source, error))
}

fn resolve(mut cursor: Cursor<'_>, clauses: &Clauses<'_>) -> Result<Parsed> {
    let source = cursor.source;
    let mut warnings = clauses.warnings(source);
    let mut declarations = declarations::resolve(source, clauses)?;
    let initial = declarations::initial(source, clauses, &declarations.variables)?;

    let form = "as :- actions(...), dood(...).";
    cursor.position = clauses::required(source, clauses.system.as_ref(), "as", form)?.node;
    let mut parser = Parser::new(cursor, &declarations);
    parser.cursor.expect(Token::Neck, "`:-`")?;
    parser.cursor.expect_word("actions")?;
    let actions = parser.actions()?;
    parser.cursor.expect(Token::Comma, "`, dood(...)`")?;
    parser.cursor.expect_word("dood")?;
    let process = parser.do_od()?;
    parser.cursor.expect(Token::Stop, "a full stop")?;

    declarations.inputs = declarations::inputs(source, clauses, &actions, &mut warnings)?;
    let model = Model::new(declarations, initial, actions, process).map_err(|error| {
        let span = match error {
            ModelError::TooWide(span) | ModelError::InitialOutOfRange(span) => span,
            _ => Span::default(),
        };
        Diagnostic::error(source, span, error.to_string())
    })?;
    Ok(Parsed { model, warnings })
}

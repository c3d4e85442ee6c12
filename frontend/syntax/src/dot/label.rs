//! Splits the label of an edge into its inputs and its output.

use html_escape::decode_html_entities;
use mutact_model::ast::Label;

use super::token::Id;
use crate::decode::is_blank;

/// The inputs and the output, or the end of a sentence that says what the edge lacks.
pub(super) fn split(label: &Id<'_>) -> Result<(Vec<Label>, Label), &'static str> {
    let trimmed = |text: &str| Label::from(text.trim_matches(is_blank));
    let (inputs, output) = if label.is_html {
        let (inputs, output) = split_html(&label.text)?;
        // Entities are decoded last, so that they can spell the separators.
        let decoded = |text: &str| trimmed(&decode_html_entities(text));
        (inputs.split('|').map(decoded).collect(), decoded(&output))
    } else {
        let (input, output) = split_at_slash(&label.text)?;
        (vec![trimmed(input)], trimmed(output))
    };
    if inputs.iter().any(|input| input.is_empty()) {
        return Err("has an empty input");
    }
    if output.is_empty() {
        return Err("has an empty output");
    }
    Ok((inputs, output))
}

fn split_at_slash(text: &str) -> Result<(&str, &str), &'static str> {
    let cause = if text.trim().is_empty() {
        "has no label"
    } else {
        "has no `/` in its label"
    };
    text.split_once('/').ok_or(cause)
}

/// The text before and after the first line break, or else the first slash, without tags.
fn split_html(html: &str) -> Result<(String, String), &'static str> {
    let mut lines = vec![String::new()];
    let mut rows = 0;
    for (position, piece) in html.split('<').enumerate() {
        let tagged = piece.split_once('>').filter(|_| position > 0);
        let (tag, text) = tagged.unwrap_or(("", piece));
        let name = tag
            .trim_start()
            .split(|it: char| !it.is_ascii_alphabetic())
            .next();
        match name.unwrap_or_default().to_ascii_lowercase().as_str() {
            "br" => lines.push(String::new()),
            "tr" => rows += 1,
            _ => {}
        }
        let last = lines.len() - 1;
        lines[last].push_str(text);
    }
    if rows > 1 {
        return Err("has a table of several rows as its label");
    }
    if lines.len() > 1 {
        return Ok((lines.remove(0), lines.join(" ")));
    }
    split_at_slash(&lines[0]).map(|(inputs, output)| (inputs.to_owned(), output.to_owned()))
}

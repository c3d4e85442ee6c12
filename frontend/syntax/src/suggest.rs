//! Guesses what the user meant to type.

use crate::snippet::quote;

/// Edit distance takes quadratic time, and nobody types names longer than this.
const LONGEST_NAME: usize = 200;

fn distance(a: &str, b: &str) -> usize {
    if a.len().max(b.len()) > LONGEST_NAME {
        return usize::MAX;
    }
    strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase())
}

/// The first of the `known` names that are nearest to `name`, however far that is.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    known.into_iter().min_by_key(|known| distance(name, known))
}

/// Advice that names the nearest of the `known` names, if `name` could be a slip for it.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(name, known)
        .filter(|known| distance(name, known) <= name.chars().count().div_ceil(3))
        .map(|known| format!("did you mean {}?", quote(known)))
}

/// Advice on text that starts with a character which another program put there unasked.
pub(crate) fn plain_character(text: &str) -> Option<&'static str> {
    match text.chars().next()? {
        '‘' | '’' | '‚' | '“' | '”' | '„' | '´' => {
            Some("this is a curly quote, as word processors write them; type a straight one")
        }
        '–' | '—' | '−' | '‑' => Some("this is a typographic dash; type a plain `-`"),
        '\u{1b}' => Some("this is a terminal's colour code; save the text without colours"),
        '…' => Some("this is a typographic ellipsis; a range has two plain dots, as in `0..9`"),
        _ => None,
    }
}

//! The lines in which two models' texts differ.

use std::collections::HashSet;
use std::fmt::{self, Formatter};

use mutact_syntax::Source;

use crate::output::text::{BAD, FAINT, GOOD, count, paint, plain};

/// Texts that differ in more lines are two models, and not one with a change to point at.
const MOST_LINES: usize = 12;
/// The bytes of a line that are shown.
const WIDTH: usize = 140;

type Line<'a> = (usize, &'a str);

/// The offset in `a` of the first character that `b` does not share, whatever their line endings.
pub fn first_difference(a: &str, b: &str) -> usize {
    let mut others = b.chars().filter(|&it| it != '\r');
    let mut characters = a.char_indices().filter(|&(_, it)| it != '\r');
    let differing = characters.find(|&(_, it)| others.next() != Some(it));
    differing.map_or(a.len(), |(offset, _)| offset)
}

pub fn write(f: &mut Formatter<'_>, original: &Source, mutant: &Source) -> fmt::Result {
    let (removed, added) = differing_lines(original.text(), mutant.text());
    match removed.len() + added.len() {
        0 => return Ok(()),
        1..=MOST_LINES => writeln!(f)?,
        _ => {
            let lines = count(removed.len().max(added.len()), "line");
            return writeln!(f, "\nThe two files differ in {lines}.");
        }
    }
    let focus = match (&removed[..], &added[..]) {
        ([(_, old)], [(_, new)]) => first_difference(old, new),
        _ => 0,
    };
    for (source, lines, sign, style) in [(original, removed, '-', GOOD), (mutant, added, '+', BAD)]
    {
        for (number, line) in lines {
            let place = format!("{}:{number}", plain(source.name()));
            let line = format!("{sign} {}", clip(line, focus));
            writeln!(f, "{}\n{}", paint(FAINT, place), paint(style, line))?;
        }
    }
    Ok(())
}

/// The lines that only `a` has and those that only `b` has, apart from a common start and end.
fn differing_lines<'a>(a: &'a str, b: &'a str) -> (Vec<Line<'a>>, Vec<Line<'a>>) {
    let numbered = |text: &'a str| -> Vec<Line> {
        let lines = (1..).zip(text.lines().map(str::trim));
        lines.filter(|(_, line)| !line.is_empty()).collect()
    };
    let (a, b) = (numbered(a), numbered(b));
    let same = |(a, b): &(&Line, &Line)| a.1 == b.1;
    let start = a.iter().zip(&b).take_while(same).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(same).count();
    let (a, b) = (&a[..a.len() - end], &b[..b.len() - end]);
    let only = |these: &[Line<'a>], those: &[Line<'a>]| -> Vec<Line<'a>> {
        let those: HashSet<_> = those.iter().map(|line| line.1).collect();
        let own = these.iter().filter(|line| !those.contains(line.1));
        own.copied().collect()
    };
    match (only(a, b), only(b, a)) {
        // The lines have only changed places.
        (removed, added) if removed.is_empty() && added.is_empty() => (a.to_vec(), b.to_vec()),
        differing => differing,
    }
}

/// The part of `line` around the byte `focus`.
fn clip(line: &str, focus: usize) -> String {
    let skipped = if line.len() > WIDTH {
        focus.saturating_sub(WIDTH / 2)
    } else {
        0
    };
    let start = line.floor_char_boundary(skipped);
    let end = line.floor_char_boundary(start + WIDTH);
    let dots = |is_cut| if is_cut { "..." } else { "" };
    let shown = line[start..end].replace('\t', " ");
    format!(
        "{}{}{}",
        dots(start > 0),
        plain(&shown),
        dots(end < line.len())
    )
}

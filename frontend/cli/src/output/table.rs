//! Text in aligned columns.

use std::fmt::{self, Display, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::text::{STRONG, paint, plain};

/// A longer cell sticks out of its column, so that one long label does not widen every row.
const WIDEST: usize = 56;

/// Any text. Control characters in it are escaped.
pub struct Cell {
    text: String,
    width: usize,
    style: Style,
}

impl Cell {
    pub fn styled(style: Style, text: impl Display) -> Self {
        let text = plain(&text.to_string()).into_owned();
        let width = text.width();
        Self { text, width, style }
    }

    pub fn new(text: impl Display) -> Self {
        Self::styled(Style::new(), text)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

pub struct Table {
    columns: Vec<Align>,
    rows: Vec<Vec<Cell>>,
    indent: usize,
}

impl Table {
    pub fn new(columns: impl Into<Vec<Align>>) -> Self {
        Self {
            columns: columns.into(),
            rows: Vec::new(),
            indent: 0,
        }
    }

    pub fn with_headings(columns: &[(&str, Align)]) -> Self {
        let mut table = Self::new(columns.iter().map(|it| it.1).collect::<Vec<_>>());
        table.row(columns.iter().map(|it| Cell::styled(STRONG, it.0)));
        table
    }

    pub fn indented(self) -> Self {
        Self { indent: 2, ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(cells.into_iter().collect());
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut widths = vec![0; self.columns.len()];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width.min(WIDEST).max(*width);
            }
        }
        for row in &self.rows {
            // Spaces are held back until text follows them, so no line ends in any.
            let mut spaces = self.indent;
            for ((cell, width), &align) in row.iter().zip(&widths).zip(&self.columns) {
                let padding = width.saturating_sub(cell.width);
                let before = if align == Align::Right { padding } else { 0 };
                spaces += before;
                if !cell.text.is_empty() {
                    write!(f, "{:spaces$}{}", "", paint(cell.style, &cell.text))?;
                    spaces = 0;
                }
                spaces += padding - before + 2;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

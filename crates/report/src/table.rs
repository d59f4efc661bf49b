//! Tables, for a terminal and for Markdown.

use unicode_width::UnicodeWidthStr;

use crate::text::printable;

/// How a cell reads at a glance; it colours the cell on a page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Good,
    Fair,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub text: String,
    pub tone: Tone,
}

impl Cell {
    pub fn new(text: impl Into<String>, tone: Tone) -> Self {
        Self { text: text.into(), tone }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::new(text, Tone::Plain)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::new(text, Tone::Plain)
    }
}

/// The longest row sets the number of columns; shorter rows end in empty cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = impl Into<Cell>>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
    }

    /// Aligned columns under a ruled header, each line ending in a newline.
    pub fn text(&self) -> String {
        self.aligned(printable, 0, |cells| cells.join("  ").trim_end().to_owned())
    }

    pub fn markdown(&self) -> String {
        self.aligned(markdown_text, 3, |cells| format!("| {} |", cells.join(" | ")))
    }

    /// The header and then the rows, all of one length, with their text passed through `escape`.
    pub(crate) fn filled(&self, escape: fn(&str) -> String) -> Vec<Vec<Cell>> {
        let columns = self.rows.iter().map(Vec::len).fold(self.header.len(), usize::max);
        let header: Vec<Cell> = self.header.iter().map(|name| name.as_str().into()).collect();
        let fill = |row: &Vec<Cell>| {
            let mut cells: Vec<_> = row.iter().map(|cell| Cell::new(escape(&cell.text), cell.tone)).collect();
            cells.resize(columns, Cell::default());
            cells
        };
        [&header].into_iter().chain(&self.rows).map(fill).collect()
    }

    fn aligned(&self, escape: fn(&str) -> String, least: usize, join: fn(&[String]) -> String) -> String {
        let rows = self.filled(escape);
        let widest = |column: usize| rows.iter().map(|row| row[column].text.width()).fold(least, usize::max);
        let widths: Vec<usize> = (0..rows[0].len()).map(widest).collect();
        if widths.is_empty() {
            return String::new();
        }
        let pad = |(cell, width): (&Cell, &usize)| cell.text.clone() + &" ".repeat(width - cell.text.width());
        let mut lines: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().zip(&widths).map(pad).collect()).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        lines.iter().map(|cells| join(cells) + "\n").collect()
    }
}

fn markdown_text(text: &str) -> String {
    let mut out = String::new();
    for c in printable(text).chars() {
        if "\\`*_[]<>|&~$".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

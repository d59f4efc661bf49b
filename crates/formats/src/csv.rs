//! Lines of comma-separated values.

/// One cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// Quoted where needed. An apostrophe goes before text that a spreadsheet would run as a formula.
    Text(&'a str),
    /// The shortest digits that read back to the same bits, with an exponent if very large or small.
    Number(f64),
    /// A whole number.
    Count(u64),
    /// Nothing.
    Empty,
}

/// One line, with its newline.
pub fn line<'a>(cells: impl IntoIterator<Item = Value<'a>>) -> String {
    cells.into_iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
}

fn cell(value: Value) -> String {
    match value {
        Value::Text(text) => text_cell(text),
        Value::Number(number) => format!("{number:?}"),
        Value::Count(count) => count.to_string(),
        Value::Empty => String::new(),
    }
}

fn text_cell(text: &str) -> String {
    let formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if formula { "'" } else { "" };
    // Spreadsheets in some locales also split at semicolons and tabs.
    if text.contains([',', '"', '\n', '\r', ';', '\t']) || text.trim() != text {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

//! RON files, with errors that show the place.

mod pasted;

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use fluxwright_core::did_you_mean;
use ron::error::{Position, SpannedError};
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use crate::Error;
use crate::error::{describe, excerpt};

/// ron counts up to two levels for each pair of brackets.
const RECURSION_LIMIT: usize = 128;
/// The most characters that a message underlines or quotes.
const QUOTED: usize = 48;

/// Parses the text of the file called `name`. `Some(…)` may be left out, and whole numbers serve as reals.
pub fn parse<T: DeserializeOwned>(text: &str, name: &str) -> Result<T, Error> {
    let cleaned = pasted::clean(text);
    let options = ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(RECURSION_LIMIT);
    options.from_str(&cleaned.text).map_err(|error| {
        let fault = Fault::from_ron(text, &error);
        match cleaned.suspect {
            Some(pasted::Suspect { character, at, from }) if from <= fault.span.end => {
                Fault::pasted(at, character)
            }
            _ => fault,
        }
        .render(text, name)
    })
}

struct Fault {
    span: Range<usize>,
    cause: String,
    help: String,
}

impl Fault {
    fn from_ron(text: &str, SpannedError { code, span }: &SpannedError) -> Self {
        let end = offset(text, span.end);
        let start = offset(text, span.start).min(end);
        let (cause, help) = explain(code);
        // Where ron has only skipped blanks, the fault is in what follows them.
        let start = end - text[start..end].trim_start().len();
        Self { span: start..end, cause, help }
    }

    fn pasted(at: usize, character: char) -> Self {
        let help = if pasted::is_curly_quote(character) { "use a straight quote, `\"`" } else { "" };
        let cause = format!("unexpected character {}", describe(character));
        Self { span: at..at + character.len_utf8(), cause, help: help.into() }
    }

    fn render(&self, text: &str, name: &str) -> Error {
        // A fault at the end of the file is shown on its last line with text.
        let start = self.span.start.min(text.trim_end().len());
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = text[line_start..].split('\n').next().unwrap_or_default();
        let column = start - line_start;
        let marked = &line[column..(self.span.end - line_start).min(line.len())];
        let length: usize = marked.chars().take(QUOTED).map(char::len_utf8).sum();
        let label = Some(self.help.as_str()).filter(|help| !help.is_empty());
        let snippet = Snippet::source(line)
            .line_start(1 + text[..start].matches('\n').count())
            .path(name)
            .annotation(AnnotationKind::Primary.span(column..column + length).label(label));
        let report = Level::ERROR.no_name().primary_title(&self.cause).element(snippet);
        Error::whole(Renderer::plain().render(&[report]))
    }
}

/// The byte at a line and column, both counted from 1 and in characters.
fn offset(text: &str, Position { line, col }: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    text[start..].char_indices().nth(col.saturating_sub(1)).map_or(text.len(), |(at, _)| start + at)
}

/// The cause, and advice if there is any.
fn explain(code: &ron::Error) -> (String, String) {
    let unknown = |kind: &str, found: &str, expected: &[&str]| {
        let found = excerpt(found, QUOTED);
        (format!("unknown {kind} `{found}`"), did_you_mean(&found, expected.iter().copied()))
    };
    let cause = match code {
        ron::Error::NoSuchStructField { expected, found, .. } => return unknown("field", found, expected),
        ron::Error::NoSuchEnumVariant { expected, found, .. } => return unknown("variant", found, expected),
        ron::Error::ExceededRecursionLimit => "the values are nested too deeply".into(),
        ron::Error::Eof => "the file ends too early".into(),
        ron::Error::ExpectedFloat => "expected a number".into(),
        ron::Error::ExpectedInteger => "expected a whole number".into(),
        ron::Error::ExpectedString => "expected text in double quotes".into(),
        ron::Error::MissingStructField { field, .. } => format!("missing field `{field}`"),
        ron::Error::DuplicateStructField { field, .. } => format!("the field `{field}` is given twice"),
        ron::Error::Message(message) => excerpt(message, 1000),
        other => {
            let mut message = excerpt(&other.to_string(), 200);
            if let Some(initial) = message.get_mut(..1) {
                initial.make_ascii_lowercase();
            }
            message
        }
    };
    (cause, String::new())
}

//! Source text, places in it, and errors that point at them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

#[derive(Debug)]
pub struct Source {
    /// What errors call it. Two sources of one name are the same file.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into() })
    }
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub struct Span {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn whole(source: Arc<Source>) -> Self {
        Self { range: 0..source.text.len(), source }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// A part of this span, by offsets into its text.
    pub(crate) fn part(&self, start: usize, end: usize) -> Self {
        Self { source: self.source.clone(), range: self.range.start + start..self.range.start + end }
    }

    pub(crate) fn to(&self, last: &Self) -> Self {
        Self { source: self.source.clone(), range: self.range.start..last.range.end }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details { message: message.into(), span: self.clone(), help: None, via: None }))
    }
}

/// An error in a source. It prints as rustc's do, but for the leading `error: `.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    span: Span,
    help: Option<String>,
    /// The outermost use that led to the error.
    via: Option<Span>,
}

impl Diagnostic {
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn via(mut self, span: &Span) -> Self {
        self.0.via = Some(span.clone());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn snippet(span: &Span) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
            Snippet::source(&span.source.text).path(&span.source.name)
        }
        let Details { message, span, help, via } = &*self.0;
        let mut group = Level::ERROR
            .primary_title(message)
            .element(snippet(span).annotation(AnnotationKind::Primary.span(span.range.clone())));
        if let Some(via) = via {
            let note = AnnotationKind::Context.span(via.range.clone()).label("used here");
            group = group.element(snippet(via).annotation(note));
        }
        if let Some(help) = help {
            group = group.element(Level::HELP.message(help));
        }
        let text = Renderer::plain().render(&[group]);
        f.write_str(text.strip_prefix("error: ").unwrap_or(&text))
    }
}

impl std::error::Error for Diagnostic {}

pub(crate) type Result<T> = std::result::Result<T, Diagnostic>;

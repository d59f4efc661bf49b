//! Turns the parser's list of expected rules into a sentence.

use fluxwright_core::closest;
use pest::error::{Error, ErrorVariant, InputLocation};

use super::nesting::tokens;
use super::parse::Rule;
use crate::{Diagnostic, Span};

const STATEMENTS: [&str; 13] = [
    "title", "cite", "claims", "param", "base", "let", "wave", "modify", "add", "flux", "fn", "speeds",
    "modifier",
];
const ITEMS: [&str; 7] = ["scheme", "import", "let", "fn", "speeds", "wave", "modifier"];
const LINES: [&str; 6] = ["let", "return", "left", "right", "scale", "add"];

pub(super) fn explain(span: &Span, error: &Error<Rule>, is_file: bool) -> Diagnostic {
    let (InputLocation::Pos(position) | InputLocation::Span((position, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { message } => return span.part(position, position).error(message),
    };
    let text = span.text();
    let found = tokens(&text[position..]).next().map(|(start, token)| (position + start, token));
    let end_of_previous = tokens(&text[..position]).last().map_or(0, |(start, token)| start + token.len());
    let (wanted, keywords) = describe(expected, is_file);

    let Some((start, token)) = found else {
        return span
            .part(end_of_previous, end_of_previous)
            .error(format!("expected {wanted}, but the text ends"));
    };
    let here = span.part(start, start + token.trim_end().len());
    if let Some(error) = stray_character(&here, token) {
        return error;
    }
    if keywords.is_empty() && text[end_of_previous..start].contains('\n') {
        return span.part(end_of_previous, end_of_previous).error(format!("expected {wanted} after this"));
    }
    let error =
        here.error(format!("expected {wanted}, found `{}`", token.chars().take(40).collect::<String>()));
    let after = |mark: &str| text[..end_of_previous].ends_with(mark);
    match (token, closest(token, keywords.iter().copied())) {
        ("*", _) if after("*") => error.help("a power is written `a^b`"),
        ("/", _) if after("/") || !keywords.is_empty() => error.help("a comment starts with `#`"),
        ("=", _) if expected.contains(&Rule::equal) => error.help("a comparison is written `==`"),
        ("<" | ">", _) => error.help("join two comparisons with `and`"),
        (_, Some(keyword)) => error.help(format!("did you mean `{keyword}`?")),
        _ if keywords.is_empty() => error,
        _ if expected.contains(&Rule::times) && !text[end_of_previous..start].contains('\n') => {
            error.help("a product needs its `*`")
        }
        _ => error.help(format!("a line here starts with one of: {}", keywords.join(", "))),
    }
}

/// What was expected, and the keywords that could stand there.
fn describe(expected: &[Rule], is_file: bool) -> (String, &'static [&'static str]) {
    let has = |rules: &[Rule]| rules.iter().any(|rule| expected.contains(rule));
    if has(&[Rule::kw_title]) {
        return ("a statement or `}`".into(), &STATEMENTS);
    } else if has(&[Rule::result, Rule::kw_return]) {
        return ("a line of the definition or `}`".into(), &LINES);
    } else if is_file && has(&[Rule::file, Rule::EOI]) {
        return ("a scheme or a definition".into(), &ITEMS);
    } else if has(&[Rule::expression, Rule::conjunction, Rule::negation, Rule::comparison, Rule::sum])
        || has(&[Rule::product, Rule::signed, Rule::access, Rule::lone_expression, Rule::not])
    {
        return ("a value".into(), &[]);
    }
    let words = [
        (Rule::kw_then, "`then`"),
        (Rule::kw_else, "`else`"),
        (Rule::comma, "`,`"),
        (Rule::close_paren, "`)`"),
        (Rule::close_bracket, "`]`"),
        (Rule::close_brace, "`}`"),
        (Rule::equals, "`=`"),
        (Rule::colon, "`:`"),
        (Rule::open_brace, "`{`"),
        (Rule::name, "a name"),
        (Rule::field, "a field"),
        (Rule::scheme_name, "the name of a scheme"),
        (Rule::string, "text in double quotes"),
        (Rule::number, "a number"),
        (Rule::EOI, "an operator"),
    ];
    let words: Vec<&str> =
        words.into_iter().filter(|(rule, _)| has(&[*rule])).map(|(_, word)| word).collect();
    (if words.is_empty() { "`(`".into() } else { words.join(" or ") }, &[])
}

fn stray_character(here: &Span, token: &str) -> Option<Diagnostic> {
    if token.starts_with('"') && (token.len() == 1 || !token.ends_with('"')) {
        return Some(here.error("this text has no closing `\"` on its line"));
    }
    let stray = token.chars().next().filter(|c| !c.is_ascii_graphic() && !c.is_alphabetic() && *c != '−')?;
    let shown = stray.escape_debug();
    let error =
        here.error(format!("the character `{shown}` (U+{:04X}) has no meaning here", u32::from(stray)));
    let plain = match stray {
        '‐'..='―' => "-",
        '“' | '”' | '„' => "\"",
        '²' => "^2",
        '³' => "^3",
        '½' => "0.5",
        '÷' | '∕' | '⁄' => "/",
        '∗' => "*",
        '√' => "sqrt(…)",
        '∆' => "jump(…)",
        _ => return Some(error),
    };
    Some(error.help(format!("write `{plain}`")))
}

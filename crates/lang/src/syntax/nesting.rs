//! Refuses deep nesting and long words before the recursive parser meets them.

use pest::unicode::{XID_CONTINUE, XID_START};

use crate::Span;
use crate::diagnostic::Result;
use crate::limits::{NESTING, WORD};

/// What is open within one pair of brackets.
#[derive(Default)]
struct Level {
    choices: usize,
    powers: usize,
    /// Powers whose exponent is a choice, which runs on past the next operator.
    held_powers: usize,
}

pub(super) fn check(span: &Span) -> Result<()> {
    let mut outer: Vec<(Level, usize)> = Vec::new();
    let (mut level, mut base) = (Level::default(), 0);
    let mut previous = "";
    for (start, token) in tokens(span.text()) {
        let here = || span.part(start, start + token.len());
        if !token.starts_with('"') && token.chars().count() > WORD {
            return Err(here().error(format!("a name or a number may have at most {WORD} characters")));
        }
        let after_operand = ends_operand(previous);
        match token {
            "(" | "[" | "{" => {
                let inner = base + level.choices + level.powers + level.held_powers + 1;
                outer.push((std::mem::take(&mut level), std::mem::replace(&mut base, inner)));
            }
            ")" | "]" | "}" => (level, base) = outer.pop().unwrap_or_default(),
            "," => level = Level::default(),
            "^" => level.powers += 1,
            "if" if previous == "else" => {}
            "if" => {
                level.choices += 1;
                level.held_powers += std::mem::take(&mut level.powers);
            }
            "then" | "else" | "and" | "or" => level.powers = 0,
            "+" | "-" | "−" | "*" | "×" | "·" | "⋅" | "/" if after_operand => level.powers = 0,
            // Only a new statement sets a word straight after an operand.
            word if after_operand && is_word(word) => level = Level::default(),
            _ => {}
        }
        if base + level.choices + level.powers + level.held_powers > NESTING {
            let error = here().error("this is nested too deeply");
            return Err(error.help(format!("the limit is {NESTING} levels; name the inner parts with `let`")));
        }
        previous = token;
    }
    Ok(())
}

pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(|c| XID_START(c) || c == '_')
}

pub(super) fn ends_operand(token: &str) -> bool {
    let keyword = matches!(token, "if" | "then" | "else" | "and" | "or" | "not");
    !keyword && (is_word(token) || token.starts_with(|c| matches!(c, '0'..='9' | ')' | ']' | '}')))
}

/// Words, numbers and single marks, outside comments and strings.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[start..];
            let first = rest.chars().next()?;
            let until = |end: &dyn Fn(char) -> bool| rest.find(end).unwrap_or(rest.len());
            let length = match first {
                '#' => until(&|c| c == '\n' || c == '\r'),
                '"' => string_length(rest),
                '0'..='9' => number_length(rest),
                _ if is_word(rest) => until(&|c| !XID_CONTINUE(c) || c == '·'),
                c => c.len_utf8(),
            };
            start += length;
            if first != '#' && first != ';' && !first.is_whitespace() {
                return Some((start - length, &rest[..length]));
            }
        }
    })
}

/// A number ends where the grammar ends it, so that `1if` hides no keyword.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let end = if text[whole..].starts_with('.') { digits(whole + 1) } else { whole };
    let marks = ["e", "E"].into_iter().flat_map(|e| ["", "+", "-", "−"].map(|sign| (e, sign)));
    let mut exponents = marks.filter_map(|(e, sign)| text[end..].strip_prefix(e)?.strip_prefix(sign));
    exponents
        .find(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        .map_or(end, |rest| digits(text.len() - rest.len()))
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (index, c) in text.char_indices().skip(1) {
        if matches!(c, '\n' | '\r') || (c == '"' && !escaped) {
            return index + 1;
        }
        escaped = c == '\\' && !escaped;
    }
    text.len()
}

//! Characters that come along when text is pasted from a PDF or a word processor.

/// RON text with look-alikes replaced one for one, so that lines and columns stay as they were.
pub(super) struct Cleaned {
    pub text: String,
    pub suspect: Option<Suspect>,
}

/// The first foreign character that may break the syntax. Offsets are those of the original text.
pub(super) struct Suspect {
    pub character: char,
    pub at: usize,
    /// Faults before this place have another cause.
    pub from: usize,
}

pub(super) fn is_curly_quote(character: char) -> bool {
    matches!(character, '\u{2018}'..='\u{201f}' | '«' | '»' | '″')
}

/// Replaces dashes and odd spaces outside strings and comments.
pub(super) fn clean(text: &str) -> Cleaned {
    let mut cleaned = Cleaned { text: String::with_capacity(text.len()), suspect: None };
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let at = text.len() - rest.len();
        if let Some(length) = verbatim_length(rest) {
            let (verbatim, after) = rest.split_at(length);
            if character == '"' && cleaned.suspect.is_none() {
                cleaned.suspect = false_close(verbatim, after).map(|(offset, quote)| Suspect {
                    character: quote,
                    at: at + offset,
                    from: at,
                });
            }
            cleaned.text += verbatim;
            rest = after;
        } else {
            let plain = plain(character);
            if !plain.is_ascii() && !plain.is_alphanumeric() {
                cleaned.suspect.get_or_insert(Suspect { character, at, from: at });
            }
            cleaned.text.push(plain);
            rest = &rest[character.len_utf8()..];
        }
    }
    cleaned
}

fn plain(character: char) -> char {
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => '-',
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    }
}

/// A curly quote that was meant to close `string`, which shows in what follows the quote that did.
fn false_close(string: &str, after: &str) -> Option<(usize, char)> {
    if after.trim_start().starts_with([',', ')', ']', '}', ':', '/']) {
        return None;
    }
    string.char_indices().rfind(|&(_, character)| is_curly_quote(character) && character != '’')
}

/// The length of the comment or string at the start of `rest`. An unclosed one runs to the end.
fn verbatim_length(rest: &str) -> Option<usize> {
    let length = match rest.as_bytes() {
        [b'/', b'/', ..] => rest.find('\n'),
        [b'/', b'*', ..] => block_comment_length(rest.as_bytes()),
        [b'"', ..] => string_length(rest.as_bytes()),
        [b'r', b'"' | b'#', ..] => {
            let body = rest[1..].trim_start_matches('#').strip_prefix('"')?;
            let opening = rest.len() - body.len();
            let close = format!("\"{}", &rest[1..opening - 1]);
            body.find(&close).map(|end| opening + end + close.len())
        }
        _ => return None,
    };
    Some(length.unwrap_or(rest.len()))
}

fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn block_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

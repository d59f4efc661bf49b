//! The crate's one error.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::Path;

/// A file that could not be read or written. Its `Display` is the whole message: file, place and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

impl Error {
    /// A message that already names its file.
    pub(crate) fn whole(message: String) -> Self {
        Self { message }
    }

    pub(crate) fn new(file: impl Display, cause: impl Display) -> Self {
        Self::whole(format!("{file}: {cause}"))
    }

    /// `action` completes "cannot …".
    pub(crate) fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            ErrorKind::StorageFull => "the disk is full".into(),
            ErrorKind::QuotaExceeded => "the disk quota is used up".into(),
            _ => error.to_string(),
        };
        Self::new(path.display(), format_args!("cannot {action}: {cause}"))
    }
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A character with its code point, since the troublesome ones look like others or like nothing.
pub(crate) fn describe(character: char) -> String {
    format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character))
}

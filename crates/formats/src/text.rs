//! Text as people save it.
//!
//! UTF-8 and UTF-16 are read with or without a byte-order mark, and UTF-32 with one. Bytes that are not
//! UTF-8 are read as Windows-1252. Every line ends in LF afterwards.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, input};

/// The largest text file that is read.
pub const MAX_BYTES: usize = 4 << 20;

/// The end-of-file mark of DOS editors.
const CTRL_Z: char = '\x1a';

/// Reads and decodes a text file.
pub fn read(path: &Path) -> Result<String, Error> {
    decode(&input::read(path, MAX_BYTES as u64)?, &path.display().to_string())
}

/// Decodes the bytes of the file called `name`.
pub fn decode(bytes: &[u8], name: &str) -> Result<String, Error> {
    let refused = |cause| Error::new(name, cause);
    input::within(bytes.len() as u64, MAX_BYTES as u64).map_err(refused)?;
    let text = to_unicode(bytes).map_err(refused)?;
    Ok(trim_marks(&text).map_err(refused)?.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether a file starts as text does.
pub(crate) fn starts_as_text(bytes: &[u8]) -> bool {
    to_unicode(&bytes[..bytes.len().min(16)]).is_ok_and(|start| !start.contains(is_binary))
}

/// Decodes, without a copy where the bytes are UTF-8 already.
pub(crate) fn to_unicode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let utf16 = |encoding: &'static Encoding| Ok(encoding.decode_without_bom_handling(bytes).0);
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(UTF_16LE),
        [0xfe, 0xff, ..] => utf16(UTF_16BE),
        _ => unmarked_utf16(bytes).map_or_else(|| Ok(eight_bit(bytes)), utf16),
    }
}

/// Drops the byte-order mark and a final Ctrl-Z, and refuses what is not text.
pub(crate) fn trim_marks(text: &str) -> Result<&str, String> {
    let mut text = text.trim_start_matches('\u{feff}');
    if let Some(before) = text.trim_end_matches(['\r', '\n']).strip_suffix(CTRL_Z) {
        text = before.trim_end_matches(CTRL_Z);
    }
    match text.find(is_binary) {
        Some(at) => Err(format!(
            "this is binary data, not text: line {} holds the control character U+{:04X}",
            line_number(text, at),
            text.as_bytes()[at]
        )),
        None => Ok(text),
    }
}

/// The line, counted from 1, of the byte at `offset`, whatever the line ends are.
pub(crate) fn line_number(text: &str, offset: usize) -> usize {
    let before = &text[..offset];
    1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()
}

fn is_binary(character: char) -> bool {
    character < ' ' && !character.is_whitespace()
}

/// In UTF-16 every other byte of ASCII is zero, and files of ours are mostly ASCII.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let marks = |high: usize, low: usize| high > pairs.len() / 8 && high > 4 * low;
    match (zeros(0), zeros(1)) {
        (first, second) if marks(second, first) => Some(UTF_16LE),
        (first, second) if marks(first, second) => Some(UTF_16BE),
        _ => None,
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, String> {
    let (units, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    let text = text.filter(|_| rest.is_empty()).ok_or("the file starts as UTF-32 but does not go on so")?;
    Ok(text.into())
}

/// Falls back byte by byte, so that one stray accent does not garble the UTF-8 around it.
fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text.into()
}

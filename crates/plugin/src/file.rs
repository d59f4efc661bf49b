//! What must be known of a file before the system's loader sees it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The absolute path: given a bare file name, the loader would search folders of its own.
pub(crate) fn vet(path: &Path) -> Result<PathBuf, String> {
    let unreadable = |error| format!("cannot open the plugin: {error}");
    let absolute = path.canonicalize().map_err(unreadable)?;
    let metadata = absolute.metadata().map_err(unreadable)?;
    if !metadata.is_file() {
        return Err("this is not a plain file, so it is not a shared library".into());
    }
    let mut header = Vec::new();
    File::open(&absolute).and_then(|file| file.take(64).read_to_end(&mut header)).map_err(unreadable)?;
    // The loader maps a file without looking at its length, and then dies on the missing part.
    match (metadata.len(), elf_length(&header)) {
        (0, _) => Err("this file is empty, so it is not a shared library".into()),
        (length, Some(whole)) if length < whole => {
            Err(format!("this shared library is truncated: it has {length} of its {whole} bytes"))
        }
        _ => Ok(absolute),
    }
}

/// The end of a 64-bit little-endian ELF file's section table, which linkers write last.
fn elf_length(header: &[u8]) -> Option<u64> {
    let header: &[u8; 64] = header.try_into().ok().filter(|_| header.starts_with(b"\x7fELF\x02\x01"))?;
    let field =
        |at: usize, size| header[at..at + size].iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
    let (table, entry_size, entries) = (field(0x28, 8), field(0x3A, 2), field(0x3C, 2));
    Some(table.saturating_add(entry_size * entries))
}

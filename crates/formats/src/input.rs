//! Opening files and taking memory, in ways that fail with a message rather than hang or abort.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::Error;

/// An ordinary file and its length. Pipes and devices are refused unopened: they may block or never end.
pub(crate) fn open(path: &Path) -> Result<(File, u64), Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { "a folder" } else { "a device or a pipe" };
        return Err(Error::new(path.display(), format_args!("this is {kind}, not a file")));
    }
    Ok((File::open(path).map_err(failed)?, metadata.len()))
}

/// The bytes of a file no longer than `limit`.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let refused = |cause| Error::new(path.display(), cause);
    let (file, length) = open(path)?;
    within(length, limit).map_err(refused)?;
    let mut bytes = reserve(usize::try_from(length).unwrap_or(usize::MAX)).map_err(refused)?;
    // The file may grow while it is read.
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Error::io(path, "read", &error))?;
    within(bytes.len() as u64, limit).map_err(refused)?;
    Ok(bytes)
}

pub(crate) fn within(length: u64, limit: u64) -> Result<(), String> {
    if length > limit {
        return Err(format!("the file is larger than the limit of {} MiB", limit >> 20));
    }
    Ok(())
}

/// An empty vector with room for `count` items.
pub(crate) fn reserve<T>(count: usize) -> Result<Vec<T>, String> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| {
        format!("there is not enough memory for another {} MiB", count.saturating_mul(size_of::<T>()) >> 20)
    })?;
    Ok(items)
}

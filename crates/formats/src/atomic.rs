//! Writing a file so that it is either whole or as it was before.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::Error;

const PREFIX: &str = ".fluxwright-";
const SUFFIX: &str = ".partial";

/// Fills a temporary file beside `path`, flushes it to the disk and renames it.
pub fn write(path: &Path, fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<(), Error> {
    replace(path, fill).map_err(|error| Error::io(path, "write", &error))
}

/// Writes `bytes` as [`write()`] does.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write(path, |out| out.write_all(bytes))
}

/// Creates the folder `dir` and proves that it takes a file.
pub fn prepare_folder(dir: &Path) -> Result<(), Error> {
    if dir.exists() && !dir.is_dir() {
        return Err(Error::new(dir.display(), "this is a file, not a folder"));
    }
    fs::create_dir_all(dir).map_err(|error| Error::io(dir, "create the folder", &error))?;
    temporary(dir)
        .and_then(|mut probe| probe.as_file_mut().write_all(b"probe").and(probe.as_file().sync_all()))
        .map_err(|error| Error::io(dir, "write in the folder", &error))
}

/// Removes the temporary files that a killed process left in `dir`. Nobody may be writing there.
pub fn remove_leftovers(dir: &Path) {
    for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX)) {
            // One that stays only takes up room.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> io::Result<()> {
    // A rename would put a file in the place of a device such as /dev/null.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("a folder, device or pipe has this name"));
    }
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (file, name) = temporary(dir)?.into_parts();
    let mut out = BufWriter::with_capacity(1 << 16, file);
    fill(&mut out)?;
    out.into_inner()?.sync_all()?;
    name.persist(path)?;
    // This makes the rename survive a power cut, on the systems that can sync a folder.
    let _ = File::open(dir).and_then(|dir| dir.sync_all());
    Ok(())
}

/// Opened by hand, because `tempfile` would make it private to its owner.
fn temporary(dir: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(dir, |path| File::create_new(path))
}

//! Writes the single files that commands produce.

use std::path::Path;

use fluxwright_formats::atomic;
use fluxwright_report::Figure;

use crate::Error;
use crate::answer::note;

/// A user's text as part of a file name.
pub(crate) fn safe_name(text: &str) -> String {
    text.chars().take(60).map(|c| if c.is_alphanumeric() || "-_+".contains(c) { c } else { '_' }).collect()
}

/// Makes the file's folder if need be, and says so if it replaces a file with other contents.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    prepare(path)?;
    let replaces = path.is_file() && !std::fs::read(path).is_ok_and(|earlier| earlier == bytes);
    atomic::write_bytes(path, bytes).map_err(Error::failed)?;
    if replaces {
        note(format_args!("note: replaced the earlier {}", path.display()));
    }
    Ok(())
}

/// Finds out before any work is done whether `path` can be written.
pub(crate) fn prepare(path: &Path) -> Result<(), Error> {
    if path.exists() && !path.is_file() {
        return Err(Error::Input(format!(
            "{}: this is not a plain file, so it cannot be written",
            path.display()
        )));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    atomic::prepare_folder(folder).map_err(Error::input)
}

/// Whether the path of a picture asks for SVG rather than PNG.
pub(crate) fn is_svg(path: &Path) -> Result<bool, Error> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" || extension == "png" => Ok(extension == "svg"),
        _ => Err(Error::Input(format!("{}: the name of a picture ends in .png or .svg", path.display()))),
    }
}

pub(crate) fn save_figure(figure: &Figure, path: &Path) -> Result<(), Error> {
    if is_svg(path)? {
        save(path, figure.svg().as_bytes())
    } else {
        save(path, &figure.png().map_err(Error::failed)?)
    }
}

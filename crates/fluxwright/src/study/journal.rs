//! The outcomes that a sweep or a search has so far, so that it can be taken up again.
//!
//! Each rank appends lines of JSON to a file of its own. A line holds a trial's key and its outcome.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use fluxwright_formats::atomic;

use super::trial::Outcome;
use crate::Error;

/// Its number is the format's version.
const FOLDER: &str = "journal-1";

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    pub known: HashMap<String, Outcome>,
}

impl Journal {
    pub fn open(out: &Path, rank: usize) -> Result<Self, Error> {
        let folder = out.join(FOLDER);
        atomic::prepare_folder(&folder).map_err(Error::input)?;
        let path = folder.join(format!("rank-{rank}.jsonl"));
        let open = || {
            let mut known = HashMap::new();
            for entry in fs::read_dir(&folder)? {
                // A line that a killed process left unfinished only means that its trial is done again.
                let bytes = fs::read(entry?.path())?;
                known.extend(
                    bytes
                        .split(|&byte| byte == b'\n')
                        .filter_map(|line| serde_json::from_slice::<(String, Outcome)>(line).ok()),
                );
            }
            std::io::Result::Ok((known, File::options().append(true).create(true).open(&path)?))
        };
        let (known, file) = open().map_err(|error| {
            Error::Input(format!("{}: cannot open the journal: {error}", folder.display()))
        })?;
        Ok(Self { path, file, known })
    }

    /// A refusal may be for want of memory or of a compiler, so it is not kept.
    pub fn append(&self, key: &str, outcome: &Outcome) -> Result<(), Error> {
        if outcome.is_refused {
            return Ok(());
        }
        let brief = Outcome { text: String::new(), history: Vec::new(), ..outcome.clone() };
        let line = format!("\n{}", serde_json::to_string(&(key, brief)).map_err(Error::failed)?);
        (&self.file)
            .write_all(line.as_bytes())
            .map_err(|error| Error::Failed(format!("{}: cannot write: {error}", self.path.display())))
    }
}

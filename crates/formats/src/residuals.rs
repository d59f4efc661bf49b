//! The residual history of a run in progress: a log beside the checkpoint, of whose format it is a part.
//!
//! Each record is the step as a u64, then the time and the residual as f64, all little-endian.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::csv::{self, Value};
use crate::{Error, atomic};

pub const FILE: &str = "residuals.log";
const RECORD: usize = 24;

pub struct Log {
    path: PathBuf,
    file: BufWriter<File>,
}

impl Log {
    /// Opens the log in `folder`, and drops what it holds of the steps after `step`.
    pub fn open(folder: &Path, step: u64) -> Result<Self, Error> {
        let path = folder.join(FILE);
        let open = || {
            std::fs::create_dir_all(folder)?;
            let mut file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            let mut kept = 0;
            for record in records(&file) {
                if !(1..=step).contains(&record?.0) {
                    break;
                }
                kept += RECORD as u64;
            }
            file.set_len(kept)?;
            file.seek(SeekFrom::End(0))?;
            Ok(BufWriter::new(file))
        };
        let file = open().map_err(|error| Error::io(&path, "open the residual log", &error))?;
        Ok(Self { path, file })
    }

    pub fn push(&mut self, step: u64, time: f64, residual: f64) -> Result<(), Error> {
        let record = [step.to_le_bytes(), time.to_le_bytes(), residual.to_le_bytes()];
        self.file.write_all(record.as_flattened()).map_err(|error| Error::io(&self.path, "write", &error))
    }

    /// Puts every record on the disk, as a checkpoint needs.
    pub fn sync(&mut self) -> Result<(), Error> {
        let synced = self.file.flush().and_then(|()| self.file.get_ref().sync_data());
        synced.map_err(|error| Error::io(&self.path, "write", &error))
    }

    pub fn write_csv(&mut self, path: &Path) -> Result<(), Error> {
        self.sync()?;
        atomic::write(path, |out| {
            out.write_all(b"step,time,residual\n")?;
            records(&File::open(&self.path)?).try_for_each(|record| {
                let (step, time, residual) = record?;
                out.write_all(
                    csv::line([Value::Count(step), Value::Number(time), Value::Number(residual)]).as_bytes(),
                )
            })
        })
    }
}

/// A last record that a killed process left unfinished is not one.
fn records(file: &File) -> impl Iterator<Item = io::Result<(u64, f64, f64)>> {
    let mut reader = BufReader::new(file);
    std::iter::from_fn(move || {
        let mut record = [[0; 8]; 3];
        match reader.read_exact(record.as_flattened_mut()) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => None,
            read => Some(read.map(|()| {
                (u64::from_le_bytes(record[0]), f64::from_le_bytes(record[1]), f64::from_le_bytes(record[2]))
            })),
        }
    })
}

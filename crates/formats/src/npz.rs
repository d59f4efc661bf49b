//! NumPy's `.npz` archives, uncompressed.

use std::error::Error as StdError;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;

use fluxwright_core::did_you_mean;
use ndarray::{Array2, ArrayView2};
use ndarray_npy::npy::header::Header;
use ndarray_npy::{ReadNpyExt, WritableElement, WriteNpyExt};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::snapshot::FIELD_NAMES;
use crate::{Error, Snapshot, atomic, input};

type Outcome<T> = Result<T, Box<dyn StdError + Send + Sync>>;

/// Writes the arrays `rho`, `u`, `v`, `p`, `x`, `y` and, if there is one, `solid`.
pub fn write(path: &Path, snapshot: &Snapshot) -> Result<(), Error> {
    atomic::write(path, |out| {
        snapshot.shape()?;
        let mut out = Latch { inner: out, position: 0, end: 0, failure: None };
        let written = write_archive(&mut out, snapshot).map_err(io::Error::other);
        out.failure.map_or(written, Err)
    })
}

/// Reads the two-dimensional array of doubles called `name`.
pub fn read(path: &Path, name: &str) -> Result<Array2<f64>, Error> {
    let (file, length) = input::open(path)?;
    read_array(BufReader::new(file), length, name)
        .map_err(|cause| Error::new(path.display(), format_args!("cannot read the array `{name}`: {cause}")))
}

fn write_archive(out: impl Write + Seek, snapshot: &Snapshot) -> Outcome<()> {
    let mut zip = ZipWriter::new(out);
    for (name, field) in FIELD_NAMES.into_iter().zip(snapshot.fields) {
        add(&mut zip, name, field)?;
    }
    add(&mut zip, "x", snapshot.x)?;
    add(&mut zip, "y", snapshot.y)?;
    if let Some(solid) = snapshot.solid {
        add(&mut zip, "solid", solid)?;
    }
    zip.finish()?;
    Ok(())
}

fn add<T: WritableElement>(
    zip: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    array: ArrayView2<T>,
) -> Outcome<()> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true);
    zip.start_file(format!("{name}.npy"), options)?;
    Ok(array.write_npy(BufWriter::new(zip))?)
}

fn read_array(file: impl Read + Seek, length: u64, name: &str) -> Outcome<Array2<f64>> {
    let mut zip = ZipArchive::new(file)?;
    let Some(index) = zip.index_for_name(&format!("{name}.npy")) else {
        let files: Vec<_> = zip.file_names().flatten().collect();
        let names = files.iter().filter_map(|file| file.strip_suffix(".npy"));
        return Err(format!("there is no such array; {}", did_you_mean(name, names)).into());
    };
    // The array's reader allocates whatever the header asks for.
    let shape = Header::from_reader(&mut zip.by_index(index)?)?.shape;
    if shape.iter().fold(8, |bytes: u64, &size| bytes.saturating_mul(size as u64)) > length {
        return Err(format!("the file is too short for doubles of the shape {shape:?}").into());
    }
    Ok(Array2::read_npy(zip.by_index(index)?)?)
}

/// Keeps the first failure and discards what follows. A `ZipWriter` that sees a failure prints a
/// complaint of its own when it is dropped.
struct Latch<W> {
    inner: W,
    position: u64,
    end: u64,
    failure: Option<io::Error>,
}

impl<W> Latch<W> {
    fn attempt(&mut self, action: impl FnOnce(&mut W) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = action(&mut self.inner).err();
        }
    }
}

impl<W: Write> Write for Latch<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|inner| inner.write_all(bytes));
        self.position += bytes.len() as u64;
        self.end = self.end.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush);
        Ok(())
    }
}

impl<W: Seek> Seek for Latch<W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.attempt(|inner| inner.seek(to).map(drop));
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
            SeekFrom::End(offset) => self.end.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}

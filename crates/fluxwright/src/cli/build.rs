//! `compile` and `export`.

use std::path::{Path, PathBuf};

use fluxwright_kernel::source::{Language, export};
use serde_json::json;

use crate::answer::Answer;
use crate::parameters::Parameters;
use crate::scheme::native;
use crate::{Error, Scheme, files};

/// Build a scheme into a plugin that can be handed to others
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright compile mine.flux -o libmine.so")]
pub(super) struct Compile {
    /// A shipped scheme or a .flux file
    scheme: String,
    /// The library to write
    #[arg(long, short, value_name = "LIB")]
    out: PathBuf,
    #[command(flatten)]
    parameters: Parameters,
}

impl Compile {
    pub fn answer(&self) -> Result<Answer, Error> {
        let scheme = self.parameters.load(&self.scheme)?;
        let graph = scheme.graph("to compile")?;
        prepare(&self.out, &scheme)?;
        files::save(&self.out, &native::portable(graph)?)?;
        let json = json!({ "scheme": scheme.name(), "out": self.out.to_string_lossy() });
        Ok(Answer::new(json, format!("The plugin is {}\n", self.out.display())))
    }
}

/// A slip of the shell's completion must not cost the user their scheme.
fn prepare(out: &Path, scheme: &Scheme) -> Result<(), Error> {
    let is_source = out.canonicalize().is_ok_and(|out| {
        scheme
            .documents()
            .iter()
            .any(|file| Path::new(&file.name).canonicalize().is_ok_and(|path| path == out))
    });
    if is_source || out.extension().is_some_and(|extension| extension == "flux" || extension == "ron") {
        return Err(Error::Input(format!(
            "{}: this is the name of a scheme or case file, not of the output",
            out.display()
        )));
    }
    files::prepare(out)
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    C,
    Fortran,
    Rust,
}

/// Write a scheme as one function, to paste into another solver
#[derive(clap::Args)]
#[command(after_help = "Example:\n  fluxwright export hllem-fp1d --to fortran -o flux.f90")]
pub(super) struct Export {
    /// A shipped scheme or a .flux file
    scheme: String,
    /// The language to write
    #[arg(long, value_name = "LANGUAGE")]
    to: Target,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    parameters: Parameters,
}

impl Export {
    pub fn answer(&self) -> Result<Answer, Error> {
        let scheme = self.parameters.load(&self.scheme)?;
        let language = match self.to {
            Target::C => Language::C,
            Target::Fortran => Language::Fortran,
            Target::Rust => Language::Rust,
        };
        let code = export(scheme.graph("to export")?, language);
        let json = json!({ "scheme": scheme.name(), "code": code });
        let Some(out) = &self.out else { return Ok(Answer::new(json, code)) };
        prepare(out, &scheme)?;
        files::save(out, code.as_bytes())?;
        Ok(Answer::new(json, format!("The function is in {}\n", out.display())))
    }
}

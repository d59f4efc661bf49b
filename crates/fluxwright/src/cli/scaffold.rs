//! `new`: files to start from.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX};
use std::path::{Path, PathBuf};

use fluxwright_plugin::{HEADER, SDK_SOURCE};
use serde_json::json;

use crate::answer::Answer;
use crate::{Error, files};

const SCHEME: &str = include_str!("../../templates/scheme.flux");
const CASE: &str = include_str!("../../templates/case.ron");
const RUST_MANIFEST: &str = include_str!("../../templates/plugin.toml");
const RUST_PLUGIN: &str = include_str!("../../templates/plugin.rs");
const C_PLUGIN: &str = include_str!("../../templates/plugin.c");

/// What the templates have in place of the name.
const BLANK: &str = "your-name";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Rust,
    C,
}

/// Start a scheme file, a case file or a plugin
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fluxwright new mine
  fluxwright new tube --case
  fluxwright new fast --plugin
  fluxwright new fast --plugin --language c")]
pub(super) struct New {
    /// A name or a path
    #[arg(value_name = "NAME")]
    path: PathBuf,
    /// Write a case, NAME.ron
    #[arg(long, conflicts_with = "plugin")]
    case: bool,
    /// Write a plugin, in the folder NAME
    #[arg(long)]
    plugin: bool,
    /// The plugin's language
    #[arg(long, default_value = "rust", requires = "plugin")]
    language: Language,
}

impl New {
    pub fn answer(&self) -> Result<Answer, Error> {
        let is_case = self.case || self.path.extension().is_some_and(|extension| extension == "ron");
        let name = self.path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let name = name.trim_end_matches(".flux").trim_end_matches(".ron");
        let is_letter = |c: char| if self.plugin { c.is_ascii_alphabetic() } else { c.is_alphabetic() };
        if !name.starts_with(is_letter)
            || !name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || "-_".contains(c))
        {
            return Err(Error::Input(format!(
                "`{name}` cannot be a name, which is a letter and then letters, digits, `-` or `_`"
            )));
        }
        let file = self.path.with_file_name(format!("{name}.{}", if is_case { "ron" } else { "flux" }));
        let (path, shown) = (&self.path, self.path.display());
        let library = format!("{DLL_PREFIX}{}.{DLL_EXTENSION}", name.replace('-', "_"));
        let (next, templates) = match (self.plugin, self.language) {
            (false, _) if is_case => (format!("fluxwright grid {}", file.display()), vec![(file, CASE)]),
            (false, _) => (format!("fluxwright check {}", file.display()), vec![(file, SCHEME)]),
            (true, Language::Rust) => (
                format!(
                    "cargo build --release --manifest-path {shown}/Cargo.toml\n  fluxwright check {shown}/target/release/{library}"
                ),
                vec![
                    (path.join("Cargo.toml"), RUST_MANIFEST),
                    (path.join("src/lib.rs"), RUST_PLUGIN),
                    (path.join("src/sdk.rs"), SDK_SOURCE),
                ],
            ),
            (true, Language::C) => (
                format!(
                    "cc -O3 -shared -fPIC {shown}/{name}.c -o {shown}/{library} -lm\n  fluxwright check {shown}/{library}"
                ),
                vec![(path.join(format!("{name}.c")), C_PLUGIN), (path.join("fluxwright.h"), HEADER)],
            ),
        };
        let paths: Vec<&Path> = templates.iter().map(|(path, _)| path.as_path()).collect();
        if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            return Err(Error::Input(format!("{}: this file already exists", taken.display())));
        }
        templates
            .iter()
            .try_for_each(|(path, template)| files::save(path, template.replace(BLANK, name).as_bytes()))?;
        let written: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        Ok(Answer::new(
            json!({ "files": written }),
            format!("Wrote {}. Next:\n  {next}\n", written.join(", ")),
        ))
    }
}

//! Runs the binary as a user would, in a folder of its own.

// Each test binary uses a part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_fluxwright");

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// An empty working folder.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// A program that runs here, with a kernel cache that the tests share and no plugins of the user's.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("FLUXWRIGHT_PLUGIN_PATH")
            .env("XDG_DATA_HOME", self.path("data"));
        command.env("FLUXWRIGHT_CACHE", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    /// `line` is split as a shell would split it.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(shlex::split(line).unwrap());
        command
    }

    /// The JSON of a command that succeeds.
    pub fn json(&self, line: &str) -> Value {
        self.json_with_status(line, 0)
    }

    pub fn json_with_status(&self, line: &str, status: i32) -> Value {
        serde_json::from_slice(&finish(self.command(line).arg("--json"), status).stdout).unwrap()
    }

    /// The standard output of a command that succeeds.
    pub fn stdout(&self, line: &str) -> String {
        String::from_utf8(finish(&mut self.command(line), 0).stdout).unwrap()
    }

    /// The standard error of a command that exits with `status`.
    pub fn stderr(&self, line: &str, status: i32) -> String {
        String::from_utf8(finish(&mut self.command(line), status).stderr).unwrap()
    }

    /// Asserts that the command is refused as bad input, with a message that holds each of `words`.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        assert_mentions(&self.stderr(line, 2), words);
    }
}

#[track_caller]
pub fn finish(command: &mut Command, status: i32) -> Output {
    let output = command.output().unwrap();
    let [out, error] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{out}\n{error}");
    output
}

#[track_caller]
pub fn assert_mentions(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "`{word}` is not in:\n{text}");
    }
}

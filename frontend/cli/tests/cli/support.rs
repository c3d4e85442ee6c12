//! Runs the binary in a scratch folder, and reads what it prints.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, process};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_mutact");

/// Only there to end a test that hangs.
pub const PATIENCE: Duration = Duration::from_mins(5);

/// A scratch folder in which commands run. It also holds their cache.
pub struct Sandbox(TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A sandbox with copies of these files from `models/`.
    pub fn with_models(names: &[&str]) -> Self {
        let sandbox = Self::new();
        for name in names {
            sandbox.write(name, fs::read(repository("models").join(name)).unwrap());
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `program`, ready to run here, with `mutact` on its path.
    pub fn process(&self, program: &str) -> process::Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(BINARY).parent().map(Path::to_owned);
        let path = env::join_paths(ours.into_iter().chain(env::split_paths(&path))).unwrap();
        let mut command = process::Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path);
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command.env("RUST_BACKTRACE", "0").env("NO_COLOR", "1");
        command
    }

    /// `mutact`, for a test that sets its arguments, environment or input itself.
    pub fn command(&self) -> Command {
        let mut command = Command::from_std(self.process(BINARY));
        command.timeout(PATIENCE);
        command
    }

    /// Runs `mutact` with `arguments`, which are split at spaces.
    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(self.command().args(arguments.split_whitespace()))
    }

    /// Runs a `bash` script, which stops at its first error.
    pub fn shell(&self, script: &str) -> Ran {
        let mut command = Command::from_std(self.process("bash"));
        Ran::of(
            command
                .timeout(PATIENCE)
                .args(["-e", "-o", "pipefail", "-c", script]),
        )
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no `{text}` in\n{}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no `{text}` in\n{}",
            self.stderr
        );
        self
    }

    /// Standard output, as a document of format 1.
    #[track_caller]
    pub fn json(&self) -> Value {
        let document: Value = serde_json::from_str(&self.stdout).unwrap();
        assert_eq!(document["format"], 1);
        document
    }
}

impl From<process::Output> for Ran {
    fn from(output: process::Output) -> Self {
        Self {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

/// A path from the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

/// Whether `program` is on the path. If not, the test should return; see [`skip`].
pub fn installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !found {
        assert!(env::var_os("CI").is_none(), "{program} is not installed");
        skip(&format!("{program} is not installed"));
    }
    found
}

/// Says that a test is skipped, so that it shows even though the test passes.
#[expect(clippy::explicit_write, reason = "the harness captures `eprintln!`")]
pub fn skip(reason: &str) {
    use std::io::Write;
    let test = std::thread::current();
    let name = test.name().unwrap_or("a test");
    writeln!(std::io::stderr(), "SKIPPED {name}: {reason}").unwrap();
}

//! Writes files so that each is either whole or as it was before.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use tempfile::NamedTempFile;

use crate::exit::Failure;

/// Makes `folder` and checks that it takes files, so that a long run does not fail at its end.
pub fn prepare_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(|error| Failure::file("write to the folder", folder, cause(&error, folder)))
}

/// Checks that `path` can be written, and makes its folder.
pub fn prepare_file(path: &Path) -> Result<(), Failure> {
    if path.is_dir() {
        Err(Failure::file("write", path, "it is a folder"))
    } else if is_stream(path) {
        Ok(())
    } else {
        prepare_folder(folder_of(path))
    }
}

/// As [`prepare_file`], and refuses to write over one of the command's `inputs`.
pub fn prepare_result(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Failure> {
    if let Ok(target) = fs::canonicalize(path)
        && target.is_file()
        && (inputs.iter().flat_map(fs::canonicalize)).any(|input| input == target)
    {
        return Err(Failure::file(
            "write",
            path,
            "it is an input of this command",
        ));
    }
    prepare_file(path)
}

/// Writes a JSON document on one line.
pub fn write_json(path: &Path, document: &impl Serialize) -> Result<(), Failure> {
    write(
        path,
        serde_json::to_string(document).map_err(Failure::broken)? + "\n",
    )
}

/// Puts `contents` in the place of whatever `path` held.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    replace(path, contents.as_ref()).map_err(|it| Failure::file("write", path, cause(&it, path)))
}

/// Writes a file that does not exist yet.
pub fn create(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    draft(path, contents.as_ref())
        .and_then(|draft| Ok(draft.persist_noclobber(path).map(drop)?))
        .map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => Failure::file("create", path, "it exists already"),
            _ => Failure::file("create", path, cause(&error, path)),
        })
}

/// As [`write()`], with the system's own error.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return fs::write(path, contents);
    }
    // A link stays a link, and a file keeps its permissions.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = draft(&target, contents)?;
    if let Ok(old) = fs::metadata(&target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(target)?;
    Ok(())
}

fn draft(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    // Opened by hand, as the usual temporary file is readable by its owner alone.
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(path), |it| fs::File::create_new(it))?;
    draft.as_file_mut().write_all(contents)?;
    Ok(draft)
}

/// Devices and pipes, such as `/dev/stdout`, must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|it| !it.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// The error, without the name of any temporary file.
fn cause(error: &io::Error, path: &Path) -> String {
    match error.kind() {
        io::ErrorKind::AlreadyExists if path.is_file() => "it is a file".to_owned(),
        kind if error.get_ref().is_some() => kind.to_string(),
        _ => error.to_string(),
    }
}

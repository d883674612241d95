//! Bytes in and out: bounded reading, and saving that never leaves half a file.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use super::{Error, Result};

/// The most bytes that are read.
#[derive(Clone, Copy)]
struct Limits {
    /// Of any file but a project, and of anything after unpacking.
    other: u64,
    project: u64,
}

/// No larger project is saved, so whatever is saved opens again.
pub const MAX_PROJECT_BYTES: u64 = 16 << 30;
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// How each project that we write begins.
pub const PROJECT_START: &str = "(\n  format:";

pub const GZIP_START: &[u8] = b"\x1f\x8b";

/// The first few bytes, of a plain file. A pipe could not be read again.
pub fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        file.take(64).read_to_end(&mut head).ok();
    }
    head
}

/// Unpacks gzip.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_within(path, Limits { other: MAX_FILE_BYTES, project: MAX_PROJECT_BYTES })
}

fn read_within(path: &Path, limits: Limits) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| Error::new(format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    let mut file = BufReader::new(file);
    let is_project = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron"))
        || file.fill_buf().map_err(unreadable)?.starts_with(PROJECT_START.as_bytes());
    let limit = if is_project { limits.project } else { limits.other };
    if size > limit {
        return Err(too_large(limit));
    }
    let bytes = read_at_most(file, limit, unreadable)?;
    if bytes.starts_with(GZIP_START) { gunzip(&bytes, limits.other) } else { Ok(bytes) }
}

pub fn gunzip(bytes: &[u8], limit: u64) -> Result<Vec<u8>> {
    read_at_most(flate2::read::MultiGzDecoder::new(bytes), limit, |error| {
        Error::new(format!("the gzip data is damaged ({error}); get the file again"))
    })
}

fn read_at_most(
    source: impl Read,
    limit: u64,
    failure: impl Fn(io::Error) -> Error,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes).map_err(failure)?;
    if bytes.len() as u64 > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

pub fn too_large(limit: u64) -> Error {
    Error::new(format!(
        "it holds over {} GB, the most that is read; cut out the region that you need",
        limit >> 30
    ))
}

/// Writes beside the file and then renames, so the old file stays whole if anything fails.
pub fn write_safely(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| file.write_all(bytes))
}

/// An error of ours that `write` passes on is given as it is.
pub fn write_with(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    // Through a link, the file that it points to is the one to replace.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&target, write).map_err(|error| {
        let error = match error.downcast::<Error>() {
            Ok(own) => return own,
            Err(error) => error,
        };
        let cause = if error.kind() == io::ErrorKind::NotFound {
            "the folder does not exist".into()
        } else {
            error.to_string()
        };
        Error::new(format!("cannot be saved: {cause}; nothing was changed, so try another place"))
            .in_file(path.display())
    })
}

fn replace(target: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must not be renamed over.
        return write(&mut File::create(target)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by `create_new`, so that it gets the usual permissions and not a temporary file's.
    let mut draft = tempfile::Builder::new()
        .prefix(".tourwright")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_project_may_be_larger_than_other_files_under_any_name() {
        let folder = tempfile::tempdir().unwrap();
        let saved = crate::formats::project::write(&crate::model::Project::default()).unwrap();
        let limits = Limits { other: 100, project: 10_000 };
        let read = |name: &str, text: &str| {
            fs::write(folder.path().join(name), text).unwrap();
            read_within(&folder.path().join(name), limits).is_ok()
        };
        assert!(read("plan.ron", &saved) && read("plan", &saved));
        assert!(!read("list.csv", &"x".repeat(101)) && !read("plan.ron", &"x".repeat(10_001)));
    }

    #[test]
    fn a_save_that_breaks_off_halfway_never_touches_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.ron");
        write_safely(&path, b"old").unwrap();
        let outcome = write_with(&path, |file| {
            file.write_all(b"half of the n")?;
            // What a crash at this moment would leave.
            assert_eq!(fs::read(&path).unwrap(), b"old");
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(outcome.unwrap_err().to_string().contains("nothing was changed"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn the_new_file_takes_the_old_ones_place_in_one_step() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.ron");
        write_safely(&path, b"old").unwrap();
        let reader = File::open(&path).unwrap();
        write_safely(&path, b"new").unwrap();
        // Copying over the file, which a crash could cut short, would show to its reader.
        assert_eq!(io::read_to_string(reader).unwrap(), "old");
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }

    #[test]
    fn a_read_only_file_is_left_whole_and_with_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.ron");
        write_safely(&path, b"old").unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(write_safely(&path, b"new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_full_disk_is_reported() {
        let error = write_safely(Path::new("/dev/full"), b"plan").unwrap_err();
        assert!(error.to_string().contains("No space left"), "{error}");
    }
}

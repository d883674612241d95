//! Bytes in and out: bounded reading, and saving that never leaves half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::{Error, Result};

/// Also after unpacking.
const MAX_FILE_BYTES: u64 = 1 << 30;

/// Unpacks gzip.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| Error::new(format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    unpack(bounded(file).map_err(unreadable)?)
}

pub fn unpack(mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = bounded(flate2::read::MultiGzDecoder::new(&bytes[..])).map_err(|error| {
            Error::new(format!("the gzip data is damaged ({error}); get the file again"))
        })?;
    }
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn too_large() -> Error {
    Error::new("it holds over 1 GB, the most that is read; cut out the region that you need")
}

/// Writes beside the file and then renames, so the old file stays whole if anything fails.
pub fn write_safely(path: &Path, bytes: &[u8]) -> Result<()> {
    // Through a link, the file that it points to is the one to replace.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&target, bytes).map_err(|error| {
        let cause = if error.kind() == io::ErrorKind::NotFound {
            "the folder does not exist".into()
        } else {
            error.to_string()
        };
        Error::new(format!("cannot be saved: {cause}; nothing was changed, so try another place"))
            .in_file(path.display())
    })
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must not be renamed over.
        return fs::write(target, bytes);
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
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_save_leaves_the_old_file_whole_and_no_litter() {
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

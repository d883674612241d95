//! Unpacks zip archives, within a limit on all that comes out of one file.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::files::{self, MAX_FILE_BYTES};
use super::{Error, Result};

pub const ZIP_START: &[u8] = b"PK\x03\x04";
/// Enough for a zip of zipped layers that was zipped again for the post.
const MAX_DEPTH: usize = 3;

/// What may still be unpacked from one file, with the archives inside it.
pub struct Allowance {
    /// `None` once it is overdrawn.
    bytes: Option<u64>,
    depth: usize,
}

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl Default for Allowance {
    fn default() -> Self {
        Self { bytes: Some(MAX_FILE_BYTES), depth: 0 }
    }
}

impl Allowance {
    /// Gives the bytes that are left.
    pub fn check(&self) -> Result<u64> {
        self.bytes.ok_or_else(|| files::too_large(MAX_FILE_BYTES).after("unpacked,"))
    }

    pub fn descend(&mut self) -> Result<()> {
        if self.depth == MAX_DEPTH {
            return Err(Error::new("it is an archive deep within archives; unpack it first"));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// A workbook keeps to the limit by itself, but in an archive it shares that with the rest.
    pub fn charge_if_nested(&mut self, workbook: &[u8]) -> Result<()> {
        if self.depth > 0 && workbook.starts_with(ZIP_START) {
            Archive::open(workbook, self)?;
        }
        Ok(())
    }

    pub fn gunzip(&mut self, bytes: &[u8]) -> Result<Vec<u8>> {
        self.charge(flate2::read::MultiGzDecoder::new(bytes))?;
        files::gunzip(bytes, MAX_FILE_BYTES)
    }

    /// Unpacks and keeps nothing, as the size that an archive declares may be a lie.
    fn charge(&mut self, packed: impl Read) -> Result<()> {
        let left = self.check()?;
        let mut counted = packed.take(left + 1);
        let outcome = io::copy(&mut counted, &mut io::sink());
        self.bytes = counted.limit().checked_sub(1);
        self.check()?;
        outcome.map(drop).map_err(damaged)
    }
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], allowance: &mut Allowance) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        for index in 0..zip.len() {
            if zip.by_index_raw(index).map_err(damaged)?.encrypted() {
                return Err(Error::new(
                    "the archive is encrypted; unpack it with its password, and give its files",
                ));
            }
            allowance.charge(zip.by_index(index).map_err(|error| {
                Error::new(format!(
                    "it cannot be unpacked ({error}); unpack it, and give its files"
                ))
            })?)?;
        }
        Ok(Self(zip))
    }

    /// Of its members, without unpacking any.
    pub fn list(bytes: &'a [u8]) -> Result<Vec<String>> {
        Ok(Self(ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?).names())
    }

    pub fn names(&self) -> Vec<String> {
        self.0.file_names().flatten().map(String::from).collect()
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        // Old archives hold names in a code page, by which the index cannot find them.
        let index = self.0.file_names().position(|other| other.is_ok_and(|other| other == name));
        let index = index.ok_or_else(|| damaged(format!("it lacks {name}")))?;
        let mut bytes = Vec::new();
        self.0.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("it is cut short or damaged ({cause}); get the file again"))
}

#[cfg(test)]
pub mod testing;

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::testing::zipped;
    use super::*;

    fn allowance(bytes: u64) -> Allowance {
        Allowance { bytes: Some(bytes), depth: 0 }
    }

    #[test]
    fn all_members_and_archives_share_one_allowance() {
        let zip = zipped(&[("a.csv", &[b'a'; 600]), ("b.csv", &[b'b'; 400])]);
        assert!(Archive::open(&zip, &mut allowance(999)).is_err());
        let mut shared = allowance(1000);
        assert!(Archive::open(&zip, &mut shared).is_ok());
        let error = Archive::open(&zip, &mut shared).err().unwrap();
        assert!(error.to_string().starts_with("unpacked, it holds over"), "{error}");
    }

    #[test]
    fn a_member_that_declares_a_small_size_gains_nothing() {
        let mut zip = zipped(&[("a.csv", &[b'a'; 5000])]);
        let directory = zip.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
        for size in [22, directory + 24] {
            zip[size..size + 4].copy_from_slice(&10u32.to_le_bytes());
        }
        assert!(Archive::open(&zip, &mut allowance(1000)).is_err());
    }

    #[test]
    fn gzip_and_workbooks_within_an_archive_are_charged_too() {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&[b'a'; 600]).unwrap();
        let mut shared = allowance(1000);
        shared.descend().unwrap();
        assert_eq!(shared.gunzip(&gzip.finish().unwrap()).unwrap().len(), 600);
        assert!(shared.charge_if_nested(&zipped(&[("xl/workbook.xml", &[b'a'; 600])])).is_err());
    }
}

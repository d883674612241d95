//! The file: a signature, records, and last where the root record is. A record is found through
//! another that has its checksum, and is checked when it is read, so opening costs next to nothing
//! and damage still cannot pass for data.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub const SIGNATURE: &[u8] = b"Tourwright streets\n\0";
const FORMAT: u32 = 1;
const HEADER_BYTES: usize = SIGNATURE.len() + 4;
const TRAILER_BYTES: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Record {
    start: u64,
    length: u32,
    checksum: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the street map is damaged or cut short; get or prepare it again")]
pub struct Damaged;

#[derive(Debug, thiserror::Error)]
pub enum Unopened {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
    #[error("it is not a street map; prepare one from an OpenStreetMap extract")]
    Foreign,
    #[error(
        "it is in format {0}, and this Tourwright reads up to format {FORMAT}; install a newer version"
    )]
    Newer(u32),
    #[error(transparent)]
    Damaged(#[from] Damaged),
}

pub struct Store {
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    has_shown_damage: AtomicBool,
}

pub struct Writer<'a> {
    out: &'a mut (dyn Write + Send),
    written: u64,
}

impl Record {
    /// Changes with its content, and with that of every record that it leads to.
    pub fn fingerprint(self) -> u64 {
        u64::from(self.length) << 32 | u64::from(self.checksum)
    }
}

impl Store {
    pub fn new(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Unopened> {
        let Some(rest) = bytes.as_ref().strip_prefix(SIGNATURE) else {
            let is_cut = SIGNATURE.starts_with(bytes.as_ref());
            return Err(if is_cut { Damaged.into() } else { Unopened::Foreign });
        };
        match u32::from_le_bytes(*rest.first_chunk().ok_or(Damaged)?) {
            0 => Err(Damaged.into()),
            FORMAT => Ok(Self { bytes: Box::new(bytes), has_shown_damage: AtomicBool::new(false) }),
            newer => Err(Unopened::Newer(newer)),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    pub fn root<T: DeserializeOwned>(&self) -> Result<T, Damaged> {
        let (body, trailer) = self.bytes().split_last_chunk::<TRAILER_BYTES>().ok_or(Damaged)?;
        let trailer = u128::from_le_bytes(*trailer);
        let root = Record {
            start: trailer as u64,
            length: (trailer >> 64) as u32,
            checksum: (trailer >> 96) as u32,
        };
        if root.start.checked_add(root.length.into()) != Some(body.len() as u64) {
            return Err(Damaged);
        }
        self.read(root)
    }

    pub fn read<T: DeserializeOwned>(&self, record: Record) -> Result<T, Damaged> {
        let from_start = usize::try_from(record.start).ok().and_then(|at| self.bytes().get(at..));
        match from_start.and_then(|rest| rest.get(..record.length as usize)) {
            Some(bytes) if crc32fast::hash(bytes) == record.checksum => {
                postcard::from_bytes(bytes).map_err(|_| self.damaged())
            }
            _ => Err(self.damaged()),
        }
    }

    pub fn damaged(&self) -> Damaged {
        self.has_shown_damage.store(true, Ordering::Relaxed);
        Damaged
    }

    pub fn has_shown_damage(&self) -> bool {
        self.has_shown_damage.load(Ordering::Relaxed)
    }
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut (dyn Write + Send)) -> io::Result<Self> {
        out.write_all(SIGNATURE)?;
        out.write_all(&FORMAT.to_le_bytes())?;
        Ok(Self { out, written: HEADER_BYTES as u64 })
    }

    pub fn put(&mut self, value: &impl Serialize) -> io::Result<Record> {
        self.put_bytes(&postcard::to_stdvec(value).map_err(io::Error::other)?)
    }

    /// Makes a record of each item on all cores, and writes them in order. `go_on` hears what share
    /// is done.
    pub fn put_each<I: Sync, T: Serialize>(
        &mut self,
        items: &[I],
        make: impl Fn(&I) -> T + Sync,
        go_on: impl Fn(f64) -> io::Result<()>,
    ) -> io::Result<Vec<Record>> {
        let mut records = Vec::with_capacity(items.len());
        for batch in items.chunks(256) {
            go_on(records.len() as f64 / items.len() as f64)?;
            let encoded: Vec<_> =
                batch.par_iter().map(|item| postcard::to_stdvec(&make(item))).collect();
            for bytes in encoded {
                records.push(self.put_bytes(&bytes.map_err(io::Error::other)?)?);
            }
        }
        Ok(records)
    }

    pub fn finish(mut self, root: &impl Serialize) -> io::Result<()> {
        let Record { start, length, checksum } = self.put(root)?;
        let trailer = u128::from(start) | u128::from(length) << 64 | u128::from(checksum) << 96;
        self.out.write_all(&trailer.to_le_bytes())?;
        self.out.flush()
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> io::Result<Record> {
        let length = bytes.len().try_into().map_err(io::Error::other)?;
        let record = Record { start: self.written, length, checksum: crc32fast::hash(bytes) };
        self.out.write_all(bytes)?;
        self.written += u64::from(length);
        Ok(record)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stored() -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes).unwrap();
        let record = writer.put(&"High Street").unwrap();
        writer.finish(&record).unwrap();
        bytes
    }

    fn read(bytes: Vec<u8>) -> Result<String, Unopened> {
        let store = Store::new(bytes)?;
        Ok(store.read(store.root()?)?)
    }

    #[test]
    fn every_changed_bit_and_every_cut_is_noticed() {
        assert_eq!(read(stored()).unwrap(), "High Street");
        for index in 0..stored().len() {
            assert!(
                matches!(read(stored()[..index].to_vec()), Err(Unopened::Damaged(_))),
                "{index}"
            );
            for bit in 0..8 {
                let mut bytes = stored();
                bytes[index] ^= 1 << bit;
                assert!(read(bytes).is_err(), "{index}");
            }
        }
    }

    #[test]
    fn a_newer_format_asks_for_a_newer_program() {
        let mut bytes = stored();
        bytes[SIGNATURE.len()] = 2;
        assert!(read(bytes).unwrap_err().to_string().contains("install a newer version"));
    }
}

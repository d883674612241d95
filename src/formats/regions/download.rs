//! Downloads a large file, goes on where an earlier try ended, and compares its checksum.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use ureq::http::Method;

use super::http::{Answer, Client, broken};
use crate::formats::{Error, Result};
use crate::signal::Signal;

/// Geofabrik blocks those who come again and again.
const MAX_REQUESTS: usize = 5;

/// One version of a file, as its server describes it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    asked_for: String,
    /// That of the dated file, which stays the same when a newer one comes out.
    url: String,
    pub bytes: Option<u64>,
    version: Option<String>,
}

impl Offer {
    /// Fetches nothing of the file itself.
    pub fn of(client: &Client, url: &str, signal: &Signal) -> Result<Self> {
        Ok(Self::in_answer(url, &client.ask(Method::HEAD, url, &[], signal)?.accepted()?))
    }

    fn in_answer(asked_for: &str, answer: &Answer) -> Self {
        // A weak tag says nothing of the bytes.
        let tag = answer.header("etag").filter(|tag| !tag.starts_with("W/"));
        Self {
            asked_for: asked_for.into(),
            url: answer.url.clone(),
            bytes: answer.header("content-length").and_then(|text| text.parse().ok()),
            version: tag.or(answer.header("last-modified")).map(String::from),
        }
    }
}

/// Says which version the part is of.
fn note_of(part: &Path) -> PathBuf {
    part.with_added_extension("json")
}

pub fn discard(part: &Path) {
    fs::remove_file(part).ok();
    fs::remove_file(note_of(part)).ok();
}

pub fn fetch(client: &Client, offer: Offer, part: &Path, signal: &Signal) -> Result<()> {
    let mut download = Download { client, offer, part, signal };
    match download.begun_earlier() {
        Some(earlier) => download.offer = earlier,
        None => download.start_afresh()?,
    }
    let mut requests = 0;
    while download.offer.bytes != Some(download.size()) {
        let before = download.size();
        requests += 1;
        match download.go_on()? {
            Ok(()) => break,
            Err(failure) if requests == MAX_REQUESTS || download.size() == before => {
                return Err(failure);
            }
            Err(_) => signal.go_on()?,
        }
    }
    download.verify()
}

struct Download<'a> {
    client: &'a Client,
    offer: Offer,
    part: &'a Path,
    signal: &'a Signal,
}

impl Download<'_> {
    fn size(&self) -> u64 {
        fs::metadata(self.part).map_or(0, |metadata| metadata.len())
    }

    fn unwritable(&self, error: io::Error) -> Error {
        let remedy = if error.kind() == io::ErrorKind::StorageFull {
            "the disk is full; make room and try again, which goes on from what has come".into()
        } else {
            format!("cannot be written: {error}")
        };
        Error::new(remedy).in_file(self.part.display())
    }

    /// The version that a part is here of, if the server still has that.
    fn begun_earlier(&self) -> Option<Offer> {
        let earlier: Offer = serde_json::from_slice(&fs::read(note_of(self.part)).ok()?).ok()?;
        if earlier.asked_for != self.offer.asked_for
            || earlier.bytes.is_none_or(|bytes| bytes < self.size())
        {
            return None;
        }
        let is_there = |now: Offer| now.bytes == earlier.bytes && now.version == earlier.version;
        let goes_on = earlier == self.offer
            || earlier.url != self.offer.url
                && Offer::of(self.client, &earlier.url, self.signal).is_ok_and(is_there);
        goes_on.then_some(earlier)
    }

    fn start_afresh(&self) -> Result<()> {
        let write = || {
            File::create(self.part)?;
            fs::write(note_of(self.part), serde_json::to_vec(&self.offer)?)
        };
        write().map_err(|error| self.unwritable(error))
    }

    /// The inner error is one of the connection, after which another request may help.
    fn go_on(&mut self) -> Result<Result<()>> {
        let mut size = self.size();
        let mut headers = Vec::new();
        if size > 0 {
            headers.push(("range", format!("bytes={size}-")));
            headers.extend(self.offer.version.clone().map(|version| ("if-range", version)));
        }
        let answer =
            self.client.ask(Method::GET, &self.offer.url, &headers, self.signal)?.accepted()?;
        if answer.status == 200 {
            // The file has changed, or the server can only send all of it.
            self.offer = Offer::in_answer(&self.offer.asked_for, &answer);
            self.start_afresh()?;
            size = 0;
        } else if !answer
            .header("content-range")
            .is_some_and(|range| range.starts_with(&format!("bytes {size}-")))
        {
            discard(self.part);
            return Err(Error::new("the server sent another part than was asked for; try again")
                .in_file(&answer.url));
        }
        let mut file = File::options()
            .create(true)
            .append(true)
            .open(self.part)
            .map_err(|error| self.unwritable(error))?;
        let meter = self.signal.meter("Downloading", 0.0..1.0);
        loop {
            match answer.more(self.signal) {
                Ok(Some(bytes)) => {
                    file.write_all(&bytes).map_err(|error| self.unwritable(error))?;
                    size += bytes.len() as u64;
                    meter
                        .reach(self.offer.bytes.map_or(0.0, |whole| size as f64 / whole as f64))?;
                }
                Ok(None) if self.offer.bytes.is_some_and(|whole| size < whole) => {
                    return Ok(Err(broken("it ended early").in_file(&answer.url)));
                }
                Ok(None) => return Ok(Ok(())),
                Err(failure) => return Ok(Err(failure)),
            }
        }
    }

    fn verify(&self) -> Result<()> {
        let stated = |url: &str| self.client.get_whole(&format!("{url}.md5"), 10_000, self.signal);
        let stated = stated(&self.offer.url).or_else(|error| {
            if self.offer.url == self.offer.asked_for {
                Err(error)
            } else {
                stated(&self.offer.asked_for)
            }
        })?;
        let actual = self.checksum().map_err(|error| {
            Error::new(format!("cannot be read: {error}")).in_file(self.part.display())
        });
        self.signal.go_on()?;
        if String::from_utf8_lossy(&stated).to_lowercase().trim_start().starts_with(&actual?) {
            return Ok(());
        }
        discard(self.part);
        Err(Error::new("what came does not have the checksum that the server states, and was thrown away; try again later").in_file(&self.offer.url))
    }

    fn checksum(&self) -> io::Result<String> {
        let (meter, size) = (self.signal.meter("Checking the download", 0.0..1.0), self.size());
        let (mut file, mut sum) = (File::open(self.part)?, md5::Context::new());
        let (mut buffer, mut done) = (vec![0; 1 << 20], 0);
        while done < size {
            meter.reach(done as f64 / size as f64)?;
            let count = file.read(&mut buffer)?;
            if count == 0 {
                break;
            }
            sum.consume(&buffer[..count]);
            done += count as u64;
        }
        Ok(format!("{:x}", sum.finalize()))
    }
}

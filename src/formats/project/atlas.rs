//! The scenery and the addresses that a project with copied roads carries: a street map without
//! roads, packed with gzip, as Base64.

use std::io::Write;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};
use flate2::write::GzEncoder;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::formats::files::{MAX_FILE_BYTES, gunzip};
use crate::streets::StreetMap;

pub struct Atlas(pub Arc<StreetMap>);

impl Serialize for Atlas {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::new(3));
        let packed = packer.write_all(self.0.bytes()).and_then(|()| packer.finish());
        serializer
            .serialize_str(&BASE64_STANDARD_NO_PAD.encode(packed.map_err(ser::Error::custom)?))
    }
}

impl<'de> Deserialize<'de> for Atlas {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let packed = BASE64_STANDARD_NO_PAD.decode(String::deserialize(deserializer)?).ok();
        let map = packed
            .and_then(|packed| StreetMap::from_bytes(gunzip(&packed, MAX_FILE_BYTES).ok()?).ok());
        let damaged = "the atlas is damaged (without its line, the project loses only its scenery and addresses)";
        Ok(Self(Arc::new(map.ok_or_else(|| de::Error::custom(damaged))?)))
    }
}

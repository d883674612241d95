use std::path::PathBuf;

use super::test_server::Server;
use super::*;
use crate::model::Point;
use crate::streets::StreetMap;

fn extract(roads: usize) -> Vec<u8> {
    let node = |id| format!(r#"<node id="{id}" lat="0" lon="0.0{id}"/>"#);
    let way = |id| {
        format!(
            r#"<way id="{id}"><nd ref="0"/><nd ref="{id}"/><tag k="highway" v="primary"/></way>"#
        )
    };
    let elements: String = (0..=roads).map(node).chain((1..=roads).map(way)).collect();
    format!("<osm>{elements}</osm>").into()
}

struct Trial {
    server: Server,
    folder: tempfile::TempDir,
}

impl Trial {
    fn new() -> Self {
        Self { server: Server::new(extract(3)), folder: tempfile::tempdir().unwrap() }
    }

    fn regions(&self) -> Regions {
        Regions::fetch(&Client::new(false).unwrap(), &self.server.index_url(), &Signal::default())
            .unwrap()
    }

    fn part(&self) -> PathBuf {
        self.folder.path().join("sea-null.osm.pbf.part")
    }

    /// The roads of the map, or the error.
    fn get(&self) -> Result<u32, String> {
        let (client, signal) = (Client::new(false).unwrap(), Signal::default());
        let region = self.regions().named("null island").unwrap().clone();
        let offer = Offer::of(&client, &region.url, &signal).unwrap();
        let target = self.folder.path().join("map.streets");
        get(&client, &region, offer, Profile::Car, &target, &signal)
            .map_err(|error| error.to_string())?;
        Ok(StreetMap::open(&target).unwrap().about().roads)
    }

    fn downloads(&self) -> Vec<String> {
        let log = self.server.state().log.clone();
        log.into_iter()
            .filter(|line| line.starts_with("GET day") && !line.contains("md5"))
            .collect()
    }

    fn files(&self) -> usize {
        std::fs::read_dir(self.folder.path()).unwrap().count()
    }
}

#[test]
fn a_region_is_found_by_its_name_or_as_the_smallest_that_covers_all_points() {
    let regions = Trial::new().regions();
    let covering = |points: &[(f64, f64)]| -> Vec<&str> {
        let points: Vec<Point> = points.iter().map(|&at| at.into()).collect();
        regions.covering(&points).into_iter().map(|region| region.id.as_str()).collect()
    };
    assert_eq!(covering(&[(0.5, 0.5)]), ["sea/null", "gulf", "world"]);
    assert_eq!(covering(&[(0.5, 0.5), (-3.0, 0.0)]), ["gulf", "world"]);
    assert_eq!(regions.named("island").unwrap().name, "Null Island");
    assert!(regions.named("null").unwrap_err().to_string().contains("could be gulf and sea/null"));
}

#[test]
fn the_latest_leads_to_the_dated_file_and_only_the_map_is_left() {
    let trial = Trial::new();
    assert_eq!(trial.get(), Ok(3));
    assert_eq!((trial.downloads(), trial.files()), (vec!["GET day0".to_owned()], 1));
}

#[test]
fn a_broken_connection_is_taken_up_where_it_broke_also_on_a_later_day() {
    let trial = Trial::new();
    trial.server.state().cuts = vec![100, 50, 0];
    assert!(trial.get().unwrap_err().contains("the connection failed"));
    trial.server.state().days.push(extract(4));
    assert_eq!(trial.get(), Ok(3));
    assert_eq!(trial.downloads(), ["GET day0", "GET day0 100", "GET day0 150", "GET day0 150"]);
}

#[test]
fn a_file_that_changes_midway_is_fetched_from_its_start() {
    let trial = Trial::new();
    trial.server.state().cuts = vec![200];
    trial.server.state().replacement = Some(extract(5));
    assert_eq!(trial.get(), Ok(5));
}

#[test]
fn a_wrong_checksum_leaves_nothing_behind() {
    let trial = Trial::new();
    trial.server.state().has_wrong_checksum = true;
    assert!(trial.get().unwrap_err().contains("checksum"));
    assert_eq!((trial.downloads().len(), trial.files()), (1, 0));
}

#[test]
fn a_refusal_is_explained_and_not_tried_again() {
    for (status, words) in [(404, "no such file"), (429, "try again in 10 min"), (503, "503")] {
        let trial = Trial::new();
        trial.server.state().refusal = Some(status);
        assert!(trial.get().unwrap_err().contains(words), "{status}");
        assert_eq!(trial.downloads().len(), 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named_and_the_old_map_stays() {
    let trial = Trial::new();
    assert_eq!(trial.get(), Ok(3));
    std::os::unix::fs::symlink("/dev/full", trial.part()).unwrap();
    assert!(trial.get().unwrap_err().contains("the disk is full"));
    assert!(StreetMap::open(&trial.folder.path().join("map.streets")).is_ok());
}

#[test]
fn there_is_no_client_offline() {
    assert!(Client::new(true).is_err());
}

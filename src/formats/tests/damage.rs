use rand::RngExt;

use super::*;
use crate::formats::project;
use crate::testing::rng;

const FILES: [&str; 17] = [
    "places.csv",
    "roads.csv",
    "places.xlsx",
    "places.ods",
    "streets.osm",
    "streets.osm.pbf",
    "lines.geojson",
    "waypoints.gpx",
    "square.oplib",
    "format-1/roads.ron",
    "format-1/matrix.ron",
    "readers/cells.xlsx",
    "readers/times.xls",
    "readers/layers.kml",
    "readers/map.kmz",
    "readers/shops.zip",
    "readers/lanes.shp",
];

/// Damage can leave a file that is valid in itself. What is read must then be a sound project.
#[test]
fn damaged_files_give_an_error_or_a_project_that_saves_and_opens() {
    let base = load(&[fixture("places.csv")]).project;
    for (name, whole) in FILES.map(fixture) {
        for seed in 0..150 {
            let (rng, mut bytes) = (&mut rng(seed), whole.clone());
            let (at, other) = (rng.random_range(0..bytes.len()), rng.random_range(0..bytes.len()));
            match seed % 4 {
                0 => bytes.truncate(at),
                1 => bytes[at] = rng.random(),
                2 => bytes[at] = b"0-9e.,\"\n"[other % 8],
                _ => drop(bytes.drain(at..(at + other % 30).min(whole.len()))),
            }
            let onto = Some(&base).filter(|_| name == "roads.csv");
            match load_onto(onto, &[(name, bytes)], &Options::default()) {
                Ok(Imported { project, .. }) => {
                    assert_eq!(
                        project::read(&project::write(&project).unwrap(), &mut Warnings::default())
                            .unwrap(),
                        project,
                        "{name}, seed {seed}"
                    );
                }
                // That message stands for a panic, which only others' readers of binary files may have.
                Err(error) => assert!(
                    !error.to_string().contains("it is damaged")
                        || std::str::from_utf8(&whole).is_err(),
                    "{name}, seed {seed}"
                ),
            }
        }
    }
}

#[test]
fn a_structured_file_that_is_cut_short_is_refused() {
    for (name, whole) in [
        "places.xlsx",
        "streets.osm",
        "streets.osm.pbf",
        "lines.geojson",
        "waypoints.gpx",
        "readers/layers.kml",
        "readers/map.kmz",
        "readers/shops.zip",
        "readers/lanes.shp",
        "format-1/roads.ron",
    ]
    .map(fixture)
    {
        for end in (0..whole.len() - 2).step_by(13) {
            assert!(
                load_onto(None, &[(name, whole[..end].into())], &Options::default()).is_err(),
                "{name} at {end}"
            );
        }
    }
}

/// In an archive, the checksums would keep the damage from the reader.
#[test]
fn no_damage_to_a_part_of_a_shapefile_makes_its_reader_panic() {
    for damaged in ["shp", "shx", "dbf", "prj"] {
        for seed in 0..200 {
            let rng = &mut rng(seed);
            let mut part = |extension: &str| {
                let mut bytes = fixture(&format!("readers/shops.{extension}")).1;
                if extension == damaged {
                    let at = rng.random_range(0..bytes.len());
                    bytes[at] = rng.random();
                }
                Some(bytes)
            };
            let files = crate::formats::shapefile::Files {
                shp: part("shp").unwrap(),
                shx: part("shx"),
                dbf: part("dbf"),
                prj: part("prj"),
                cpg: None,
            };
            let _ = crate::formats::shapefile::read(
                &files,
                None,
                &Signal::default(),
                &mut Warnings::default(),
            );
        }
    }
}

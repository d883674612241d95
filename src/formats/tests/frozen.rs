//! The present formats, held to their fixtures. Those are never written again: what changes a type
//! that is saved needs a new format, with these types kept as `project/format1` keeps its own.

use std::collections::BTreeSet;

use serde::de::DeserializeOwned;

use super::*;
use crate::formats::project;
use crate::model::{Measure, NodeId};
use crate::routing::WayTable;
use crate::streets::Traits;
use crate::streets::parts::Parts;

fn text_of(name: &str) -> String {
    String::from_utf8(fixture(name).1).unwrap()
}

fn projects() -> Vec<String> {
    let folder = format!("{}/tests/fixtures/format-2", env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(folder).unwrap();
    files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

/// The fields and variants of `T` that none of the texts has. Misspelling a word makes the parser
/// name all that could stand in its place.
fn unused_names<T: DeserializeOwned>(texts: &[String]) -> Vec<String> {
    let options =
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let mut known = BTreeSet::new();
    let mut used = BTreeSet::new();
    for text in texts {
        let mut end = 0;
        for word in text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_') {
            let start = end;
            end += word.len() + text[start + word.len()..].chars().next().map_or(0, char::len_utf8);
            if !word.starts_with(char::is_alphabetic) {
                continue;
            }
            let misspelt = format!("{}x{}", &text[..start], &text[start..]);
            if let Err(error) = options.from_str::<T>(&misspelt)
                && let ron::Error::NoSuchStructField { expected, outer, .. }
                | ron::Error::NoSuchEnumVariant { expected, outer, .. } = error.code
            {
                let outer = outer.unwrap_or_default();
                known.extend(expected.iter().map(|name| format!("{outer}.{name}")));
                used.insert(format!("{outer}.{word}"));
            }
        }
    }
    assert!(known.len() > 25, "{known:?}");
    known.difference(&used).cloned().collect()
}

#[test]
fn projects_of_format_2_open_up_to_date_and_are_saved_as_they_were() {
    for text in projects() {
        let mut warnings = Warnings::default();
        let opened = project::read(&text, &mut warnings).unwrap();
        assert_eq!(warnings.texts(), [""; 0], "{}", opened.name);
        if text.starts_with("//") {
            continue;
        }
        // How gzip packs is no part of the format.
        let before_atlas = |text: &str| text.split("  atlas: ").next().unwrap().to_owned();
        assert_eq!(before_atlas(&project::write(&opened).unwrap()), before_atlas(&text));
        assert_eq!(opened.network.atlas.is_some(), text.contains("  atlas: "));
    }
}

#[test]
fn the_projects_of_format_2_use_every_field() {
    assert_eq!(unused_names::<project::File<crate::model::Series>>(&projects()), [""; 0]);
}

#[test]
fn a_street_map_of_format_1_reads_as_it_did_and_uses_every_field() {
    let parts = Parts::of(fixture("streets-1/every.streets").1).unwrap();
    let frozen = text_of("streets-1/every.ron");
    let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    assert_eq!(ron::ser::to_string_pretty(&parts, layout).unwrap(), frozen);
    assert_eq!(unused_names::<Parts>(&[frozen]), [""; 0]);
    let traits = [
        Traits::ONE_WAY,
        Traits::FERRY,
        Traits::ACCESS_ONLY,
        Traits::NO_STOPPING,
        Traits::ENCLOSED,
        Traits::APART,
    ];
    for one in traits {
        assert!(
            parts.blocks.iter().flat_map(|block| &block.roads).any(|road| road.traits.has(one)),
            "{one:?}"
        );
    }
}

#[test]
fn a_frozen_project_finds_its_frozen_map_and_routes_on_it() {
    let path = format!("{}/tests/fixtures/format-2/on-a-map.ron", env!("CARGO_MANIFEST_DIR"));
    let Imported { project, warnings, .. } =
        import::load(&[path.into()], &Options::default(), &Signal::default()).unwrap();
    assert_eq!((warnings.texts(), project.series[0].outdated), (Vec::new(), false));
    let ways = WayTable::new(&project, Measure::Distance, &Signal::default()).unwrap();
    assert_eq!(ways.places[..2], [NodeId(1), NodeId(2)]);
    // From the west end of High Street to the east end of East Road: 0.008 degrees of the equator.
    assert!((ways.rows[0][1].unwrap().length - 0.8896).abs() < 0.002, "{:?}", ways.rows[0]);
}

//! The `streets` commands.

use std::path::Path;

use super::arguments::{MapFlags, Streets};
use super::{Failure, print, progress, tell, text};
use crate::formats::osm::{self, Recipe};
use crate::formats::regions::{self, Client, Offer, Regions};
use crate::model::units;
use crate::streets::StreetMap;

pub fn run(command: &Streets, is_offline: bool) -> Result<(), Failure> {
    let signal = progress::stopped_by_ctrl_c()?;
    match command {
        Streets::Prepare { extracts, map } => {
            check_name(&map.output)?;
            let name = map.output.file_stem().unwrap_or_default().to_string_lossy();
            let recipe = Recipe::new(name.into(), map.profile);
            report(
                map,
                &progress::shown(&signal, || {
                    osm::prepare(extracts, &recipe, &map.output, &signal)
                })?,
            )
        }
        Streets::Download { region, map, index } => {
            check_name(&map.output)?;
            let client = Client::new(is_offline)?;
            let regions = Regions::fetch(&client, &index.url, &signal)?;
            let region = regions.named(region)?;
            let offer = Offer::of(&client, &region.url, &signal)?;
            tell(
                "downloading",
                &format!(
                    "{}, {}",
                    region.name,
                    offer.bytes.map_or("of unknown size".into(), units::bytes)
                ),
            );
            let get = || regions::get(&client, region, offer, map.profile, &map.output, &signal);
            report(map, &progress::shown(&signal, get)?)
        }
        Streets::List { text, index } => {
            let regions = Regions::fetch(&Client::new(is_offline)?, &index.url, &signal)?;
            list(&regions, text.as_deref().unwrap_or_default())
        }
    }
}

/// Keeps a slip of the hand from writing a map over an extract or a project.
fn check_name(path: &Path) -> Result<(), Failure> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("streets")) {
        return Err(Failure::Usage(format!(
            "{} is not a street map's name; end it in .streets",
            path.display()
        )));
    }
    Ok(())
}

fn report(flags: &MapFlags, warnings: &[String]) -> Result<(), Failure> {
    for warning in warnings {
        tell("warning", warning);
    }
    let map = StreetMap::open(&flags.output).map_err(Failure::input)?;
    let (about, size) = (map.about(), units::bytes(map.bytes().len() as u64));
    let roads = units::count(about.roads as usize, "road");
    print(&text::printable(&format!("{}: {roads} by {}, in {size}", about.name, about.profile)))
}

fn list(regions: &Regions, text: &str) -> Result<(), Failure> {
    let found = regions.matching(text);
    let Some(width) = found.iter().map(|region| region.id.chars().count()).max() else {
        return Err(Failure::Input(format!("no region's id or name holds \"{text}\"")));
    };
    let mut lines = String::new();
    for region in found {
        let within =
            region.within.as_ref().map_or(String::new(), |within| format!(", in {within}"));
        lines += &text::printable(&format!("{:width$}  {}{within}", region.id, region.name));
        lines += "\n";
    }
    print(&lines)
}

//! Random towns as OpenStreetMap's XML.

use std::fmt::Write;

use rand::RngExt;
use rand::seq::IndexedRandom;

/// Of a block, in degrees.
pub const BLOCK: f64 = 0.002;

/// From `key=value|key=value`.
pub fn tags(text: &str) -> String {
    let pairs = text.split('|').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

/// A grid from 0, 0 with gaps, and with every kind of rule.
pub fn random_town(seed: u64, side: u32) -> String {
    let rng = &mut super::rng(seed);
    let mut xml = String::from("<osm>");
    for node in 0..side * side {
        let [x, y] = [node % side, node / side]
            .map(|at| (f64::from(at) + rng.random_range(0.0..0.3)) * BLOCK);
        let own = ["barrier=bollard", "highway=traffic_signals"]
            .get(rng.random_range(0..25))
            .unwrap_or(&"");
        write!(xml, r#"<node id="{node}" lon="{x:.7}" lat="{y:.7}">{}</node>"#, tags(own)).unwrap();
    }
    let mut ways: Vec<[u32; 2]> =
        (0..side * side).flat_map(|node| [[node, node + 1], [node, node + side]]).collect();
    ways.retain(|&[from, to]| {
        (to % side > 0 || to - from > 1) && to < side * side && rng.random_bool(0.85)
    });
    for (id, [from, to]) in ways.iter().enumerate() {
        let class = ["residential", "residential", "primary", "service"].choose(rng).unwrap();
        let rules = ["oneway=yes", "oneway=-1", "access=destination", "surface=sett", "bridge=yes"];
        let own = tags(&format!(
            "highway={class}|name=Street {id}|{}",
            rules.get(rng.random_range(0..14)).unwrap_or(&"")
        ));
        write!(xml, r#"<way id="{id}"><nd ref="{from}"/><nd ref="{to}"/>{own}</way>"#).unwrap();
    }
    for _ in 0..side * side / 3 {
        let from = rng.random_range(0..ways.len());
        let mut onward = |way: usize, node: u32| {
            let others: Vec<usize> = (0..ways.len())
                .filter(|&other| other != way && ways[other].contains(&node))
                .collect();
            others.choose(rng).copied()
        };
        let via = ways[from][from % 2];
        let Some(next) = onward(from, via) else { continue };
        let member = |kind: &str, id: usize, role: &str| {
            format!(r#"<member type="{kind}" ref="{id}" role="{role}"/>"#)
        };
        let rest = match onward(next, ways[next][0] + ways[next][1] - via).filter(|_| from % 3 == 0)
        {
            Some(last) => member("way", next, "via") + &member("way", last, "to"),
            None => member("node", via as usize, "via") + &member("way", next, "to"),
        };
        let kind = tags(if from % 5 == 0 {
            "restriction=only_straight_on"
        } else {
            "restriction=no_left_turn"
        });
        let (first, own) = (member("way", from, "from"), tags("type=restriction"));
        write!(xml, r#"<relation id="1">{first}{rest}{kind}{own}</relation>"#).unwrap();
    }
    xml + "</osm>"
}

/// A list of places anywhere in such a town.
pub fn random_places(seed: u64, side: u32, count: usize) -> String {
    let rng = &mut super::rng(seed + 1000);
    let mut rows = String::from("name,lat,lon,profit\n");
    for number in 1..=count {
        let [lat, lon] = [(); 2].map(|()| rng.random_range(-0.5..f64::from(side)) * BLOCK);
        writeln!(rows, "P{number},{lat:.6},{lon:.6},{}", rng.random_range(1..9)).unwrap();
    }
    rows
}

//! Imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each may use those of the lines above it.
const LAYERS: [&[&str]; 7] = [
    &["streets", "signal"],
    &["model"],
    &["routing", "check"],
    &["solver"],
    &["planner", "formats"],
    &["app"],
    &["cli"],
];

/// The same, inside `app`.
const FLOORS: [&[&str]; 4] =
    [&["app::state"], &["app::kit"], &["app::map", "app::panels", "app::dialogs"], &["app::shell"]];

/// The code of each module, such as `app::map::tiles`, without its tests and comments.
fn sources() -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    gather(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    sources
}

fn gather(folder: &Path, parent: &str, sources: &mut BTreeMap<String, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "testing" => continue,
            "mod" => parent.to_owned(),
            name if parent.is_empty() => name.to_owned(),
            name => format!("{parent}::{name}"),
        };
        if path.is_dir() {
            gather(&path, &module, sources);
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            sources.insert(module, lines.collect::<Vec<_>>().join("\n"));
        }
    }
}

/// Lists each path of a tree such as `a::{b, c::{d, e}}` at the text's start. Gives the rest.
fn expand<'a>(text: &'a str, prefix: &str, paths: &mut Vec<String>) -> &'a str {
    let is_of_a_path = |c: char| c.is_alphanumeric() || "_:*".contains(c);
    let (head, mut rest) = text.split_at(text.find(|c| !is_of_a_path(c)).unwrap_or(text.len()));
    let path = format!("{prefix}{head}");
    if !head.ends_with("::") || !rest.starts_with('{') {
        paths.push(path);
        return rest;
    }
    while !rest.starts_with('}') {
        rest = rest[1..].trim_start();
        if !rest.starts_with('}') {
            rest = expand(rest, &path, paths);
            rest = &rest[rest.find([',', '}']).unwrap()..];
        }
    }
    &rest[1..]
}

/// The module that holds what a path names, as seen from the module `from`.
fn resolve(path: &str, from: &str, sources: &BTreeMap<String, String>) -> String {
    let mut parts: Vec<&str> = from.split("::").collect();
    for part in path.split("::") {
        match part {
            "crate" => parts.clear(),
            "super" => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    while !parts.is_empty() && !sources.contains_key(&parts.join("::")) {
        parts.pop();
    }
    parts.join("::")
}

/// What each module uses. A parent counts as using its children.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let sources = sources();
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (module, code) in &sources {
        let mut paths = Vec::new();
        for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
            if !code[..at].ends_with("::") {
                expand(&code[at..], "", &mut paths);
            }
        }
        let used = paths.iter().map(|path| resolve(path, module, &sources));
        imports.entry(module.clone()).or_default().extend(used.filter(|used| used != module));
        if let Some((parent, _)) = module.rsplit_once("::") {
            imports.entry(parent.into()).or_default().insert(module.clone());
        }
    }
    imports
}

fn is_within(module: &str, group: &str) -> bool {
    module.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

fn assert_points_down(layers: &[&[&str]]) {
    let imports = imports();
    for (level, layer) in layers.iter().enumerate() {
        for group in *layer {
            assert!(imports.contains_key(*group), "there is no {group}");
            let forbidden = layers[level..].concat();
            for (module, used) in imports.iter().filter(|(module, _)| is_within(module, group)) {
                for other in forbidden.iter().filter(|other| *other != group) {
                    let found = used.iter().find(|used| is_within(used, other));
                    assert_eq!(found, None, "in {module}");
                }
            }
        }
    }
}

#[test]
fn no_module_uses_its_own_layer_or_a_higher_one() {
    assert_points_down(&LAYERS);
}

#[test]
fn no_part_of_the_window_uses_its_own_floor_or_a_higher_one() {
    assert_points_down(&FLOORS);
    for module in sources().keys().filter(|module| module.starts_with("app::")) {
        assert!(FLOORS.concat().iter().any(|floor| is_within(module, floor)), "{module}");
    }
}

#[test]
fn only_the_floors_above_the_state_know_egui() {
    for (module, code) in sources() {
        if !is_within(&module, "app") || is_within(&module, "app::state") {
            for name in ["egui", "eframe", "walkers", "rfd", "lucide_icons"] {
                assert!(!code.contains(&format!("{name}::")), "{name} in {module}");
            }
        }
    }
}

#[test]
fn no_modules_of_the_window_import_each_other_in_a_circle() {
    let mut left = imports();
    left.retain(|module, _| is_within(module, "app"));
    assert!(left["app::shell::app"].contains("app::state::update"));
    // Peels off those that use none of the rest, until only circles and their users are left.
    while let Some(module) =
        left.keys().find(|module| left[*module].iter().all(|used| !left.contains_key(used)))
    {
        left.remove(&module.clone());
    }
    assert_eq!(left.keys().collect::<Vec<_>>(), [""; 0]);
}

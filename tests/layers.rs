//! Imports point one way.

use std::path::Path;

/// Each may use those of the lines above it.
const LAYERS: [&[&str]; 6] = [
    &["model", "signal"],
    &["routing", "check"],
    &["solver"],
    &["planner", "formats"],
    &["app"],
    &["cli"],
];

fn sources(path: &Path) -> Vec<(String, String)> {
    match std::fs::read_dir(path) {
        _ if path.file_stem().is_some_and(|stem| stem == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
            vec![(
                path.display().to_string(),
                text.split("#[cfg(test)]\nmod tests {").next().unwrap().into(),
            )]
        }
    }
}

#[test]
fn no_module_uses_its_own_layer_or_a_higher_one() {
    for (level, module) in LAYERS
        .iter()
        .enumerate()
        .flat_map(|(level, layer)| layer.iter().map(move |module| (level, *module)))
    {
        for (file, text) in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module))
        {
            for rest in text.split("crate::").skip(1) {
                let used = if rest.starts_with('{') {
                    rest.split(';').next()
                } else {
                    rest.split(|c: char| !c.is_alphanumeric()).next()
                }
                .unwrap();
                let mut forbidden =
                    LAYERS[level..].concat().into_iter().filter(|&other| other != module);
                assert_eq!(forbidden.find(|other| used.contains(other)), None, "{file}");
            }
            assert!(module == "app" || !text.contains("egui::"), "{file}");
        }
    }
}

//! The imports follow the layers in the architecture page.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn layers() -> BTreeMap<&'static str, u32> {
    let row = |line: &'static str| {
        let mut cells = line.split('|').skip(1).map(str::trim);
        let layer = cells.next()?.parse().ok()?;
        Some((cells.next()?.trim_matches('`'), layer))
    };
    include_str!("../../docs/architecture.md").lines().filter_map(row).collect()
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter((!path.ends_with("tests.rs")).then_some(path)),
    }
}

#[test]
fn a_module_imports_only_from_the_layers_above_it() {
    let layers = layers();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "bin"].contains(&module) {
            continue;
        }
        let layer = layers.get(module).unwrap_or_else(|| panic!("the page lacks {module}"));
        for file in sources(path.clone()) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for tail in code.flat_map(|line| line.split("crate::").skip(1)) {
                let used =
                    tail.split(|letter: char| !letter.is_alphabetic() && letter != '_').next().unwrap();
                let is_allowed = used == module || layers.get(used).is_some_and(|other| other < layer);
                assert!(is_allowed, "{} uses crate::{tail}", file.display());
            }
        }
    }
}

//! Every kind of file that Surfel reads, cut short or damaged, still ends in a picture or in a placed error.

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::support::{Folder, in_repository, run, surfel};

/// What Rust's own panics say. Surfel catches those in its parsers, and would pass them off as a diagnostic.
const PANICS: [&str; 7] = [
    "panicked",
    "out of bounds:",
    "unwrap()",
    "attempt to ",
    "byte index",
    "out of range for slice",
    "unreachable code",
];
const SPLINTERS: [&str; 16] =
    ["\n", "(", ")", "{", "}", "[", "\"", ",", "=", "#", "é", "-1", "0", "1e39", "4294967296", "\u{feff}"];

/// `SURFEL_FUZZ=N` runs N times as many cases, from a fresh seed.
fn config(cases: u32) -> Config {
    let factor: Option<u32> = std::env::var("SURFEL_FUZZ").ok().and_then(|factor| factor.parse().ok());
    let rng_seed = if factor.is_some() { RngSeed::Random } else { RngSeed::Fixed(1) };
    Config {
        cases: cases * factor.unwrap_or(1),
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    }
}

#[derive(Clone, Debug)]
enum Edit {
    Truncate,
    Delete,
    CopyFrom(Index),
    Flip,
    Insert(&'static str),
    /// In place of the next number.
    Number(&'static str),
}

/// Each with its place and length.
type Edits = Vec<(Edit, Index, usize)>;

fn edits() -> impl Strategy<Value = Edits> {
    let edit = prop_oneof![
        Just(Edit::Truncate),
        Just(Edit::Delete),
        any::<Index>().prop_map(Edit::CopyFrom),
        Just(Edit::Flip),
        select(&SPLINTERS[..]).prop_map(Edit::Insert),
        select(&SPLINTERS[11..15]).prop_map(Edit::Number),
    ];
    prop::collection::vec((edit, any::<Index>(), 1..12usize), 1..3)
}

fn damage(bytes: &mut Vec<u8>, edits: Edits) {
    for (edit, at, length) in edits {
        let span = |at: Index| at.index(bytes.len() + 1)..(at.index(bytes.len() + 1) + length).min(bytes.len());
        let at = span(at);
        match edit {
            Edit::Truncate => bytes.truncate(at.start),
            Edit::Delete => drop(bytes.drain(at)),
            Edit::CopyFrom(from) => drop(bytes.splice(at, bytes[span(from)].to_vec())),
            Edit::Flip => bytes[at].iter_mut().take(1).for_each(|byte| *byte ^= length as u8),
            Edit::Insert(text) => drop(bytes.splice(at.start..at.start, text.bytes())),
            Edit::Number(text) => {
                let start = at.start + bytes[at.start..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
                let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                bytes.splice(start..end, text.bytes());
            }
        }
    }
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

/// Returns the names of the copies.
fn copy(from: &Path, to: &str, folder: &Folder) -> Vec<String> {
    let mut names = Vec::new();
    for entry in sorted_entries(from) {
        let name = format!("{to}/{}", entry.file_name().unwrap().to_string_lossy());
        if entry.is_dir() {
            names.extend(copy(&entry, &name, folder));
        } else {
            folder.write(&name, std::fs::read(entry).unwrap());
            names.push(name);
        }
    }
    names
}

/// The folders in `parent` whose names start so.
fn seeds(parent: &str, prefixes: &[&str]) -> impl Strategy<Value = PathBuf> + use<> {
    let mut folders = sorted_entries(&in_repository(parent));
    folders.retain(|folder| {
        prefixes.iter().any(|prefix| folder.file_name().unwrap().to_string_lossy().starts_with(prefix))
    });
    select(folders)
}

/// Damages one of the seed's files, and runs the command among them.
fn survives(seed: &Path, which: Index, edits: Edits, command: &[&str]) -> Result<(), TestCaseError> {
    let folder = Folder::with(&[("plain.frag", "void main() { gl_FragColor = vec4(1.0); }")]);
    copy(&in_repository("tests/conformance/data"), "data", &folder);
    let mut names = copy(seed, "cases/seed", &folder);
    names.retain(|name| !["case.json", "expected.png", "/twin/", "/solution/"].iter().any(|part| name.contains(part)));
    let name = which.get(&names);
    let mut bytes = std::fs::read(folder.path(name)).unwrap();
    damage(&mut bytes, edits);
    folder.write(name, &bytes);

    let ran = run(surfel(&folder.path("cases/seed")).args(command).arg("--json"));
    let said = format!("{}{}\nafter {name} became:\n{}", ran.out, ran.err, String::from_utf8_lossy(&bytes));
    prop_assert!(
        ran.status <= 2 && !PANICS.iter().any(|words| ran.out.contains(words) || ran.err.contains(words)),
        "{said}"
    );
    if ran.status != 0 {
        let first = &ran.json()["diagnostics"][0];
        let lines = bytes.split(|byte| b"\r\n".contains(byte)).count() as u64;
        let is_of_damaged =
            first["file"].as_str().is_some_and(|file| !file.is_empty() && name.ends_with(&format!("/{file}")));
        prop_assert!(
            first["severity"] == "error" && (!is_of_damaged || first["line"].as_u64() <= Some(lines)),
            "{said}"
        );
    }
    Ok(())
}

fn case_survives(seed: &Path, which: Index, edits: Edits) -> Result<(), TestCaseError> {
    let case: serde_json::Value = serde_json::from_slice(&std::fs::read(seed.join("case.json")).unwrap()).unwrap();
    let arguments = case["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
    let mut command: Vec<&str> = ["render", "-o", "out.png"].into_iter().chain(arguments).collect();
    match command.iter().position(|argument| *argument == "--size") {
        Some(flag) => command[flag + 1] = "8x8",
        None => command.extend(["--size", "8x8"]),
    }
    survives(seed, which, edits, &command)
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn shaders_and_projects(
        seed in seeds("tests/conformance/cases", &["own-", "glsl-", "file-", "pass-", "stage-"]), which: Index, edits in edits(),
    ) {
        case_survives(&seed, which, edits)?;
    }

    #[test]
    fn what_hosts_add_to_the_text(seed in seeds("tests/conformance/cases", &["host-"]), which: Index, edits in edits()) {
        case_survives(&seed, which, edits)?;
    }

    #[test]
    fn shadered_projects(seed in seeds("tests/faults", &["sprj-"]), which: Index, edits in edits()) {
        survives(&seed, which, edits, &["check", "a.sprj"])?;
    }

    #[test]
    fn meshes_and_their_materials(seed in seeds("tests/faults", &["gltf-", "obj-", "mtl-"]), which: Index, edits in edits()) {
        let is_mesh = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "obj" || extension == "gltf");
        let mesh = sorted_entries(&seed).into_iter().find(is_mesh).unwrap();
        let mesh = mesh.file_name().unwrap().to_str().unwrap();
        survives(&seed, which, edits, &["render", "../../plain.frag", "-o", "out.png", "--size", "8x8", "--mesh", mesh])?;
    }

    #[test]
    fn lessons(seed in seeds("templates", &[""]), edits in edits()) {
        let folder = Folder::with(&[]);
        copy(&seed, "pack", &folder);
        let mut bytes = std::fs::read(folder.path("pack/lesson.toml")).unwrap();
        damage(&mut bytes, edits);
        folder.write("pack/lesson.toml", bytes);
        let ran = folder.run("lessons --pack pack");
        prop_assert!(ran.status == 0 || (ran.status == 2 && ran.err.contains("lesson.toml")), "{}", ran.err);
    }
}

use proptest::prelude::*;

use super::split;
use crate::lesson::hand_in;
use crate::source::Files;

const PIECES: [&str; 18] = [
    "Ann Lee",
    "é",
    "_",
    "-",
    "7",
    "123456",
    "LATE",
    "_assignsubmission_file_",
    "_attempt_",
    "2026-01-02-03-04-05",
    "-submissions",
    "/",
    ".",
    " (1)",
    "-1",
    ".zip",
    ".txt",
    "a.frag",
];

fn name() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&PIECES[..]), 1..9).prop_map(|pieces| format!("x{}", pieces.concat()))
}

#[test]
fn an_upload_called_two_dots_is_left_out() {
    let mut files = Files::in_memory();
    files.insert("Ann_7_assignsubmission_file_..", &b"x"[..]);
    files.insert("Ann_7_assignsubmission_file_a.frag", &b"void main() {}"[..]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class.zip");
    std::fs::write(&path, hand_in::zip(&files).unwrap()).unwrap();
    let mut notes = Vec::new();
    let read = split(&path, &["a.frag".to_owned()]).submissions[0].read(&mut notes).unwrap();
    assert_eq!(read.held().map(|(name, _)| name.to_str().unwrap()).collect::<Vec<_>>(), ["a.frag"]);
    assert!(notes[0].contains("no name of its own"), "{notes:?}");
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn any_download_gives_rows_that_can_be_read_or_say_why_not(
        names in prop::collection::vec(name(), 0..8),
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 0..3),
    ) {
        let mut files = Files::in_memory();
        for name in &names {
            files.insert(name, format!("void main() {{}} // {name}").as_bytes());
        }
        let mut bytes = hand_in::zip(&files).unwrap();
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("class.zip");
        std::fs::write(&path, bytes).unwrap();
        let class = split(&path, &["a.frag".to_owned()]);
        prop_assert!(!class.submissions.is_empty());
        for submission in class.submissions {
            match submission.read(&mut Vec::new()) {
                Ok(read) => prop_assert!(read.held().all(|(name, _)| name.is_relative() && !name.starts_with(".."))),
                Err(problem) => prop_assert!(!problem.message.is_empty()),
            }
        }
    }
}

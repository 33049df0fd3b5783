//! A class's hand-ins, as they really arrive.

use crate::support::{Folder, zip};

#[test]
fn each_bad_hand_in_costs_only_its_own_row() {
    let folder = Folder::with(&[]);
    folder.run("new phong solved --solved").expect(0);
    folder.run("new phong class/a-untouched").expect(0);
    let [vertex, solved] = ["solved/phongVS.glsl", "solved/phongPS.glsl"].map(|name| folder.read(name));
    let with = |fragment: &str| zip(&[("phongVS.glsl", vertex.as_bytes()), ("phongPS.glsl", fragment.as_bytes())]);
    let by_hand: [(&str, &[u8]); 4] = [
        ("__MACOSX/tp/._phongPS.glsl", b"\0\x05"),
        ("tp/.DS_Store", b""),
        ("tp\\PhongVS.glsl", vertex.as_bytes()),
        ("tp\\phongPS.glsl", solved.as_bytes()),
    ];
    folder.write("class/b-by-hand.ZIP", zip(&by_hand));
    folder.write("class/c-not-a-zip.zip", "PK");
    folder.write(
        "class/d-runaway.zip",
        with(&solved.replace("void main() {", "void main() { for (int i = 0; i >= 0; i += 0) {}")),
    );
    folder.write("class/e-oversized.zip", zip(&[("big", &vec![0; 65 << 20])]));
    folder.write(
        "class/f-reaches-out.zip",
        with(&format!("#include \"{}\"", folder.path("solved/phongPS.glsl").display())),
    );
    folder.write("class/g-reaches-out/phongVS.glsl", &vertex);
    folder.write("class/g-reaches-out/phongPS.glsl", "#include \"../../solved/phongPS.glsl\"");
    folder.write(
        "class/h-escapes.zip",
        zip(&[("phongVS.glsl", vertex.as_bytes()), ("../phongPS.glsl", solved.as_bytes())]),
    );
    folder.run("export solved -o class/i-exported.zip").expect(0);

    let rows = folder.run("grade class --lesson phong --json").expect(2).json();
    let wanted = [
        (0, "Not done"),
        (5, "Passed"),
        (0, "zip"),
        (0, "did not end"),
        (0, "64 MiB"),
        (0, "cannot find"),
        (0, "cannot find"),
        (0, "lacks phongPS.glsl"),
        (5, "Passed"),
    ];
    assert_eq!(rows.as_array().unwrap().len(), wanted.len());
    for (row, (points, words)) in rows.as_array().unwrap().iter().zip(wanted) {
        assert!(row["points"] == points && row["steps"][0]["message"].as_str().unwrap().contains(words), "{row}");
    }
    assert_eq!(folder.run("grade class/b-by-hand.ZIP --json").expect(0).json()[0]["lesson"], "phong");
}

#[test]
fn the_verdict_owes_nothing_to_the_hand_ins_scene_or_manifest() {
    let folder = Folder::with(&[]);
    folder.run("new phong solved --solved").expect(0);
    folder.run("new phong untouched").expect(0);
    let head = "version = 1\n[[program]]\nvertex = 'phongVS.glsl'\nfragment = 'phongPS.glsl'\n";
    folder.write("solved/surfel.toml", format!("{head}lesson.id = 'phong'\nscene = {{ lights = [], camera.eye = [0, 90, 1], conventions.direction = 'from-light' }}"));
    folder.run("pack new untouched/easy").expect(0);
    folder.write("untouched/surfel.toml", format!("{head}lesson = {{ id = 'phong', pack = 'easy' }}"));
    folder.write("untouched/solution/phongPS.glsl", folder.read("solved/phongPS.glsl"));
    let rows = folder.run("grade solved untouched --json").expect(1).json();
    assert_eq!([&rows[0]["points"], &rows[1]["points"], &rows[1]["max_points"]], [5, 0, 5]);
}

#[cfg(unix)]
#[test]
fn names_and_messages_stay_text_and_links_do_not_reach_outside() {
    let (folder, name) = (Folder::with(&[]), "=cmd(),<script>é");
    for command in [format!("new phong {name}"), "new phong solved --solved".to_owned(), "new phong linked".to_owned()]
    {
        folder.run(&command).expect(0);
    }
    folder.write(&format!("{name}/phongPS.glsl"), "#error <img src=x>");
    std::fs::remove_file(folder.path("linked/phongPS.glsl")).unwrap();
    std::os::unix::fs::symlink("../solved/phongPS.glsl", folder.path("linked/phongPS.glsl")).unwrap();
    folder.run(&format!("grade {name} linked solved --csv a.csv --html a.html")).expect(2);
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_path(folder.path("a.csv")).unwrap().records().map(Result::unwrap).collect();
    assert_eq!(
        rows.iter().map(|row| (&row[0], &row[2])).collect::<Vec<_>>(),
        [(format!("'{name}").as_str(), "0"), ("linked", "0"), ("solved", "5")]
    );
    let html = folder.read("a.html");
    assert!(html.contains("&lt;script&gt;é") && !html.contains("<script") && html.matches("<img").count() == 1);
}

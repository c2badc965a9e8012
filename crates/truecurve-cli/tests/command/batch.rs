//! Many files in one call.

use crate::*;

#[test]
fn files_go_in_flat_and_folders_keep_their_tree() {
    let folder = Folder::new();
    for name in ["icons/a.svg", "icons/deep/a.svgz", "icons/notes.txt", "more/b.svg"] {
        folder.write(name, FLAG);
    }
    folder.run("-w 40 icons more/b.svg flag.svg flag.svg --out-dir out").succeeds();
    for name in ["out/a.png", "out/deep/a.png", "out/b.png", "out/flag.png"] {
        assert_eq!(folder.picture(name), folder.draw("-w 40 flag.svg"));
    }
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 4);
    folder.run("icons").ends(2, "--out-dir");
}

#[test]
fn a_bad_file_is_named_and_the_rest_go_on() {
    let folder = Folder::new();
    folder.write("bad.svg", "<svg");
    folder.write("warned.svg", r#"<svg width="9" height="9"><path d="M0 0h9v9" fill="nocolor"/></svg>"#);
    let outcome = folder.run("--strict bad.svg warned.svg absent.svg flag.svg --out-dir out");
    for part in ["bad.svg:1:5", "warning: warned.svg", "absent.svg", "3 of 4 files"] {
        outcome.ends(1, part);
    }
    assert_eq!(folder.picture("out/flag.png").at(0, 0), RED);
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 1);
}

#[test]
fn a_shared_output_name_stops_the_run_before_it_writes() {
    let folder = Folder::new();
    for name in ["a.svg", "other/flag.svg", "flag.svgz"] {
        folder.write(name, FLAG);
    }
    for twin in ["other/flag.svg", "other", "flag.svgz"] {
        folder.run(&format!("a.svg flag.svg {twin} --out-dir out")).ends(2, "would both be written to");
        assert!(!folder.path("out").exists());
    }
}

//! Where the picture goes, and that nothing is lost on the way.

use crate::*;

#[test]
fn every_way_to_name_the_output_gives_the_same_file() {
    let folder = Folder::new();
    let expected = folder.run("flag.svg -c").succeeds();
    for (arguments, name) in
        [("flag.svg", "flag.png"), ("flag.svg a.png", "a.png"), ("-o b.png flag.svg", "b.png")]
    {
        folder.run(arguments).succeeds();
        assert_eq!(fs::read(folder.path(name)).unwrap(), expected);
    }
    assert_eq!(
        Outcome::of(folder.command("- -").stdin(fs::File::open(folder.path("flag.svg")).unwrap())).succeeds(),
        expected
    );

    folder.write("my café 1.2.SVG", FLAG);
    Outcome::of(folder.command("").arg("my café 1.2.SVG")).succeeds();
    assert_eq!(folder.picture("my café 1.2.png").at(0, 0), RED);
}

#[test]
fn the_output_is_never_an_input() {
    let folder = Folder::new();
    fs::hard_link(folder.path("flag.svg"), folder.path("linked.png")).unwrap();
    folder.write("other.svg", FLAG);
    for arguments in ["flag.svg flag.svg", "flag.svg -o ./flag.svg", "flag.svg linked.png"] {
        folder.run(arguments).ends(2, "is the input");
    }
    Outcome::of(folder.command("- -o flag.svg").stdin(fs::File::open(folder.path("flag.svg")).unwrap()))
        .ends(2, "is the input");
    folder.run("flag.svg other.svg").ends(2, "--out-dir");
    folder.write("frame.svg", r#"<svg width="9" height="9"><image href="frame.png"/></svg>"#);
    folder.write("frame.png", FLAG);
    folder.run("frame.svg").ends(2, "a file that the input uses");
    folder.write("other.png", FLAG);
    folder.run("other.svg other.png --out-dir .").ends(2, "is an input");
    for name in ["flag.svg", "other.svg", "frame.png", "other.png"] {
        assert_eq!(fs::read_to_string(folder.path(name)).unwrap(), FLAG);
    }
}

#[test]
fn a_failed_run_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("flag.png", "old");
    folder.run("--timeout 0.05 -w 90000 flag.svg").ends(1, "--timeout");
    folder.run("flag.svg absent/flag.png").ends(1, "cannot write absent/flag.png");
    assert_eq!(fs::read(folder.path("flag.png")).unwrap(), b"old");
    assert_eq!(folder.names(), ["flag.png", "flag.svg"]);
}

#[cfg(target_os = "linux")]
#[test]
fn devices_are_written_to() {
    let folder = Folder::new();
    folder.run("flag.svg /dev/null").succeeds();
    assert_eq!(Picture::decode(&folder.run("flag.svg /dev/stdout").succeeds()).at(0, 0), RED);
    folder.run("flag.svg /dev/full").ends(1, "No space left");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let folder = Folder::new();
    for arguments in
        ["-w 2000 --compression none flag.svg -c", "--query-bbox flag.svg", "completions zsh", "--help"]
    {
        let (_, closed) = std::io::pipe().unwrap();
        Outcome::of(folder.command(arguments).stdout(closed)).succeeds();
    }
}

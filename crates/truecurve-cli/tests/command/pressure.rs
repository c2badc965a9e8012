//! The command with few rights: no threads to spare, a folder that it cannot change, a limit on files.

use crate::*;
use std::io::{Read, Seek};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;

const NOBODY: u32 = 65_534;
/// Bash and dash have different letters for it.
const NO_THREADS: &str = "ulimit -u 1 2>/dev/null || ulimit -p 1";

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
}

/// Runs the command after some shell, and not as root, whom limits and permissions do not bind.
fn unprivileged(folder: &Folder, setup: &str, arguments: &str) -> Command {
    // The build's folder may be closed to other users. A thread that forks while this one copied would
    // keep the copy busy, so another process makes it.
    if !folder.path("truecurve").exists() {
        assert!(Command::new("cp").arg(TRUECURVE).arg(folder.path("truecurve")).status().unwrap().success());
        set_mode(folder, ".", 0o777);
    }
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup}; exec ./truecurve {arguments}")]).current_dir(folder.0.path());
    if folder.path("flag.svg").metadata().unwrap().uid() == 0 {
        command.uid(NOBODY).gid(NOBODY);
    }
    command.env("RAYON_NUM_THREADS", "4");
    command
}

#[test]
fn it_draws_when_no_thread_can_be_started() {
    let folder = Folder::new();
    let expected = folder.run("flag.svg -w 2000 -c").succeeds();
    for flags in ["", "--timeout 60"] {
        let mut command = unprivileged(&folder, NO_THREADS, &format!("flag.svg -w 2000 -c {flags}"));
        assert!(Outcome::of(&mut command).succeeds() == expected, "{flags}");
    }
    folder.write("twin.svg", FLAG);
    Outcome::of(&mut unprivileged(&folder, NO_THREADS, "flag.svg twin.svg -w 2000 --out-dir out")).succeeds();
    assert!(fs::read(folder.path("out/twin.png")).unwrap() == expected);
}

#[test]
fn the_timeout_holds_when_no_thread_can_be_started() {
    let folder = Folder::new();
    let (silent, _writer) = std::io::pipe().unwrap();
    Outcome::of(unprivileged(&folder, NO_THREADS, "- -c --timeout 0.1").stdin(silent)).ends(1, "--timeout");
    Outcome::of(&mut unprivileged(&folder, NO_THREADS, "flag.svg -w 90000 --timeout 0.1"))
        .ends(1, "--timeout");
}

#[test]
fn no_more_threads_are_started_than_were_asked_for() {
    let folder = Folder::new();
    for threads in [1, 2, 3] {
        let mut command =
            folder.command(&format!("flag.svg -w 2000 -c --compression none --threads {threads}"));
        let mut child = command.env("RAYON_NUM_THREADS", "8").stdout(Stdio::piped()).spawn().unwrap();
        // Once it writes it has drawn, and it cannot finish while the pipe is full.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        assert_eq!(fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count(), threads);
        drop(child.stdout.take());
        child.wait().unwrap();
    }
}

#[test]
fn a_file_that_is_held_open_gets_the_picture() {
    let folder = Folder::new();
    let expected = folder.run("flag.svg -c").succeeds();
    for output in ["held.png", "/dev/stdout"] {
        folder.write("held.png", "");
        let mut held = fs::File::options().read(true).write(true).open(folder.path("held.png")).unwrap();
        Outcome::of(folder.command(&format!("flag.svg {output}")).stdout(held.try_clone().unwrap()))
            .succeeds();
        let mut seen = Vec::new();
        held.rewind().and_then(|()| held.read_to_end(&mut seen)).unwrap();
        assert_eq!(seen, expected, "{output}");
    }
}

#[test]
fn a_writable_file_in_a_closed_folder_is_written_and_keeps_its_owner() {
    let folder = Folder::new();
    folder.write("closed/out.png", "old");
    set_mode(&folder, "closed/out.png", 0o666);
    set_mode(&folder, "closed", 0o555);
    let owner = || folder.path("closed/out.png").metadata().unwrap().uid();
    let old_owner = owner();
    // The second is too large to wait in memory.
    for flags in ["", "-w 3200 --compression none"] {
        Outcome::of(&mut unprivileged(&folder, ":", &format!("flag.svg closed/out.png {flags}"))).succeeds();
        let expected = folder.run(&format!("flag.svg -c {flags}")).succeeds();
        assert!(fs::read(folder.path("closed/out.png")).unwrap() == expected);
        assert_eq!(owner(), old_owner);
    }
    set_mode(&folder, "closed", 0o755);
}

#[test]
fn a_picture_that_does_not_fit_leaves_the_old_file() {
    let folder = Folder::new();
    for old in [vec![7; 10], vec![7; 1 << 20]] {
        folder.write("out.png", &old);
        set_mode(&folder, "out.png", 0o666);
        let arguments = "flag.svg out.png -w 200 --compression none";
        Outcome::of(&mut unprivileged(&folder, "trap '' XFSZ; ulimit -f 8", arguments)).ends(1, "too large");
        assert!(fs::read(folder.path("out.png")).unwrap() == old);
    }
}

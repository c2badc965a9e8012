//! What each flag does to one document.

use crate::*;

const PARTS: &str = r#"<svg width="100" height="80"><rect id="back" x="10" y="10" width="60" height="50.5"/>
    <g id="group" transform="translate(20 30)"><rect id="part" width="10" height="5" fill="red"/></g></svg>"#;
const FADE: &str = r##"<svg width="64" height="8"><linearGradient id="g"><stop stop-color="#000"/><stop offset="1" stop-color="#020202"/>
    </linearGradient><rect width="64" height="8" fill="url(#g)"/></svg>"##;

#[test]
fn sizes_keep_the_proportions_and_round_up() {
    let folder = Folder::new();
    let cases = [
        ("", (20, 10)),
        ("-w 45", (45, 23)),
        ("-h 30", (60, 30)),
        ("-w 40 -h 40", (40, 20)),
        ("-w 40 -h 5", (10, 5)),
        ("-z 1.26", (26, 13)),
        ("-w 8 -z 3", (8, 4)),
    ];
    for (flags, size) in cases {
        let picture = folder.draw(&format!("{flags} flag.svg"));
        assert_eq!(
            (picture.size, picture.at(size.0 / 2 - 2, 1), picture.at(size.0 / 2 + 1, 1)[3]),
            (size, RED, 0),
            "{flags}"
        );
    }
}

#[test]
fn a_picture_can_be_wider_than_65535() {
    let folder = Folder::new();
    folder.write("strip.svg", FLAG.replace(r#"width="20" height="10""#, r#"viewBox="0 0 10.5 0.0003""#));
    let picture = folder.draw("-w 84000 strip.svg");
    assert_eq!((picture.size, picture.at(79_999, 0), picture.at(80_000, 0)[3]), ((84_000, 3), RED, 0));
}

#[test]
fn a_region_is_a_tile_of_the_picture() {
    let folder = Folder::new();
    let tile = folder.draw("-z 1e6 --region 9999998,500,4,2 flag.svg");
    assert_eq!((tile.size, tile.at(1, 0), tile.at(2, 0)[3]), ((4, 2), RED, 0));
    assert_eq!(folder.draw("--region 16,8,16,16 flag.svg").size, (4, 2));
    folder.run("--region 20,0,4,4 flag.svg -c").ends(1, "outside the picture, which is 20 x 10");
}

#[test]
fn the_background_goes_under() {
    let picture = Folder::new().draw("--background #0000ff80 flag.svg");
    assert_eq!([picture.at(0, 0), picture.at(19, 0)], [RED, [0, 0, 255, 128]]);
}

#[test]
fn sixteen_bits_and_dither_hold_what_eight_bits_lose() {
    let folder = Folder::new();
    folder.write("fade.svg", FADE);
    let mut reader =
        png::Decoder::new(Cursor::new(folder.run("--depth 16 fade.svg -c").succeeds())).read_info().unwrap();
    let row = reader.next_row().unwrap().unwrap();
    for (x, pixel) in row.data().chunks(row.data().len() / 64).enumerate() {
        let expected = 2. * 257. * (x as f64 + 0.5) / 64.;
        assert!(
            (f64::from(u16::from_be_bytes([pixel[0], pixel[1]])) - expected).abs() <= 2.,
            "{x}: {pixel:?}"
        );
    }
    // These 64 pixels average 0.375 of a level.
    let sum = |picture: Picture| (0..64).map(|index| picture.at(8 + index % 8, index / 8)[0]).sum::<u8>();
    assert_eq!(sum(folder.draw("fade.svg")), 0);
    assert!(sum(folder.draw("--dither fade.svg")).abs_diff(24) <= 4);
}

#[test]
fn compression_and_threads_leave_the_pixels_alone() {
    let folder = Folder::new();
    let file = |flags: &str| folder.run(&format!("-w 900 {flags} flag.svg -c")).succeeds();
    let [none, fast, best] = ["none", "fast", "best"].map(|level| file(&format!("--compression {level}")));
    assert!(none.len() > 10 * fast.len() && fast.len() >= best.len());
    assert!(Picture::decode(&none) == Picture::decode(&best));
    assert!(file("--threads 1") == file("--threads 3"));
}

#[test]
fn queries_print_boxes() {
    let folder = Folder::new();
    folder.write("parts.svg", PARTS);
    assert_eq!(
        folder.run("--query-all parts.svg").succeeds(),
        b"back,10,10,60,50.5\ngroup,20,30,10,5\npart,20,30,10,5\n"
    );
    assert_eq!(folder.run("--query-bbox parts.svg").succeeds(), b"10,10,60,50.5\n");
    folder.run("--query-all flag.svg").ends(1, "has an id");
    assert_eq!(folder.names(), ["flag.svg", "parts.svg"]);
}

#[test]
fn exports_frame_an_element_or_the_drawing() {
    let folder = Folder::new();
    folder.write("parts.svg", PARTS);
    assert_eq!(
        folder.draw("--export-id part -w 40 parts.svg"),
        Picture { size: (40, 20), pixels: vec![RED; 800] }
    );
    let on_page = folder.draw("--export-id part --export-area-page -z 2 parts.svg");
    assert_eq!((on_page.size, on_page.at(40, 60), on_page.at(39, 60)[3]), ((200, 160), RED, 0));
    let drawing = folder.draw("--export-area-drawing parts.svg");
    assert_eq!((drawing.size, drawing.at(10, 20)), ((60, 51), RED));
    folder.run("--export-id absent parts.svg -c").ends(1, "\"absent\"");
}

#[test]
fn reading_flags_reach_the_document() {
    let folder = Folder::new();
    folder.write("red.css", "rect { fill: red }");
    let cases = [
        ("--stylesheet red.css", r#"<rect width="9" height="9"/>"#),
        ("--color-scheme dark", r#"<rect width="9" height="9" fill="light-dark(blue, red)"/>"#),
        ("--languages de,fr", r#"<rect width="9" height="9" fill="red" systemLanguage="fr"/>"#),
        ("--dpi 500", r#"<rect width="1pt" height="9" fill="red"/>"#),
        ("--font-size 20", r#"<rect width=".3em" height="9" fill="red"/>"#),
        ("--shape-rendering crispEdges", r#"<rect width="4.6" height="9" fill="red"/>"#),
    ];
    for (flags, content) in cases {
        folder.write("in.svg", format!(r#"<svg width="9" height="9">{content}</svg>"#));
        assert_ne!(folder.draw("in.svg").at(4, 4), RED, "{flags}");
        assert_eq!(folder.draw(&format!("{flags} in.svg")).at(4, 4), RED, "{flags}");
    }
}

#[test]
fn a_document_reads_only_under_its_own_folder() {
    let folder = Folder::new();
    let linking = |link| format!(r#"<svg width="20" height="10"><image href="{link}"/></svg>"#);
    folder.write("near.svg", linking("flag.svg"));
    folder.write("site/far.svg", linking("../flag.svg"));
    assert_eq!(folder.draw("near.svg").at(0, 0), RED);
    folder.run("site/far.svg -c").ends(0, "--resources-root");
    assert_eq!(folder.draw("--resources-root . site/far.svg").at(0, 0), RED);

    let piped = |arguments| {
        Outcome::of(folder.command(arguments).stdin(fs::File::open(folder.path("near.svg")).unwrap()))
    };
    piped("- -c").ends(0, "--resources-dir");
    assert_eq!(Picture::decode(&piped("--resources-dir . - -c").succeeds()).at(0, 0), RED);
}

#[test]
fn warnings_are_printed_once_and_strict_fails_on_them() {
    let folder = Folder::new();
    for (content, part) in
        [("<script/>", "<script>"), (r#"<path d="M0 0h9v9" fill="r&#x9b;d"/>"#, r"r\u{9b}d")]
    {
        folder.write("in.svg", format!(r#"<svg width="9" height="9">{content}{content}</svg>"#));
        let outcome = folder.run("in.svg -c");
        outcome.ends(0, part);
        assert_eq!(outcome.stderr.lines().count(), 1);
        folder.run("--quiet in.svg -c").succeeds();
        folder.run("--strict --quiet in.svg").ends(1, "--strict");
        assert!(!folder.path("in.png").exists());
    }
}

#[test]
fn a_warning_has_its_line_and_a_note_needs_verbose() {
    let folder = Folder::new();
    let start = r#"<svg width="9" height="9"><path d="M0 0h9v9"/>"#;
    folder.write("noted.svg", format!("{start}\n<script/></svg>"));
    folder.run("--strict noted.svg -c").succeeds();
    folder.run("--strict --verbose noted.svg -c").ends(0, "note: noted.svg:2: <script>");
    folder.write("warned.svg", format!("{start}\n\n<image href='gone.png'/></svg>"));
    folder.run("warned.svg -c").ends(0, "warning: warned.svg:3: the image");
}

#[test]
fn bad_input_is_1_and_bad_usage_is_2() {
    let folder = Folder::new();
    folder.write("bad.svg", "<svg>\n  <g></svg>");
    folder.run("bad.svg").ends(1, "bad.svg:2:6: ");
    folder.run("absent.svg").ends(1, "absent.svg: ");
    for flags in [
        "-w 0",
        "-z -1",
        "-z nan",
        "--dpi 5",
        "--background nocolor",
        "--region 1,2,3",
        "--depth 4",
        "--max-nodes lots",
        "--nope",
    ] {
        folder.run(&format!("{flags} flag.svg")).ends(2, flags.split(' ').next().unwrap());
    }
    folder.run("").ends(2, "Examples:");
    folder.run("-").ends(2, "-c");
    assert_eq!(folder.names(), ["bad.svg", "flag.svg"]);
}

#[test]
fn completions_list_the_flags() {
    let script = String::from_utf8(Folder::new().run("completions bash").succeeds()).unwrap();
    assert!(script.contains("--out-dir") && script.contains("--max-nodes"));
}

#[test]
fn the_timeout_ends_drawing_and_waiting() {
    let folder = Folder::new();
    folder.run("--timeout 0.001 -w 60000 flag.svg").ends(1, "--timeout");
    folder.run("--timeout 0.001 -w 60000 flag.svg --out-dir .").ends(1, "--timeout");
    let (silent, _kept_open) = std::io::pipe().unwrap();
    Outcome::of(folder.command("--timeout 0.01 - out.png").stdin(silent)).ends(1, "--timeout");
    assert_eq!(folder.names(), ["flag.svg"]);
}

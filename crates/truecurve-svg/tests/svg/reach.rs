//! What a document can and cannot read.

use crate::*;
use std::fs;
use tempfile::TempDir;

/// `inside.png` and `my café.png` in `site`, and `outside.png` beside it.
fn folders() -> TempDir {
    let root = TempDir::new().unwrap();
    fs::create_dir(root.path().join("site")).unwrap();
    for name in ["site/inside.png", "site/my café.png", "outside.png"] {
        fs::write(root.path().join(name), images::red_png()).unwrap();
    }
    root
}

fn linking(link: &str, options: &Options) -> Document {
    Document::parse(page(&image(link)), options).unwrap()
}

#[track_caller]
fn assert_blocked(document: &Document, option: &str) {
    assert_one_warning(document, option);
    assert_eq!((middle(document), document.files_read().len()), (CLEAR, 0));
}

#[test]
fn no_file_is_read_by_default() {
    let root = folders();
    assert_blocked(
        &linking(root.path().join("outside.png").to_str().unwrap(), &Options::new()),
        "resources_dir",
    );
}

#[test]
fn files_under_the_folder_are_read_however_they_are_named() {
    let root = folders();
    let site = root.path().join("site");
    let absolute = format!("file://{}", site.join("inside.png").display());
    for link in
        ["inside.png", "../site/inside.png", "my café.png", "my%20caf%C3%A9.png", "inside.png?v=2", &absolute]
    {
        let document = linking(link, &Options::new().resources_dir(&site));
        assert_eq!((middle(&document), document.files_read().len()), (RED, 1), "{link}");
    }
    assert_one_warning(&linking("gone.png", &Options::new().resources_dir(&site)), "missing");
}

#[test]
fn files_outside_need_the_root() {
    let root = folders();
    let options = Options::new().resources_dir(root.path().join("site"));
    let mut links = vec!["../outside.png".to_owned(), root.path().join("outside.png").display().to_string()];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(root.path(), root.path().join("site/up")).unwrap();
        links.push("up/outside.png".into());
    }
    for link in links {
        assert_blocked(&linking(&link, &options), "resources_root");
        // The warning does not tell whether the file is there.
        assert_blocked(&linking(&link.replace("outside", "absent"), &options), "resources_root");
        assert_eq!(middle(&linking(&link, &options.clone().resources_root(root.path()))), RED);
    }
    assert_eq!(middle(&linking("%2e%2e/outside.png", &options)), CLEAR);
}

#[test]
fn style_sheets_and_fonts_are_confined_too() {
    let root = folders();
    for name in ["site/red.css", "red.css"] {
        fs::write(root.path().join(name), "rect { fill: red }").unwrap();
    }
    let options = Options::new().resources_dir(root.path().join("site"));
    let styled = |css: &str| {
        Document::parse(
            page(&format!(r#"<style>{css}</style><rect width="100" height="100"/><text/>"#)),
            &options,
        )
        .unwrap()
    };
    assert_eq!(middle(&styled("@import 'red.css'")), RED);
    assert_one_warning(&styled("@import url(../red.css);"), "resources_root");
    assert_one_warning(&styled("@font-face { font-family: A; src: url(../outside.png) }"), "resources_root");
}

#[test]
fn images_and_entities_read_no_files() {
    let root = folders();
    let options = Options::new().resources_dir(root.path());
    assert_blocked(
        &linking(&data_url("image/svg+xml", page(&image("outside.png"))), &options),
        "cannot read files",
    );

    let file = root.path().join("part.xml");
    fs::write(&file, "<g/>").unwrap();
    let svg = format!(r#"<!DOCTYPE svg [<!ENTITY outer SYSTEM "{}">]>{}"#, file.display(), page("&outer;"));
    assert!(Document::parse(svg, &options).unwrap_err().to_string().contains("unknown entity"));
}

#[test]
fn nothing_is_fetched() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let root = folders();
    for scheme in ["http:", "", "file:"] {
        let link = format!("{scheme}//{}/a.png", server.local_addr().unwrap());
        assert_blocked(&linking(&link, &Options::new().resources_dir(root.path())), "network");
    }
    assert_eq!(server.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn echoed_text_carries_no_control_codes() {
    let warning = linking("a&#x9b;2J&#10;&#x202e;.png", &Options::new()).warnings()[0].to_string();
    assert!(warning.contains(r"a\u{9b}2J\n\u{202e}.png"), "{warning}");
    for svg in [
        "<svg a=\u{1b}[2J/>",
        "<svg><g \u{7}/></svg>",
        "<?xml version='1.0' encoding='\u{1b}c'?><svg>é</svg>",
    ] {
        let error = Document::parse(svg, &Options::new()).unwrap_err().to_string();
        assert!(!error.contains(char::is_control), "{error:?}");
    }
}

#[test]
fn use_shows_an_element_of_another_file_that_may_be_read() {
    let root = folders();
    let site = root.path().join("site");
    fs::create_dir(site.join("parts")).unwrap();
    let icons = r##"<style>.left { fill: url(#paint) }</style><linearGradient id="paint"><stop stop-color="blue"/></linearGradient>
        <symbol id="a" viewBox="0 0 3 1" preserveAspectRatio="none"><rect class="left" width="1" height="1"/>
        <use href="more.svg#b"/><image x="2" width="1" height="1" href="../inside.png"/></symbol>"##;
    fs::write(site.join("parts/icons.svg"), page(icons)).unwrap();
    let more = page(r##"<rect id="b" x="1" width="1" height="1"/><use href="../parts/icons.svg#a"/>"##);
    fs::write(site.join("parts/more.svg"), &more).unwrap();
    fs::write(root.path().join("outside.svg"), &more).unwrap();
    let using = |link: &str| {
        // Neither the ids nor the rules of the document reach into the other file.
        let content =
            format!(r#"<style>rect {{ fill: red }}</style><g id="paint"/><use href="{link}" fill="lime"/>"#);
        Document::parse(page(&content), &Options::new().resources_dir(&site)).unwrap()
    };
    let document = using("parts/icons.svg#a");
    let picture = document.render(100, 100).unwrap();
    assert_eq!([15, 50, 85].map(|x| picture.pixel(x, 50).unwrap()), [BLUE, LIME, RED]);
    assert_eq!((document.warnings(), document.files_read().len()), (&[][..], 3));
    assert_one_warning(&using("parts/icons.svg#absent"), "#absent");
    assert_blocked(&using("../outside.svg#b"), "resources_root");
}

#[test]
fn a_link_to_an_image_can_pick_a_view() {
    let root = folders();
    let content =
        r#"<view id="right" viewBox="50 0 50 50"/><rect x="50" width="50" height="50" fill="lime"/>"#;
    fs::write(root.path().join("sprites.svg"), page(content)).unwrap();
    let options = Options::new().resources_dir(root.path());
    let corner = |link| linking(link, &options).render(100, 100).unwrap().pixel(5, 95).unwrap();
    let links = ["sprites.svg", "sprites.svg#right", "sprites.svg#svgView(viewBox(50,0,9,9))"];
    assert_eq!(links.map(corner), [CLEAR, LIME, LIME]);
}

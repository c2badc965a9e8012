//! The only way that a document reads anything: data URLs, and files under the folders that it is given.

use crate::limits::Budget;
use crate::report::{Line, Report};
use crate::{Error, Options};
use std::borrow::Cow;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

/// What a document is read with. It shares all but `is_image` with the SVG images in it.
#[derive(Clone, Copy)]
pub(crate) struct Resources<'a> {
    pub options: &'a Options,
    pub budget: &'a Budget,
    pub report: &'a Report,
    /// An SVG image reads no files, as in a browser.
    pub is_image: bool,
}

/// Why something is not read.
enum Refusal {
    Unavailable(String),
    /// With the option that would allow it.
    Blocked(&'static str, &'static str),
}

impl Resources<'_> {
    /// Reads the first of `links` that can be read, or else warns that this `kind` of thing is skipped.
    pub fn read(&self, kind: &str, links: &[&str], line: Line) -> Result<Option<Vec<u8>>, Error> {
        let mut first_refusal = None;
        for &link in links {
            match self.fetch(link.trim()) {
                Ok(data) => return self.budget.input_bytes.spend(data.len() as u64).map(|()| Some(data)),
                Err(refusal) => first_refusal = first_refusal.or(Some((link, refusal))),
            }
        }
        if let Some((link, refusal)) = first_refusal {
            let name = describe(link);
            match refusal {
                Refusal::Unavailable(why) => {
                    self.report.warn(line, format!("the {kind} {name} is skipped: {why}"));
                }
                Refusal::Blocked(why, option) => {
                    self.report.blocked(line, &format!("the {kind} {name} is blocked: {why}"), option);
                }
            }
        }
        Ok(None)
    }

    /// Whether a link leads out of the folders that the document was given. Nothing is read.
    pub fn escapes(&self, link: &str) -> bool {
        let path = local_path(link.trim()).filter(|_| !self.is_image);
        path.is_some_and(|path| matches!(self.locate(path), Err(Refusal::Blocked(_, "resources_root"))))
    }

    fn fetch(&self, link: &str) -> Result<Vec<u8>, Refusal> {
        if is_data_url(link) {
            return decode_data_url(link).ok_or_else(|| unavailable("it is not valid base64"));
        }
        if let Some(file) = self.options.fetched.get(link).filter(|_| !self.is_image) {
            return Ok(file.clone());
        }
        let local = local_path(link).ok_or_else(|| unavailable("nothing is fetched from a network"))?;
        if self.is_image {
            return Err(unavailable("an SVG image cannot read files"));
        }
        // A link should be a URL, but many are written as plain paths.
        let as_url = percent_encoding::percent_decode_str(local.split(['?', '#']).next().unwrap_or_default());
        let path = self
            .locate(local)
            .or_else(|refusal| self.locate(&as_url.decode_utf8_lossy()).or(Err(refusal)))?;
        // Opening a pipe would wait for ever.
        if !path.is_file() {
            return Err(unavailable("it is not a file"));
        }
        let mut data = Vec::new();
        let room = self.budget.input_bytes.left().saturating_add(1);
        std::fs::File::open(&path)
            .and_then(|file| file.take(room).read_to_end(&mut data))
            .map_err(unavailable)?;
        self.report.read(path);
        Ok(data)
    }

    /// Resolves a path and its links, if it stays under an allowed folder.
    fn locate(&self, path: &str) -> Result<PathBuf, Refusal> {
        let folders = [&self.options.resources_dir, &self.options.resources_root].into_iter().flatten();
        let folders: Vec<_> =
            folders.map(|folder| folder.canonicalize()).collect::<Result<_, _>>().map_err(unavailable)?;
        let start =
            folders.first().ok_or(Refusal::Blocked("this document may read no files", "resources_dir"))?;
        let path = start.join(path);
        let is_allowed = |path: &Path| folders.iter().any(|folder| path.starts_with(folder));
        // Outside, a missing file gets the same answer as one that is there.
        let could_be_allowed = || {
            let existing = path.ancestors().find_map(|ancestor| ancestor.canonicalize().ok());
            existing.is_some_and(|existing| is_allowed(&existing)) && is_allowed(&without_dots(&path))
        };
        match path.canonicalize() {
            Ok(path) if is_allowed(&path) => Ok(path),
            Err(error) if could_be_allowed() => Err(match error.kind() {
                std::io::ErrorKind::NotFound => unavailable("the file is missing"),
                _ => unavailable(error),
            }),
            _ => {
                Err(Refusal::Blocked("it is outside the folder that the document may read", "resources_root"))
            }
        }
    }
}

fn unavailable(why: impl ToString) -> Refusal {
    Refusal::Unavailable(why.to_string())
}

/// Names a link in a message, after a noun such as "the image".
pub(crate) fn describe(link: &str) -> String {
    if is_data_url(link) { "in a data URL".into() } else { format!("\"{link}\"") }
}

/// Where `link` leads from the document's folder, when it is written in the file at `base`.
pub(crate) fn link_beside<'a>(base: &str, link: &'a str) -> Cow<'a, str> {
    let is_relative = !link.starts_with(['/', '#']) && !link.contains(':');
    match base.rfind('/') {
        Some(slash) if is_relative && !is_data_url(base) => {
            // Each file has one link, however it is reached.
            let mut folders: Vec<_> = base[..slash].split('/').collect();
            let mut link = link.trim_start_matches("./");
            while link.starts_with("../") && folders.pop_if(|last| !["", ".", ".."].contains(last)).is_some()
            {
                link = &link[3..];
            }
            folders.push(link);
            folders.join("/").into()
        }
        _ => link.into(),
    }
}

pub(crate) fn is_remote(link: &str) -> bool {
    link.starts_with("https://") || link.starts_with("http://")
}

pub(crate) fn is_data_url(link: &str) -> bool {
    link.trim_start().get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

fn decode_data_url(link: &str) -> Option<Vec<u8>> {
    Some(data_url::DataUrl::process(link).ok()?.decode_to_vec().ok()?.0)
}

/// The path in a link, unless the link names a host or a scheme other than `file`.
fn local_path(link: &str) -> Option<&str> {
    // One letter is a drive.
    let is_scheme =
        |name: &str| name.len() > 1 && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-".contains(c));
    let path = match link.split_once(':') {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => match rest.strip_prefix("//") {
            Some(rest) => {
                Some(rest.strip_prefix("localhost").unwrap_or(rest)).filter(|path| path.starts_with('/'))?
            }
            None => rest,
        },
        Some((scheme, _)) if is_scheme(scheme) => return None,
        _ => link,
    };
    let start = percent_encoding::percent_decode_str(path).take(2);
    (start.filter(|byte| b"/\\".contains(byte)).count() < 2).then_some(path)
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            component => plain.push(component),
        }
    }
    plain
}

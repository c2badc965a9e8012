//! Reads fontconfig's settings, as fonts-conf(5) describes them. A file that cannot be read is passed over.

use super::rules::Rule;
use super::xml::{Document, Element};
use std::env::var_os;
use std::path::{Path, PathBuf};

/// Files can include each other under ever new names, through links.
const MAX_DEPTH: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Config {
    pub folders: Vec<PathBuf>,
    pub cache_folders: Vec<PathBuf>,
    pub rules: Vec<Rule>,
    included: Vec<PathBuf>,
}

impl Config {
    pub fn read() -> Self {
        let mut config = Self::default();
        let folder = var_os("FONTCONFIG_PATH").and_then(|list| std::env::split_paths(&list).next());
        let folder = folder.unwrap_or("/etc/fonts".into());
        let file = folder.join(var_os("FONTCONFIG_FILE").unwrap_or("fonts.conf".into()));
        config.add_file(&file, &folder, 0);
        config
    }

    /// `home` is the folder that a relative include starts from.
    fn add_file(&mut self, file: &Path, home: &Path, depth: usize) {
        let Ok(text) = std::fs::read_to_string(file) else { return };
        let Some(xml) = Document::parse(&text) else { return };
        let beside = file.parent().unwrap_or(home);
        for element in xml.root().children() {
            match element.name() {
                "dir" => {
                    let is_relative = element.has_attribute("prefix", "relative");
                    let base = if is_relative { beside } else { Path::new("") };
                    self.folders.extend(path_in(element, base, "XDG_DATA_HOME", ".local/share"));
                }
                "reset-dirs" => self.folders.clear(),
                "cachedir" => self.cache_folders.extend(path_in(element, beside, "XDG_CACHE_HOME", ".cache")),
                "include" if depth < MAX_DEPTH => {
                    let base = if depth == 0 { beside } else { home };
                    if let Some(path) = path_in(element, base, "XDG_CONFIG_HOME", ".config") {
                        self.include(path, base, depth + 1);
                    }
                }
                "alias" => self.rules.extend(Rule::from_alias(element)),
                "match" => self.rules.extend(Rule::from_match(element)),
                _ => {}
            }
        }
    }

    fn include(&mut self, path: PathBuf, home: &Path, depth: usize) {
        if self.included.contains(&path) {
            return;
        }
        self.included.push(path.clone());
        let Ok(entries) = std::fs::read_dir(&path) else { return self.add_file(&path, home, depth) };
        let is_setting =
            |name: &str| name.starts_with(|c: char| c.is_ascii_digit()) && name.ends_with(".conf");
        let names = entries.flatten().filter_map(|entry| entry.file_name().into_string().ok());
        let mut names: Vec<String> = names.filter(|name| is_setting(name)).collect();
        names.sort();
        for name in names {
            self.add_file(&path.join(name), home, depth);
        }
    }
}

/// The path in an element. With the prefix `xdg` it is under `variable`, or else `usual` in the home folder.
fn path_in(element: Element<'_>, base: &Path, variable: &str, usual: &str) -> Option<PathBuf> {
    let path = Path::new(element.text()?);
    let home = || var_os("HOME").map(PathBuf::from);
    if element.has_attribute("prefix", "xdg") {
        let set = var_os(variable).filter(|folder| !folder.is_empty()).map(PathBuf::from);
        return Some(set.or_else(|| Some(home()?.join(usual)))?.join(path));
    }
    match path.strip_prefix("~") {
        Ok(rest) => Some(home()?.join(rest)),
        Err(_) => Some(base.join(path)),
    }
}

//! The fonts that are installed, and the names that the system gives them.
//!
//! Where there is fontconfig, its settings name the folders and the aliases, and its caches spare us opening
//! each font. Nothing is ever written. A folder that has no fresh cache is scanned.

mod cache;
mod config;
mod rules;
mod xml;

use super::face::Face;
use super::scan;
use config::Config;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

#[derive(Debug, Default)]
pub(super) struct System {
    config: OnceLock<Config>,
    faces: OnceLock<Vec<Arc<Face>>>,
    ranks: OnceLock<Vec<usize>>,
}

impl System {
    pub fn faces(&self) -> &[Arc<Face>] {
        self.faces.get_or_init(|| {
            let config = self.config();
            let folders = if config.folders.is_empty() { usual_folders() } else { config.folders.clone() };
            let caches = cache::Caches::open(&config.cache_folders);
            scan::walk(folders, &mut |folder| caches.list(folder).unwrap_or_else(|| scan::list(folder)))
        })
    }

    /// For each face, where its family is among those that stand for `sans-serif`.
    pub fn ranks(&self) -> &[usize] {
        self.ranks.get_or_init(|| {
            let preferred = self.substitutes("sans-serif", "");
            let rank = |face: &Arc<Face>| preferred.iter().position(|family| face.is_of(family));
            self.faces().iter().map(|face| rank(face).unwrap_or(usize::MAX)).collect()
        })
    }

    /// The families that the settings put in place of `family`, the best first.
    pub fn substitutes<'a>(&'a self, family: &'a str, language: &str) -> Vec<&'a str> {
        rules::apply(&self.config().rules, family, language)
    }

    fn config(&self) -> &Config {
        let has_fontconfig = cfg!(all(unix, not(target_vendor = "apple"), not(target_os = "android")));
        self.config.get_or_init(|| if has_fontconfig { Config::read() } else { Config::default() })
    }
}

fn usual_folders() -> Vec<PathBuf> {
    let under = |variable: &str, folder: &str| Some(PathBuf::from(std::env::var_os(variable)?).join(folder));
    let folders = if cfg!(windows) {
        vec![
            under("SYSTEMROOT", "Fonts").or(Some(r"C:\Windows\Fonts".into())),
            under("USERPROFILE", r"AppData\Local\Microsoft\Windows\Fonts"),
            under("USERPROFILE", r"AppData\Roaming\Microsoft\Windows\Fonts"),
        ]
    } else if cfg!(target_vendor = "apple") {
        let fixed = ["/Library/Fonts", "/System/Library/Fonts", "/Network/Library/Fonts"].map(PathBuf::from);
        fixed.into_iter().chain(apple_downloads()).map(Some).chain([under("HOME", "Library/Fonts")]).collect()
    } else {
        let fixed = ["/usr/share/fonts", "/usr/local/share/fonts", "/system/fonts"].map(|it| Some(it.into()));
        fixed.into_iter().chain([under("HOME", ".fonts"), under("HOME", ".local/share/fonts")]).collect()
    };
    folders.into_iter().flatten().collect()
}

/// The folders of the fonts that macOS fetches on demand.
fn apple_downloads() -> impl Iterator<Item = PathBuf> {
    let assets = std::fs::read_dir("/System/Library/AssetsV2").into_iter().flatten().flatten();
    let fonts =
        assets.filter(|it| it.file_name().to_string_lossy().starts_with("com_apple_MobileAsset_Font"));
    fonts.map(|entry| entry.path())
}

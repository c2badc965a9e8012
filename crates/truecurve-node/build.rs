//! Arguments for the linker.

fn main() {
    // Every call and address would otherwise be padded to five bytes.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=--strip-debug");
        println!("cargo::rustc-link-arg=--compress-relocations");
    }
    // Node supplies the functions of its API when it loads the addon.
    #[cfg(feature = "addon")]
    napi_build::setup();
}

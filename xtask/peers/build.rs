//! Links Blend2D, if its folder is given.

fn main() {
    println!("cargo::rerun-if-env-changed=BLEND2D_DIR");
    if let Ok(folder) = std::env::var("BLEND2D_DIR") {
        println!("cargo::rustc-link-search=native={folder}");
        println!("cargo::rustc-link-lib=static:+whole-archive=blend2d");
        println!("cargo::rustc-link-lib=stdc++");
    }
}

//! Tells the linker that Node supplies the functions of its API when it loads the addon.

fn main() {
    #[cfg(feature = "addon")]
    napi_build::setup();
}

//! Any bytes are either refused or drawn, with no panic and no hang, and no message holds a control code.

#![no_main]

use std::time::{Duration, Instant};
use truecurve::{Affine, RenderOptions, Renderer};
use truecurve_svg::{Document, Options};

const SIDE: u32 = 24;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Document::parse(bytes, &Options::new()) {
        Ok(document) => {
            document.warnings().iter().chain(document.notes()).for_each(assert_printable);
            if let Some(element) = document.elements().last() {
                document.extract(element.id).err().iter().for_each(assert_printable);
            }
            let zoom = Affine::scale(f64::from(SIDE) / document.size().max_side());
            let options =
                RenderOptions::new().transform(zoom).deadline(Instant::now() + Duration::from_secs(1));
            if let Err(error) = Renderer::new().render(document.scene(), SIDE, SIDE, &options) {
                assert_printable(&error);
            }
        }
        Err(error) => assert_printable(&error),
    }
});

fn assert_printable(message: &impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}

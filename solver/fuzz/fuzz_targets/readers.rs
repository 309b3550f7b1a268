//! Offers each input to every reader. The corpus decides which gets far.
#![no_main]

#[path = "../../tests/common/readers.rs"]
mod readers;

use std::sync::LazyLock;

use etalu::Model;

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let text = include_bytes!("../../tests/cases/fixed-names-with-spaces.mps");
    etalu::io::read_model_from(&text[..], "model").unwrap().model
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    readers::try_model(bytes);
    readers::try_basis(bytes, &MODEL);
    readers::try_solution(bytes, &MODEL);
});

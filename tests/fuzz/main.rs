//! Fuzzes the parser that `CCSL_PARSER` names, and keeps the shortest input for each place that panics.

#![no_main]

#[path = "../src/fuzzing/mod.rs"]
pub mod fuzzing;
#[path = "../src/rng.rs"]
pub mod rng;

use std::{
    env, fs, panic,
    sync::{LazyLock, Mutex},
};

use fuzzing::{exercise::exercise, mutate::mutated};
use libfuzzer_sys::{Corpus, fuzz_crossover, fuzz_mutator, fuzz_target, fuzzer_mutate};
use rng::Rng;

static PARSER: LazyLock<String> = LazyLock::new(|| env::var("CCSL_PARSER").expect("CCSL_PARSER"));
static KEEPS_ONLY_VALID: LazyLock<bool> =
    LazyLock::new(|| env::var_os("CCSL_ONLY_VALID").is_some());
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
/// The mutator gets only one input, so it borrows from the one that the last crossover had.
static DONOR: Mutex<Vec<u8>> = Mutex::new(Vec::new());

fn note_panic(info: &panic::PanicHookInfo) {
    let place = info.location().map(|it| format!("{}-{}", it.file(), it.line()));
    let place = place.unwrap_or_default().rsplit("/src/").next().map(|it| it.replace('/', "-"));
    *LAST_PANIC.lock().unwrap() = place.unwrap_or_default();
}

fn keep_finding(bytes: &[u8]) {
    let file = format!("findings/{}.{}", LAST_PANIC.lock().unwrap(), *PARSER);
    if fs::metadata(&file).map_or(true, |old| old.len() > bytes.len() as u64) {
        fs::write(file, bytes).unwrap();
    }
}

fn fill(buffer: &mut [u8], text: &[u8]) -> usize {
    let length = text.len().min(buffer.len());
    buffer[..length].copy_from_slice(&text[..length]);
    length
}

fuzz_target!(init: panic::set_hook(Box::new(note_panic)), |bytes: &[u8]| -> Corpus {
    match panic::catch_unwind(|| exercise(&PARSER, bytes)).map_err(|_| keep_finding(bytes)) {
        Ok(is_valid) if is_valid || !*KEEPS_ONLY_VALID => Corpus::Keep,
        _ => Corpus::Reject,
    }
});

fuzz_mutator!(|buffer: &mut [u8], length: usize, most: usize, seed: u32| {
    let rng = Rng::new(seed.into());
    if rng.chance(25) {
        return fuzzer_mutate(buffer, length, most);
    }
    let text = mutated(&buffer[..length], &DONOR.lock().unwrap(), &rng);
    fill(&mut buffer[..most], &text)
});

fuzz_crossover!(|text: &[u8], donor: &[u8], buffer: &mut [u8], seed: u32| {
    donor.clone_into(&mut DONOR.lock().unwrap());
    fill(buffer, &mutated(text, donor, &Rng::new(seed.into())))
});

//! The states that have been reached, packed.

use std::hash::BuildHasher;

use hashbrown::{HashTable, hash_table::Entry};
use rustc_hash::FxBuildHasher;

use super::local::Code;

/// States are numbered as they are found, so by their distance from the first.
pub(super) type StateNumber = u32;

#[derive(Default)]
pub(super) struct Store {
    /// Each state's codes, in as few bytes as each needs.
    bytes: Vec<u8>,
    /// By state: where its bytes end, and the state from which it was first reached.
    ends: Vec<u32>,
    parents: Vec<StateNumber>,
    index: HashTable<StateNumber>,
    key: Vec<u8>,
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes.len()
    }

    /// The number of the state in which `variables` have these `codes`.
    #[inline]
    pub(super) fn add(
        &mut self,
        variables: &[usize],
        codes: &[Code],
        parent: StateNumber,
    ) -> StateNumber {
        let Self { bytes, ends, parents, index, key } = self;
        key.clear();
        for &variable in variables {
            // The sign goes last, so that small negative numbers are short too.
            let mut rest = ((codes[variable] << 1) ^ (codes[variable] >> 31)).cast_unsigned();
            while rest >= 0x80 {
                key.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            key.push(rest as u8);
        }
        let hash = |state: &StateNumber| FxBuildHasher.hash_one(packed(bytes, ends, *state));
        let is_same = |state: &StateNumber| packed(bytes, ends, *state) == key.as_slice();
        match index.entry(FxBuildHasher.hash_one(key.as_slice()), is_same, hash) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(room) => {
                let state = *room.insert(ends.len() as StateNumber).get();
                bytes.extend_from_slice(key);
                ends.push(bytes.len() as u32);
                parents.push(parent);
                state
            }
        }
    }

    pub(super) fn load(&self, state: StateNumber, variables: &[usize], codes: &mut [Code]) {
        let numbers = packed(&self.bytes, &self.ends, state).split_inclusive(|byte| *byte < 0x80);
        for (&variable, bytes) in variables.iter().zip(numbers) {
            let number =
                bytes.iter().rev().fold(0_u32, |high, byte| high << 7 | u32::from(byte & 0x7f));
            codes[variable] = ((number >> 1) ^ (number & 1).wrapping_neg()).cast_signed();
        }
    }

    /// A shortest way from the first state to `state`, with both ends.
    pub(super) fn path(&self, state: StateNumber) -> Vec<StateNumber> {
        let parent = |&state: &StateNumber| (state != 0).then(|| self.parents[state as usize]);
        let mut path: Vec<_> = std::iter::successors(Some(state), parent).collect();
        path.reverse();
        path
    }
}

#[inline]
fn packed<'b>(bytes: &'b [u8], ends: &[u32], state: StateNumber) -> &'b [u8] {
    let start = state.checked_sub(1).map_or(0, |before| ends[before as usize]);
    &bytes[start as usize..ends[state as usize] as usize]
}

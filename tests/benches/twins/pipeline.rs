use super::{
    Refusal, Twin,
    chain::{LAST, Links},
};

#[derive(Clone, Copy)]
pub enum Input {}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pipeline32(Links);

impl Default for Pipeline32 {
    fn default() -> Self {
        Self(Links::EMPTY)
    }
}

impl Twin for Pipeline32 {
    type Input = Input;
    type Ticks = u32;

    const INPUTS: &[Input] = &[];

    #[inline]
    fn react(&mut self, _: Option<Input>) -> Result<u32, Refusal> {
        let ticks = self.0.ready(1);
        self.0.advance(ticks, ticks >> 1 | ticks & LAST);
        Ok(ticks)
    }
}

use super::{Refusal, Twin};

const REQUEST: u8 = 1 << 0;
const REPLY: u8 = 1 << 1;

#[derive(Clone, Copy)]
pub enum Input {}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Alternation {
    is_pending: bool,
}

impl Twin for Alternation {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[];

    #[inline]
    fn react(&mut self, _: Option<Input>) -> Result<u8, Refusal> {
        let ticks = if self.is_pending { REPLY } else { REQUEST };
        self.is_pending = !self.is_pending;
        Ok(ticks)
    }
}

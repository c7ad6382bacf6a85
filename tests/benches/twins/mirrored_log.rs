use super::{Refusal, Twin};

const RECORDS: u8 = 8;
const BUFFERS: u8 = 3;
const SECTOR: u8 = 16;

const PAGE: u16 = 1 << 3;
const WRITE_A: u16 = 1 << 4;
const WRITE_B: u16 = 1 << 5;
const DURABLE: u16 = 1 << 6;
const RELEASE: u16 = 1 << 7;
const CHECKPOINT: u16 = 1 << 8;

const CHIP_A: Refusal = Refusal::Refused(6);
const CHIP_B: Refusal = Refusal::Refused(7);
const NO_BUFFER: Refusal = Refusal::Refused(8);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Record = 1 << 0,
    ADone = 1 << 1,
    BDone = 1 << 2,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct MirroredLog {
    records: u8,
    released: u8,
    /// The pages that each chip has yet to finish.
    backlog_a: u8,
    backlog_b: u8,
    /// The write that the next step starts, on a chip that has just finished one and has more.
    next_write: u8,
}

impl Twin for MirroredLog {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Record, Input::ADone, Input::BDone];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        let Self { backlog_a, backlog_b, next_write, .. } = *self;
        let mut ticks = u16::from(next_write);
        let (backlog, other, write, refusal) = match input {
            None => {
                self.next_write = 0;
                return Ok(ticks);
            }
            Some(Input::Record) => {
                if self.records != RECORDS - 1 {
                    self.records += 1;
                } else if backlog_a == BUFFERS || backlog_b == BUFFERS {
                    return Err(NO_BUFFER);
                } else {
                    (self.records, self.backlog_a, self.backlog_b) =
                        (0, backlog_a + 1, backlog_b + 1);
                    ticks |= PAGE
                        | (u16::from(backlog_a == 0) * WRITE_A)
                        | (u16::from(backlog_b == 0) * WRITE_B);
                }
                self.next_write = 0;
                return Ok(ticks | Input::Record as u16);
            }
            Some(Input::ADone) => (&mut self.backlog_a, backlog_b, WRITE_A as u8, CHIP_A),
            Some(Input::BDone) => (&mut self.backlog_b, backlog_a, WRITE_B as u8, CHIP_B),
        };
        if *backlog == 0 || next_write == write {
            return Err(refusal);
        }
        *backlog -= 1;
        self.next_write = if *backlog == 0 { 0 } else { write };
        if *backlog < other {
            ticks |= DURABLE;
        } else {
            self.released = (self.released + 1) % SECTOR;
            ticks |= if self.released == 0 { RELEASE | CHECKPOINT } else { RELEASE };
        }
        Ok(ticks | input.map_or(0, |input| input as u16))
    }
}

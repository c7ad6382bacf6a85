use super::{Refusal, Twin};

const DSP_DONE: u8 = 1 << 4;
const COPY_OUT: u8 = 1 << 5;
const DSP_START: u8 = 1 << 6;

const RX_HALVES: Refusal = Refusal::Refused(2);
const TX_HALVES: Refusal = Refusal::Refused(3);
const SAME_BIT_CLOCK: Refusal = Refusal::Refused(4);
const ONE_DSP_RUN: Refusal = Refusal::Refused(6);
const OVERRUN: Refusal = Refusal::Refused(9);

/// The value is the bit of the clock.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Input {
    #[default]
    RxHalf = 1 << 0,
    RxFull = 1 << 1,
    TxHalf = 1 << 2,
    TxFull = 1 << 3,
    DspDone = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Dsp {
    #[default]
    Idle,
    Running,
    Done,
}

/// Playback follows capture in lockstep, so an overrun always comes before an underrun could.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct AudioPingPong {
    /// The DMA's interrupts come in a fixed round.
    expected: Input,
    /// The halves that are captured and not copied out.
    backlog: u8,
    dsp: Dsp,
}

impl Twin for AudioPingPong {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] =
        &[Input::RxHalf, Input::RxFull, Input::TxHalf, Input::TxFull, Input::DspDone];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        use Input::{DspDone, RxFull, RxHalf, TxFull, TxHalf};

        let Self { expected, backlog, dsp } = *self;
        let is_capture_next = matches!(expected, RxHalf | RxFull);
        let ticks = match input {
            None => 0,
            Some(DspDone) if dsp == Dsp::Running => {
                self.dsp = Dsp::Done;
                return Ok(DSP_DONE);
            }
            Some(DspDone) => return Err(ONE_DSP_RUN),
            Some(input) if input != expected => {
                return Err(match (input, expected) {
                    (RxHalf, TxFull) | (RxFull, TxHalf) => SAME_BIT_CLOCK,
                    (TxHalf, RxHalf) | (TxFull, RxFull) => SAME_BIT_CLOCK,
                    (RxHalf | RxFull, _) => RX_HALVES,
                    _ => TX_HALVES,
                });
            }
            Some(_) if is_capture_next => {
                if backlog == 2 {
                    return Err(OVERRUN);
                }
                self.backlog += 1;
                self.expected = if expected == RxHalf { TxHalf } else { TxFull };
                expected as u8
            }
            Some(_) => {
                self.expected = if expected == TxHalf { RxFull } else { RxHalf };
                expected as u8
            }
        };
        Ok(match dsp {
            Dsp::Idle if backlog != 0 => {
                self.dsp = Dsp::Running;
                ticks | DSP_START
            }
            // Otherwise the playback ring is full.
            Dsp::Done if is_capture_next || backlog == 2 => {
                self.dsp = Dsp::Idle;
                self.backlog -= 1;
                ticks | COPY_OUT
            }
            _ => ticks,
        })
    }
}

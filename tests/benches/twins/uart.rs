use super::{Refusal, Twin};

const DEPTH: u8 = 2;

const RX: u8 = 1 << 0;
const TX_DONE: u8 = 1 << 1;
const ECHO: u8 = 1 << 2;
const TX_START: u8 = 1 << 3;

const RX_FIFO: Refusal = Refusal::Refused(0);
const TRANSMITTER: Refusal = Refusal::Refused(2);

#[derive(Clone, Copy)]
pub enum Input {
    Rx,
    TxDone,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Uart {
    received: u8,
    to_send: u8,
    is_busy: bool,
}

impl Twin for Uart {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[Input::Rx, Input::TxDone];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u8, Refusal> {
        let Self { received, to_send, is_busy } = *self;
        let mut ticks = match input {
            None => 0,
            Some(Input::Rx) if received == DEPTH => return Err(RX_FIFO),
            Some(Input::Rx) => {
                self.received += 1;
                RX
            }
            Some(Input::TxDone) if !is_busy => return Err(TRANSMITTER),
            Some(Input::TxDone) => {
                self.is_busy = false;
                TX_DONE
            }
        };
        if received != 0 && to_send != DEPTH {
            self.received -= 1;
            self.to_send += 1;
            ticks |= ECHO;
        }
        if to_send != 0 && !is_busy {
            self.to_send -= 1;
            self.is_busy = true;
            ticks |= TX_START;
        }
        Ok(ticks)
    }
}

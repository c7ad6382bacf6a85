use super::{Refusal, Twin};

const DEPTH: u8 = 3;
const PASSIVE: u8 = 128;
const FORGIVEN: u8 = 119;
const PENALTY: u8 = 8;
const GAPS: u8 = 128;

const START: u16 = 1 << 7;
const BUS_OFF: u16 = 1 << 8;
const RECOVER: u16 = 1 << 9;
const OVERRUN: u16 = 1 << 10;

const WIRE: Refusal = Refusal::Refused(0);
const OUTBOX: Refusal = Refusal::Refused(1);
const ERRORS: Refusal = Refusal::Refused(2);
const INBOX: Refusal = Refusal::Refused(3);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Idle = 1 << 0,
    Submit = 1 << 1,
    Sent = 1 << 2,
    Lost = 1 << 3,
    Error = 1 << 4,
    Received = 1 << 5,
    Read = 1 << 6,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Node {
    #[default]
    Listening,
    Suspended,
    Sending,
    Off,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CanNode {
    node: Node,
    /// Off the bus it counts the gaps that are left instead, and so ends at 0.
    tec: u8,
    rec: u8,
    pending: u8,
    unread: u8,
}

impl CanNode {
    #[inline]
    fn end_frame(&mut self, tec: u8) {
        self.tec = tec;
        self.node = if tec | self.rec >= PASSIVE { Node::Suspended } else { Node::Listening };
    }
}

impl Twin for CanNode {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Idle, Submit, Sent, Lost, Error, Received, Read]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use {Input::*, Node::*};

        let Some(input) = input else { return Ok(0) };
        let ticks = input as u16;
        match (input, self.node) {
            (Idle, Listening) if self.pending == 0 => {}
            (Idle, Listening) => {
                self.node = Sending;
                return Ok(ticks | START);
            }
            (Idle, Suspended) | (Lost, Sending) => self.node = Listening,
            (Idle, Off) => {
                self.tec -= 1;
                if self.tec == 0 {
                    self.node = Listening;
                    return Ok(ticks | RECOVER);
                }
            }
            (Submit, _) if self.pending == DEPTH => return Err(OUTBOX),
            (Submit, _) => self.pending += 1,
            (Sent, Sending) => {
                self.pending -= 1;
                self.end_frame(self.tec.saturating_sub(1));
            }
            (Idle | Received, Sending) | (Sent | Lost, _) => return Err(WIRE),
            (Error | Received, Off) => return Err(ERRORS),
            (Error, Sending) => {
                let Some(tec) = self.tec.checked_add(PENALTY) else {
                    (self.node, self.tec, self.rec, self.pending) = (Off, GAPS, 0, 0);
                    return Ok(ticks | BUS_OFF);
                };
                self.end_frame(tec);
            }
            (Error, _) => self.rec += u8::from(self.rec < PASSIVE),
            (Received, _) => {
                self.rec = if self.rec == PASSIVE { FORGIVEN } else { self.rec.saturating_sub(1) };
                if self.unread == DEPTH {
                    return Ok(ticks | OVERRUN);
                }
                self.unread += 1;
            }
            (Read, _) if self.unread == 0 => return Err(INBOX),
            (Read, _) => self.unread -= 1,
        }
        Ok(ticks)
    }
}

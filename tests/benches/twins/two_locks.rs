use core::hint::cold_path;

use super::{Refusal, Twin};

const RX_FREE: u16 = 1 << 5;
const TX_FREE: u16 = 1 << 6;
const RX_CONN: u16 = 1 << 7;
const TX_CTX: u16 = 1 << 8;
const RX_CTX: u16 = 1 << 9;
const TX_CONN: u16 = 1 << 10;
const SLOW_RX: u16 = 1 << 11;

const RX_QUEUE: Refusal = Refusal::Refused(1);
const RX_NOT_WORKING: Refusal = Refusal::Refused(3);
const TX_QUEUE: Refusal = Refusal::Refused(5);
const TX_NOT_WORKING: Refusal = Refusal::Refused(7);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ms = 1 << 0,
    Packet = 1 << 1,
    Send = 1 << 2,
    RxDone = 1 << 3,
    TxDone = 1 << 4,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Hash)]
enum Locks {
    #[default]
    Free,
    RxHasOne,
    TxHasOne,
    RxDone,
    TxDone,
    RxHasBoth,
    TxHasBoth,
    Deadlock,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TwoLocks {
    locks: Locks,
    packets: u8,
    sends: u8,
    /// A bit for each of the next three `ms` on which `slow_rx` ticks.
    alarms: u8,
}

impl TwoLocks {
    /// Does nothing tick without an input?
    #[inline]
    fn is_at_rest(&self) -> bool {
        self.locks >= Locks::RxHasBoth || self.locks as u8 | self.packets | self.sends == 0
    }

    #[inline]
    fn count_ms(&mut self) -> u16 {
        let is_due = self.alarms & 1;
        self.alarms >>= 1;
        u16::from(is_due) * SLOW_RX
    }
}

impl Twin for TwoLocks {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = &[Input::Ms, Input::Packet, Input::Send, Input::RxDone, Input::TxDone];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        if self.is_at_rest() {
            let Some(input) = input else { return Ok(0) };
            if input == Input::Ms {
                return Ok(Input::Ms as u16 | self.count_ms());
            }
        }
        cold_path();
        let Self { locks, packets, sends, .. } = *self;
        let mut ticks = input.map_or(0, |input| input as u16);
        match input {
            None => {}
            Some(Input::Ms) => ticks |= self.count_ms(),
            Some(Input::Packet) if packets == 2 => return Err(RX_QUEUE),
            Some(Input::Packet) => self.packets += 1,
            Some(Input::Send) if sends == 2 => return Err(TX_QUEUE),
            Some(Input::Send) => self.sends += 1,
            Some(Input::RxDone) if locks != Locks::RxHasBoth => return Err(RX_NOT_WORKING),
            Some(Input::RxDone) => self.locks = Locks::RxDone,
            Some(Input::TxDone) if locks != Locks::TxHasBoth => return Err(TX_NOT_WORKING),
            Some(Input::TxDone) => self.locks = Locks::TxDone,
        }
        let (output, next) = match locks {
            Locks::Free if packets | sends == 0 => return Ok(ticks),
            Locks::Free if sends == 0 => (RX_CONN, Locks::RxHasOne),
            Locks::Free if packets == 0 => (TX_CTX, Locks::TxHasOne),
            Locks::Free => (RX_CONN | TX_CTX, Locks::Deadlock),
            Locks::RxHasOne if sends == 0 => (RX_CTX, Locks::RxHasBoth),
            Locks::RxHasOne => (TX_CTX, Locks::Deadlock),
            Locks::TxHasOne if packets == 0 => (TX_CONN, Locks::TxHasBoth),
            Locks::TxHasOne => (RX_CONN, Locks::Deadlock),
            Locks::RxDone => (RX_FREE, Locks::Free),
            Locks::TxDone => (TX_FREE, Locks::Free),
            Locks::RxHasBoth | Locks::TxHasBoth | Locks::Deadlock => return Ok(ticks),
        };
        self.locks = next;
        if output & RX_CONN != 0 {
            self.packets -= 1;
            self.alarms |= 1 << 2;
        }
        if output & TX_CTX != 0 {
            self.sends -= 1;
        }
        Ok(ticks | output)
    }

    fn is_stuck(&self) -> bool {
        self.locks == Locks::Deadlock
    }
}

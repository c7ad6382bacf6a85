use super::{Refusal, Twin};

// In tens of cents.
const PRICE: u8 = 12;
const MOST: u8 = 20;

const CAPACITY: u8 = 8;

const VEND: u16 = 1 << 7;
const PAY_OUT: u16 = 1 << 8;

const MONEY: Refusal = Refusal::Refused(0);
const GOODS: Refusal = Refusal::Refused(1);
const CHANGE: Refusal = Refusal::Refused(2);

/// The value is the bit of the clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Ten = 1 << 0,
    Fifty = 1 << 1,
    Select = 1 << 2,
    Cancel = 1 << 3,
    Dropped = 1 << 4,
    CoinOut = 1 << 5,
    Refill = 1 << 6,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Till {
    #[default]
    Open,
    Chosen,
    Returning,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Vending {
    till: Till,
    credit: u8,
    /// Since the last refill.
    sold: u8,
    is_turning: bool,
    is_paying: bool,
}

impl Vending {
    /// Ends a sale, with this much still to give back.
    #[inline]
    fn owe(&mut self, credit: u8) {
        self.credit = credit;
        self.till = if credit == 0 { Till::Open } else { Till::Returning };
    }
}

impl Twin for Vending {
    type Input = Input;
    type Ticks = u16;

    const INPUTS: &[Input] = {
        use Input::*;
        &[Ten, Fifty, Select, Cancel, Dropped, CoinOut, Refill]
    };

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u16, Refusal> {
        use Input::*;

        let Self { till, credit, sold, is_turning, is_paying } = *self;
        let ticks = input.map_or(0, |input| input as u16);
        match input {
            None => {}
            Some(coin @ (Ten | Fifty)) => {
                let credit = credit + if coin == Ten { 1 } else { 5 };
                if till != Till::Open || credit > MOST {
                    return Err(MONEY);
                }
                self.credit = credit;
                return Ok(ticks);
            }
            Some(Select) => {
                if till == Till::Open && credit >= PRICE {
                    self.till = Till::Chosen;
                }
                return Ok(ticks);
            }
            Some(Cancel) => {
                self.owe(credit);
                return Ok(ticks);
            }
            Some(Dropped) if is_turning => self.is_turning = false,
            Some(Refill) if !is_turning => self.sold = 0,
            Some(Dropped | Refill) => return Err(GOODS),
            Some(CoinOut) if is_paying => self.is_paying = false,
            Some(CoinOut) => return Err(CHANGE),
        }
        match till {
            Till::Chosen if !is_turning && sold != CAPACITY && input != Some(Refill) => {
                (self.sold, self.is_turning) = (sold + 1, true);
                self.owe(credit - PRICE);
                Ok(ticks | VEND)
            }
            Till::Returning if !is_paying => {
                self.is_paying = true;
                self.owe(credit - 1);
                Ok(ticks | PAY_OUT)
            }
            _ => Ok(ticks),
        }
    }
}

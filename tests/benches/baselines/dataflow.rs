use super::{Baseline, Violation};

const ADC: u8 = 1 << 0;
const DECIMATE: u8 = 1 << 1;
const MIX: u8 = 1 << 2;
const FILTER: u8 = 1 << 3;
const ESTIMATE: u8 = 1 << 4;
const DAC: u8 = 1 << 5;
const EVERY_ACTOR: u8 = ADC | DECIMATE | MIX | FILTER | ESTIMATE | DAC;

struct Channel {
    writer: u8,
    reader: u8,
    produced: u8,
    consumed: u8,
    capacity: u8,
}

const CHANNELS: [Channel; 7] = [
    Channel { writer: ADC, reader: DECIMATE, produced: 1, consumed: 2, capacity: 4 },
    Channel { writer: DECIMATE, reader: MIX, produced: 1, consumed: 1, capacity: 2 },
    Channel { writer: MIX, reader: FILTER, produced: 3, consumed: 2, capacity: 6 },
    Channel { writer: FILTER, reader: DAC, produced: 2, consumed: 1, capacity: 4 },
    Channel { writer: FILTER, reader: ESTIMATE, produced: 1, consumed: 3, capacity: 6 },
    Channel { writer: ADC, reader: ESTIMATE, produced: 1, consumed: 4, capacity: 12 },
    Channel { writer: ESTIMATE, reader: MIX, produced: 2, consumed: 1, capacity: 4 },
];

pub struct Dataflow {
    tokens: [u8; CHANNELS.len()],
}

impl Dataflow {
    /// The actors that can fire, or the first channel that blocks one in `must`.
    #[inline]
    fn ready(&self, must: u8) -> Result<u8, Violation> {
        let mut ready = EVERY_ACTOR;
        for (index, (channel, &tokens)) in CHANNELS.iter().zip(&self.tokens).enumerate() {
            if tokens > channel.capacity - channel.produced {
                if must & channel.writer != 0 {
                    return Err(Violation::Refused(index as u8));
                }
                ready &= !channel.writer;
            }
            if tokens < channel.consumed {
                if must & channel.reader != 0 {
                    return Err(Violation::Refused(index as u8));
                }
                ready &= !channel.reader;
            }
        }
        Ok(ready)
    }

    #[inline]
    fn fire(&mut self, actors: u8) {
        for (channel, tokens) in CHANNELS.iter().zip(&mut self.tokens) {
            if actors & channel.writer != 0 {
                *tokens += channel.produced;
            }
            if actors & channel.reader != 0 {
                *tokens -= channel.consumed;
            }
        }
    }
}

impl Baseline for Dataflow {
    type Mask = u8;

    const INITIAL: Self = Self { tokens: [0, 0, 0, 0, 0, 0, 2] };

    #[inline]
    fn tick(&mut self, ticks: u8) -> Result<(), Violation> {
        self.ready(ticks)?;
        self.fire(ticks);
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: u8) -> Result<u8, Violation> {
        let ready = self.ready(must)?;
        self.fire(ready);
        Ok(ready)
    }
}

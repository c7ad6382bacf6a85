use super::{Refusal, Twin};

/// A field of the word of tokens, with a spare bit above it that comparisons carry into.
struct Channel {
    /// One token.
    unit: u32,
    produced: u32,
    consumed: u32,
    capacity: u32,
}

impl Channel {
    const fn new(first_bit: u32, produced: u32, consumed: u32, capacity: u32) -> Self {
        Self { unit: 1 << first_bit, produced, consumed, capacity }
    }

    const fn flag(&self) -> u32 {
        (self.capacity + 1).next_power_of_two() * self.unit
    }
}

const ADC_DECIMATE: Channel = Channel::new(0, 1, 2, 4);
const DECIMATE_MIX: Channel = Channel::new(4, 1, 1, 2);
const MIX_FILTER: Channel = Channel::new(7, 3, 2, 6);
const FILTER_DAC: Channel = Channel::new(11, 2, 1, 4);
const FILTER_ESTIMATE: Channel = Channel::new(15, 1, 3, 6);
const ADC_ESTIMATE: Channel = Channel::new(19, 1, 4, 12);
const ESTIMATE_MIX: Channel = Channel::new(24, 2, 1, 4);

struct Actor {
    /// The flags of the channels that it reads and writes.
    flags: u32,
    /// Those of the channels that it reads.
    wanted: u32,
    /// Added to the tokens, it raises the flags of inputs with enough and of outputs without room.
    probe: u32,
    /// What firing adds to the tokens.
    change: u32,
}

impl Actor {
    const NEW: Self = Self { flags: 0, wanted: 0, probe: 0, change: 0 };

    const fn reads(self, channel: Channel) -> Self {
        let taken = channel.consumed * channel.unit;
        Self {
            flags: self.flags | channel.flag(),
            wanted: self.wanted | channel.flag(),
            probe: self.probe + channel.flag() - taken,
            change: self.change.wrapping_sub(taken),
        }
    }

    const fn writes(self, channel: Channel) -> Self {
        let too_many = (channel.capacity - channel.produced + 1) * channel.unit;
        Self {
            flags: self.flags | channel.flag(),
            wanted: self.wanted,
            probe: self.probe + channel.flag() - too_many,
            change: self.change.wrapping_add(channel.produced * channel.unit),
        }
    }
}

/// In the order of their clocks.
const ACTORS: [Actor; 6] = [
    Actor::NEW.writes(ADC_DECIMATE).writes(ADC_ESTIMATE),
    Actor::NEW.reads(ADC_DECIMATE).writes(DECIMATE_MIX),
    Actor::NEW.reads(DECIMATE_MIX).reads(ESTIMATE_MIX).writes(MIX_FILTER),
    Actor::NEW.reads(MIX_FILTER).writes(FILTER_DAC).writes(FILTER_ESTIMATE),
    Actor::NEW.reads(FILTER_ESTIMATE).reads(ADC_ESTIMATE).writes(ESTIMATE_MIX),
    Actor::NEW.reads(FILTER_DAC),
];

#[derive(Clone, Copy)]
pub enum Input {}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Dataflow {
    tokens: u32,
}

impl Default for Dataflow {
    fn default() -> Self {
        Self { tokens: 2 * ESTIMATE_MIX.unit }
    }
}

impl Twin for Dataflow {
    type Input = Input;
    type Ticks = u8;

    const INPUTS: &[Input] = &[];

    #[inline]
    fn react(&mut self, _: Option<Input>) -> Result<u8, Refusal> {
        let (before, mut ticks) = (self.tokens, 0);
        for (clock, actor) in ACTORS.iter().enumerate() {
            if (before + actor.probe) & actor.flags == actor.wanted {
                self.tokens = self.tokens.wrapping_add(actor.change);
                ticks |= 1 << clock;
            }
        }
        Ok(ticks)
    }
}

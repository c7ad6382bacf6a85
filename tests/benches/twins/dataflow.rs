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

const CHANNELS: [Channel; 7] = [
    ADC_DECIMATE,
    DECIMATE_MIX,
    MIX_FILTER,
    FILTER_DAC,
    FILTER_ESTIMATE,
    ADC_ESTIMATE,
    ESTIMATE_MIX,
];

/// What to add to the tokens, so as to compare all channels at once.
struct Probes {
    flags: u32,
    /// Raises the flags of the channels that can be read.
    enough: u32,
    /// Raises the flags of those that cannot be written.
    too_many: u32,
}

const PROBES: Probes = {
    let (mut probes, mut channels) =
        (Probes { flags: 0, enough: 0, too_many: 0 }, CHANNELS.as_slice());
    while let [channel, rest @ ..] = channels {
        probes.flags += channel.flag();
        probes.enough += channel.flag() - channel.consumed * channel.unit;
        probes.too_many +=
            channel.flag() - (channel.capacity - channel.produced + 1) * channel.unit;
        channels = rest;
    }
    probes
};

struct Actor {
    /// The flag of each channel that it reads, and the bit below that of each that it writes.
    needs: u32,
    /// What firing adds to the tokens.
    change: u32,
}

impl Actor {
    const NEW: Self = Self { needs: 0, change: 0 };

    const fn reads(self, channel: Channel) -> Self {
        let change = self.change.wrapping_sub(channel.consumed * channel.unit);
        Self { needs: self.needs | channel.flag(), change }
    }

    const fn writes(self, channel: Channel) -> Self {
        let change = self.change.wrapping_add(channel.produced * channel.unit);
        Self { needs: self.needs | channel.flag() >> 1, change }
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
        let (mut tokens, mut ticks) = (self.tokens, 0);
        let starved = !(tokens + PROBES.enough) & PROBES.flags;
        let lacking = starved | ((tokens + PROBES.too_many) & PROBES.flags) >> 1;
        for (clock, actor) in ACTORS.iter().enumerate() {
            if lacking & actor.needs == 0 {
                tokens = tokens.wrapping_add(actor.change);
                ticks |= 1 << clock;
            }
        }
        self.tokens = tokens;
        Ok(ticks)
    }
}

use statig::prelude::*;

use super::{emit, runs_out, statechart_twin};
use crate::twins::modbus_master::{
    self, ATTEMPTS, DE_OFF, DE_ON, DELIVER, FRAME_END, GIVE_UP, Input, MISS, SEND, SILENCE, TIMEOUT,
};

type Ticks = u16;

statechart_twin!(ModbusMaster, Link, modbus_master::ModbusMaster);

#[derive(Default)]
struct Link {
    misses: u8,
}

#[state_machine(initial = "State::idle()")]
impl Link {
    #[state(entry_action = "forget_misses")]
    fn idle(event: &Input) -> Outcome<State> {
        match event {
            Input::Request => Transition(State::quiet(SILENCE)),
            _ => Handled,
        }
    }

    #[action]
    fn forget_misses(&mut self) {
        self.misses = 0;
    }

    #[state]
    fn quiet(left: &mut u16, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::T if runs_out(left) => emit(context, DE_ON, State::setup()),
            Input::RxByte => Transition(State::quiet(SILENCE)),
            _ => Handled,
        }
    }

    #[state]
    fn setup(context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::T => emit(context, SEND, State::sending()),
            _ => Handled,
        }
    }

    #[state]
    fn sending(context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::TxComplete => emit(context, DE_OFF, State::waiting(TIMEOUT)),
            _ => Handled,
        }
    }

    #[state]
    fn waiting(&mut self, left: &mut u16, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::T if runs_out(left) => self.miss(context),
            Input::RxByte => Transition(State::receiving(SILENCE)),
            _ => Handled,
        }
    }

    #[state]
    fn receiving(left: &mut u16, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::T if runs_out(left) => emit(context, FRAME_END, State::checking()),
            Input::RxByte => Transition(State::receiving(SILENCE)),
            _ => Handled,
        }
    }

    #[state]
    fn checking(&mut self, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::CrcOk => emit(context, DELIVER, State::idle()),
            Input::CrcBad => self.miss(context),
            _ => Handled,
        }
    }
}

impl Link {
    fn miss(&mut self, ticks: &mut Ticks) -> Outcome<State> {
        self.misses += 1;
        if self.misses < ATTEMPTS {
            emit(ticks, MISS, State::quiet(SILENCE))
        } else {
            emit(ticks, MISS | GIVE_UP, State::idle())
        }
    }
}

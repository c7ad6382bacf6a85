use statig::prelude::*;

use super::{emit, runs_out, statechart_twin};
use crate::twins::camera_power::{
    self, ANA_OFF, ANA_ON, CORE_OFF, CORE_ON, FAILED, IO_OFF, IO_ON, Input, READY, RESET_ASSERT,
    RESET_RELEASE,
};

type Ticks = u32;

statechart_twin!(CameraPower, Stage, camera_power::CameraPower);

#[derive(Default)]
struct Stage;

#[state_machine(initial = "State::off()")]
impl Stage {
    #[state]
    fn off(context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::OnReq => emit(context, ANA_ON, State::ana_ramp(10)),
            _ => Handled,
        }
    }

    #[superstate]
    fn ana_rising(event: &Input) -> Outcome<State> {
        match event {
            Input::OffReq | Input::Fault => Transition(State::drop_ana(2)),
            _ => Handled,
        }
    }

    #[state(superstate = "ana_rising")]
    fn ana_ramp(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, FAILED, State::drop_ana(2)),
            Input::PgAna => Transition(State::ana_settle(2)),
            _ => Super,
        }
    }

    #[state(superstate = "ana_rising")]
    fn ana_settle(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, IO_ON, State::io_ramp(10)),
            _ => Super,
        }
    }

    #[superstate]
    fn io_rising(event: &Input) -> Outcome<State> {
        match event {
            Input::OffReq | Input::Fault => Transition(State::drop_io(2)),
            _ => Handled,
        }
    }

    #[state(superstate = "io_rising")]
    fn io_ramp(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, FAILED, State::drop_io(2)),
            Input::PgIo => Transition(State::io_settle(2)),
            _ => Super,
        }
    }

    #[state(superstate = "io_rising")]
    fn io_settle(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, CORE_ON, State::core_ramp(10)),
            _ => Super,
        }
    }

    #[superstate]
    fn core_rising(event: &Input) -> Outcome<State> {
        match event {
            Input::OffReq | Input::Fault => Transition(State::drop_core(2)),
            _ => Handled,
        }
    }

    #[state(superstate = "core_rising")]
    fn core_ramp(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, FAILED, State::drop_core(2)),
            Input::PgCore => Transition(State::core_settle(6)),
            _ => Super,
        }
    }

    #[state(superstate = "core_rising")]
    fn core_settle(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, RESET_RELEASE, State::running(21)),
            _ => Super,
        }
    }

    #[state]
    fn running(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if *left != 0 && runs_out(left) => {
                *context |= READY;
                Handled
            }
            Input::OffReq | Input::Fault => emit(context, RESET_ASSERT, State::drop_core(2)),
            _ => Handled,
        }
    }

    #[state]
    fn drop_core(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, CORE_OFF, State::drop_io(2)),
            _ => Handled,
        }
    }

    #[state]
    fn drop_io(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, IO_OFF, State::drop_ana(2)),
            _ => Handled,
        }
    }

    #[state]
    fn drop_ana(left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Ms if runs_out(left) => emit(context, ANA_OFF, State::off()),
            _ => Handled,
        }
    }
}

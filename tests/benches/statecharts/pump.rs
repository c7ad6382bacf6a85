use statig::prelude::*;

use super::{runs_out, statechart_twin};
use crate::twins::pump::{self, Input, PRIMING_STROKES, STROKE};

type Ticks = u8;

statechart_twin!(Pump, Power, pump::Pump);

#[derive(Default)]
struct Power;

#[state_machine(initial = "State::standby()")]
impl Power {
    #[state]
    fn standby(event: &Input) -> Outcome<State> {
        match event {
            Input::Start => Transition(State::priming(PRIMING_STROKES)),
            _ => Handled,
        }
    }

    #[superstate]
    fn pumping(event: &Input) -> Outcome<State> {
        match event {
            Input::Stop => Transition(State::standby()),
            _ => Handled,
        }
    }

    #[state(superstate = "pumping")]
    fn priming(strokes_left: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Tick => {
                *context |= STROKE;
                if runs_out(strokes_left) { Transition(State::running(0)) } else { Handled }
            }
            Input::BatteryLow => Transition(State::saving(0)),
            _ => Super,
        }
    }

    #[state(superstate = "pumping")]
    fn running(phase: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Tick => stroke_every(2, phase, context),
            Input::BatteryLow => Transition(State::saving(0)),
            _ => Super,
        }
    }

    #[state(superstate = "pumping")]
    fn saving(phase: &mut u8, context: &mut Ticks, event: &Input) -> Outcome<State> {
        match event {
            Input::Tick => stroke_every(4, phase, context),
            Input::Charged => Transition(State::running(0)),
            _ => Super,
        }
    }
}

fn stroke_every(period: u8, phase: &mut u8, ticks: &mut Ticks) -> Outcome<State> {
    if *phase == 0 {
        *ticks |= STROKE;
    }
    *phase = (*phase + 1) % period;
    Handled
}

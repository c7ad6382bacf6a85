//! What the runtime library does for generated code.

use super::Type;
use crate::ir::{self, Arithmetic, End, Failure, Narrow};

/// Each comment lists the operands. A *row* has a bit for each clock, check or lane, and is handled a
/// word of 32 bits at a time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Intrinsic {
    /// Is the build optimised for size?
    FavoursSize,

    /// A row of so many bits, all clear.
    Zero(usize),
    /// `|word| bits`: a row of so many bits.
    FromWords(usize),
    /// `|word| bits`: would such a row be all clear?
    NoBits(usize),
    /// `&row`: a copy of so many bits.
    Store(usize),
    /// `|word| bits`: a row that is worked out as it is read.
    View,
    /// `&row`: a view of its complement.
    Outside,
    /// `row`
    Inverted,
    /// `row`: cut or padded to the length that its place needs.
    Resize,
    /// `row, index`
    Bit,
    /// `row, word`
    Word,
    /// `row, word, offset`: the 32 bits from `offset` bits after the start of a word.
    Window,
    /// `row, word, index`: the same, for an offset that is a `Type::Index`.
    WindowAt,
    /// `row, index`: a word of copies of one bit.
    Spread,
    /// `row, index, value`
    Put,
    /// `row, word, bits`
    SetWord,
    /// `row, index, condition`: clears the bit unless the condition holds.
    KeepIf,
    /// `row, start, kept`: masks the 32 bits from `start`.
    KeepFrom,
    /// `row, word, offset, kept`: masks a window.
    KeepWindow,
    /// `row, word, &table, entry`: masks a word with an entry. The length is a power of two.
    KeepListed,
    /// `row, word, lanes, bits`: copies those lanes, and tells whether that changed any.
    Merge,
    /// `row`: drops bit 0.
    ShiftDown,
    /// `[bool]`: as the bits of a word.
    Pack,
    /// `word, start, end`: the bits of that word which lie in the range.
    LanesOf,
    /// `condition`: all lanes or none.
    LanesIf,
    /// `condition, then, otherwise`, in each lane.
    Blend,
    /// `word, previous word, offset`: a window over the two.
    Beside,
    /// `offset, span, previous word, |link| bits`: settles a word whose bits depend on their neighbours.
    Chain,

    /// `&may_rest, &may_tick, prefer`: the preferred phase of each of so many clocks.
    PreferredPhase(usize),
    /// `&may_rest, &may_tick, prefer`: a view of that.
    PreferredView,
    /// `&step, ready, start, disabled`: takes a disabled mask out of `ready`, and is false if it meets the step.
    Disable,
    /// `&step, ready, [clock], disabled`: the same, for clocks that are not within one word.
    DisableScattered,
    /// `one, other`: a conjunction that evaluates both.
    Both,
    /// `&step, mask`, over so many bits.
    AtMostOne(usize),
    /// `step, &may_rest, mask`: drops all but one of the clocks in the mask.
    OnlyOne,
    /// `&mut may_rest, &mut may_tick, prefer, mask, |may_rest, may_tick| has_step`: settles clocks one by one.
    Probe,
    /// `clock, [must, forbid], prefer, |must, forbid| step`: solves for each open value of the clock.
    BestEitherWay,
    /// `clock, [must, forbid], |must, forbid| has_step`
    FeasibleEitherWay,
    /// `condition, |condition| value`: a copy of the closure for each value.
    Specialise,
    /// `state, |state| value`: runs the closure as a function of its own.
    Apart,

    /// Tells that the block which it is in is seldom run.
    ColdPath,
    /// `bool`: a `Type::Hint`.
    Hint,
    /// `row`: the ticks of a `Type::Reaction`.
    ClockSet,
    /// `fallible, constraint`: turns an `Error::Fault` into the error of a `Type::Reaction`.
    UnlessFaulty,
    /// `constraint`: a `Type::Reaction` that is not taken, as the next two.
    Refused,
    AtLimit,
    NotAnInput,

    /// The set of all checks.
    EveryCheck,
    /// `checks, check`: is it among them?
    IsActive,
    /// `checks, first, stride, count`: a row with a bit for each of those.
    Gather,
    /// `first, stride, count, |word| allowed lanes`: a verdict.
    FirstRefusingLane,
    /// `first, stride, |member| is_allowed`: a verdict over so many members.
    FirstRefusingMember(usize),
    /// `check, is_allowed`: a verdict.
    Refusing,
    /// `[verdict]`: that with the first check.
    Blame,
    /// `word, lanes, |lane, bit| ()`
    EachLane,
    /// `|member| ()`, over so many members.
    EachMember(usize),
    /// `array, member`: a reference to the item. Only in the closure of a loop over members.
    MemberItem {
        is_mutable: bool,
    },

    /// `[row]`: a `Type::Planes`.
    Planes,
    /// `low planes, high planes, row`: a `Type::Counters`.
    Counters,
    /// `&[row]`: a constant that differs by lane, as so many planes.
    ByLane {
        lanes: usize,
        planes: usize,
    },
    /// `planes, word`
    PlanesNonzero,
    /// `planes, word, constant`, as the next two.
    PlanesLess,
    PlanesEqual,
    PlanesOverlap,
    /// `planes, word, plane`
    PlanesBit,
    /// `planes, word, lanes, lanes that go down`
    PlanesCount,
    /// `planes, word, lanes, constant`, as the next.
    PlanesAssign,
    PlanesInclude,
    /// `planes, word, lanes`
    PlanesShift,

    /// `left, right`, of this type. A zero divisor gives zero.
    Wrapping(Arithmetic, Type),
    /// `number`
    WrappingNegate(Type),
    /// `left, right`: an `i32` or a fault.
    Checked(Arithmetic),
    /// `left, right`: as `ir::Operation::Checked`.
    Exact(Arithmetic, Type),
    /// A number of this type, as an `i32`.
    Extend(Narrow),
    /// `i32` that is known to fit.
    Truncate(Narrow),
    /// `number`: from the one type to the other, if it fits.
    Narrowed(Type, Type),
    /// `f64`: as an `f32`, if it fits.
    NarrowedReal,
    /// `value`, which is of this type even if it is a literal.
    Typed(Type),
    /// `left, right`
    Max,
    /// `i32`: as an index, past any end if it is negative.
    Position,
    /// `is_known, value`
    IfKnown,
    /// `|| value`: the value, or why there is none.
    Attempt,
    /// `condition`: a fault unless it holds.
    Ensure(Failure),
    /// `rounds`: takes one, or faults.
    Spend,

    /// `&array, i32`: a reference, or a fault.
    Element {
        is_mutable: bool,
    },
    /// `array, index`: a reference, if there is such an item.
    Get {
        is_mutable: bool,
    },
    /// `&array`
    Slice {
        start: usize,
        length: usize,
    },
    /// `&[bool], least, most`
    CountIsBetween,
    /// `[bool], &bool`
    Contains,
    /// `queue, i32`: a reference, or a fault.
    QueueElement {
        is_mutable: bool,
    },
    /// `queue`, as the next four.
    Peek(End),
    Pop(End),
    Size,
    IsEmpty,
    IsFull,
    /// `queue, item`
    Push(End),
    /// `value`
    Copy,
    /// `&mut bool`: its value, leaving false.
    Take,
    /// `string`: borrowed.
    BorrowText,
    /// `string`: to be stored.
    OwnText,

    /// `fallible or optional, fallback`
    ValueOr,
    /// `fallible`
    IsError,
    /// `fallible, constraint`: turns an `Error::Fault` into an `Error::ConstraintFault`.
    Attribute,
    /// `verdict, count`: the check that refuses, as an index, or else the count.
    RefusalOr,
    /// `condition, value`: an option.
    SomeIf,
    /// `this, &mut step`: the controller's own method of that name.
    Complete,
    /// The value of a type whose parts are all zero.
    Default,

    /// `events`: a row with a bit for each event.
    Occurring,
    /// `events`: the position of the event if there is just one, or past the last if there is none.
    OnlyEvent,
    /// `events, &mut |event| ()`
    VisitEvents,
    /// `breaches, occurring`: the answer of a monitor.
    Broken,
    /// `sink, value...`, which are of these types.
    Print(Vec<ir::Type>),
}

impl Intrinsic {
    /// Does it change its first operand in place?
    pub(crate) fn changes_first(&self) -> bool {
        use Intrinsic::*;
        match self {
            MemberItem { is_mutable } | Get { is_mutable } | QueueElement { is_mutable } => {
                *is_mutable
            }
            Put | SetWord | KeepIf | KeepFrom | KeepWindow | KeepListed | Merge | ShiftDown
            | PlanesCount | PlanesAssign | PlanesInclude | PlanesShift | Pop(_) | Push(_) => true,
            _ => false,
        }
    }

    /// Apart from what its operands do, does it matter even if its value is not used?
    pub(crate) fn has_effect(&self) -> bool {
        use Intrinsic::*;
        match self {
            MemberItem { .. } | Get { .. } | QueueElement { .. } => false,
            ColdPath | Disable | DisableScattered | Probe | Spend | Take | Complete | Print(_) => {
                true
            }
            _ => self.changes_first(),
        }
    }
}

//! What a random set of rules can be made of.

crate::choices::constructs! {
    Always On OnSeveral OnTransition Init Once From To FromTo Machine Label
    Check If Elif Else Switch Print Assign CompoundAssign Deadline Braces
    Occurs Transition In Member Count TimeOf Now TimeAwake Variable Constant
    Not And Or CompareNumbers CompareTexts CompareConditions CompareMoments
    Add Subtract Multiply Divide Remainder Negate ExtremeLiteral Distance Shift MomentVariable
    Declared Undeclared TextCapacity
    TimeU8 TimeU16 TimeU32 TimeU64 TimeI8 TimeI16 TimeI32 TimeI64 TimeF32 TimeF64
}

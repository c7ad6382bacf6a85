//! What a random Lustre program can be made of.

crate::choices::constructs! {
    Bool Char Short UShort Int UInt Float Real Enum Struct Array NestedArray ExtremeLiteral
    Not Plus Minus Cast Add Subtract Multiply Divide Div Mod And Or Xor Implies
    Equal NotEqual Less LessOrEqual Greater GreaterOrEqual WholeComparison PrefixOperator
    If Case AtMostOne Nor BoolRed
    Pre BarePre Arrow Fby LongFby Feedback When Current Merge MergeWithArms
    BoolClock EnumClock NestedClock DeclaredClock DeducedClock ClockedInput ClockedOutput
    ArrayLiteral Repeat Index VariableIndex Projection Slice StructLiteral Field With
    ListEquation Assert Function Call RepeatedCall SlowCall InputAsClock OutputAsClock
    FalseCycle FalseCycleInMap FalseCycleInFillRed
    MapNode RedNode FillNode FillRedNode MapOperator RedOperator FillOperator FillRedOperator
}

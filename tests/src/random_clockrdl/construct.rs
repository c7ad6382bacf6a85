//! What a ClockRDL spec can be made of.

crate::choices::constructs! {
    // Operators
    Add Subtract Multiply Divide Remainder Negate UnaryPlus
    Less LessOrEqual Greater GreaterOrEqual Equal NotEqual AggregateComparison
    Not And Or Nand Nor Xor Conditional UnbracketedMix

    // Methods and globals
    ArraySize QueueSize IsEmpty IsNotEmpty First Last
    QueueAdd AddFirst AddLast Remove RemoveFirst RemoveLast MethodBrackets
    ArrayOfZeros Assert Print HiddenGlobal

    // Values
    ArrayLiteral QueueLiteral RecordLiteral ArrayIndex QueueIndex Field PartOfTemporary
    NestedArray NestedQueue NestedRecord QueueStartsFilled QueueTypedByUse LocalTypedByUse
    ConstantArrayIndexed SizePerInstance TypePerInstance
    Near8Bits Near16Bits Near32Bits

    // Statements
    Assign AddAssign SubtractAssign MultiplyAssign DivideAssign RemainderAssign AndAssign OrAssign
    Block If Else ElseIf CountedLoop DrainingLoop OpenLoop
    LocalVariable LocalConstant Shadowing EarlyReturn ReturnFromAction

    // Functions
    Function Procedure SharedFunction EffectInExpression ReturnInBranches
    CompileTimeFunction CompileTimeRecursion CompileTimeSize

    // Transitions
    Guard RiskyGuard ClocklessTransition JointTransition OverlappingTransitions EmptyBody

    // Instances
    Parameter ClockInParameter NamedArguments PositionalArguments MixedArguments DefaultArgument
    VariableArgument Label MissingLabel NestedComposite SharedRelation PrimitiveRoot
    DefaultClock LocalClock ArgumentClock AliasedClocks HiddenClock FreeHiddenClock FreeClock

    // Files and options
    Import IndirectImport IncludeFolder NestedLibrary RelativePath FaultyUnusedRelation
    RootOption Inputs SmallQueueCapacity SmallLoopLimit

    // Networks
    ForwardChain BackwardChain SkippingChain InterleavedChain HiddenChain Ring TernaryChain
    ChainOverOneWord ExtraConstraints DifferingStarts
    StarHubFirst StarHubLast TreeChildrenFirst Clique WideRelation ShuffledClocks ShuffledInstances
    StrictStyle ExclusiveStyle SimultaneousStyle StatelessStyle RandomStyle

    // Extensions
    Absence Always SilentTogether SilentAny SilentInterleaved SilentNetwork
    RefByName RefByArgument RefPassedOn HiddenRef SharedGauge SharedQueue RivalWriters
    Die DieWithClock DieInFunction Dead DeathByGuards DeadAtBirth ForceOne ForceZero
    Sequence Loop Spawn GroupAsRoot CompositeInGroup GroupInCompositeInGroup
    SequenceInSequence SequenceInLoop SequenceInSpawn LoopInSequence LoopInLoop LoopInSpawn
    SpawnInSequence SpawnInLoop SpawnInSpawn ClockInGroup HiddenClockInGroup
    QueueOfOwnCapacity AsQueue AsQueueBeyondCapacity
}

//! What a CCSL spec can be made of.

crate::choices::constructs! {
    // Declarations
    Input InputsOption DefinedClock Let SeveralInOneDeclaration
    LetBeforeDeclaration DefinedBeforeDeclaration CyclicDefinition KeywordName Label Docs

    // Numbers and words
    FileConstant BlockConstant HiddenConstant Arithmetic
    FiniteBinaryWord PeriodicBinaryWord FiniteIntegerWord PeriodicIntegerWord LongWord
    DelayNear8 DelayNear16 DelayNear32 DelayNear64 DelayNear256 DelayBeyond256 HugeCount

    // Relations
    Subclock Equals Excludes Exclusive Precedes Causes Alternates
    Ahead Max AheadNearLimit BoundNearNarrowType

    // Expressions
    Union Xor Intersection Difference Inf Sup InfOrSupOfMany SampledOn StrictlySampledOn
    Upto Wait Filtered Every EveryWithOffset Delayed Deferred DelayedOn Then Repeat Always Never

    // Birth and death
    Immortal DeadAtBirth ThenInThen ThenInRepeat RepeatInThen RepeatInRepeat EqualityCycle KilledLet
    DeathThroughSubclock DeathThroughEquals DeathThroughPrecedes DeathThroughCauses
    DeathThroughAlternates

    // Modes
    Modes SeveralModeBlocks ReEntry SeveralExits FinalMode EmptyMode DeathInMode KeywordMode

    // Reusable relations
    Use UseInMode UseInRelation SharedRelation IntArgument ExpressionArgument NamedArgument
    ClockOfRelation ModesInRelation

    // ClockRDL
    ClockRdlUse ClockRdlInMode ClockRdlDeath ClockRdlFault ClockRdlGroup ClockRdlKernel
    ClockRdlWord ClockRdlBool ClockRdlSilent

    // Files and options
    Import DiamondImport IncludeFolder RootOption SmallQueueCapacity

    // Structured specs
    ForwardPipeline BackwardPipeline BoundedPipeline UnboundedPipeline MixedPipeline
    PipelineOverOneWord MortalSource EveryChain DelayedChain
    WideUnion WideIntersection WideExclusion Star PeriodicTasks
}

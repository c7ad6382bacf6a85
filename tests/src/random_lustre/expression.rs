//! Expressions of a given type and clock. Each can stand as an operand.

use super::{
    Construct,
    node::{Clock, Scope, Variable},
    types::{FIELDS, Type},
};

/// Calls go no deeper, so that programs stay small.
const DEEPEST_CALLER: usize = 1;

impl Scope<'_> {
    pub(super) fn expression(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty, clock) };
        let text = match self.choices.below(20) {
            0..4 if self.has_state => self.temporal(ty, clock, depth),
            4 if clock.is_some() => self.sampled(ty, clock, depth),
            5 | 6 => self.faster(ty, clock, depth),
            7 | 8 => self.choice(ty, clock, depth),
            9 | 10 => self.part(ty, clock, depth),
            11 if self.level <= DEEPEST_CALLER => self.call(ty, clock, depth),
            12 if self.level == 0 => self.call(ty, clock, depth),
            _ => match ty {
                Type::Bool => self.truth(clock, depth),
                Type::Pair => self.pair(clock, depth),
                Type::Array(item, length) => self.array(item, *length, clock, depth),
                Type::Char | Type::Mode => self.choice(ty, clock, depth),
                _ => self.number(ty, clock, depth),
            },
        };
        format!("({text})")
    }

    /// As a rule it reads a variable, since constants are folded and test little.
    pub(super) fn leaf(&self, ty: &Type, clock: &Clock) -> String {
        let choices = self.choices;
        let fits = |it: &&Variable| it.ty == *ty && it.clock == *clock;
        let pick = |list: &[Variable]| Some(choices.choose(list.iter().filter(fits))?.name.clone());
        if self.is_delayed.get()
            && let Some(name) = pick(&self.late.borrow())
            && choices.maybe(60, Construct::Feedback)
        {
            return name;
        }
        if choices.chance(15) {
            return self.program.types.literal(ty, choices);
        }
        if let Some(name) = pick(&self.ready.borrow()) {
            return name;
        }
        if clock.is_some() {
            return self.sampled(ty, clock, 0);
        }
        let ready = self.ready.borrow().clone();
        let number =
            choices.choose(ready.iter().filter(|it| it.ty.is_number() && it.clock.is_none()));
        match (ty, number) {
            (Type::Bool, Some(Variable { name, ty, .. })) => {
                format!("({name} > {})", self.program.types.literal(ty, choices))
            }
            (Type::Array(item, length), _) => {
                format!(
                    "[{}]",
                    Vec::from_iter((0..*length).map(|_| self.leaf(item, clock))).join(", ")
                )
            }
            (_, Some(number)) if ty.is_number() => format!("({ty}({}))", number.name),
            _ => self.program.types.literal(ty, choices),
        }
    }

    /// `clock` is not the base clock.
    pub(super) fn sampled(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let sampler = clock.as_ref().expect("a sampled clock");
        self.choices.note(Construct::When);
        format!("({} {sampler})", self.expression(ty, &sampler.variable.clock, depth))
    }

    pub(super) fn delayed(&self, write: impl FnOnce() -> String) -> String {
        let before = self.is_delayed.replace(true);
        let text = write();
        self.is_delayed.set(before);
        text
    }

    fn temporal(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let now = || self.expression(ty, clock, depth);
        if self.choices.maybe(4, Construct::BarePre) {
            return format!("pre {}", self.delayed(now));
        }
        let forms = [Construct::Pre, Construct::Arrow, Construct::Fby, Construct::LongFby];
        match self.form(&forms) {
            Construct::Pre => format!("{} -> pre {}", now(), self.delayed(now)),
            Construct::Arrow => format!("{} -> {}", now(), now()),
            Construct::Fby => format!("{} fby {}", now(), self.delayed(now)),
            _ => format!("fby({}; {}; {})", self.delayed(now), self.choices.count(1..=4), now()),
        }
    }

    fn form(&self, forms: &[Construct]) -> Construct {
        let form = self.choices.pick(forms);
        self.choices.note(form);
        form
    }

    /// `current` or `merge`.
    fn faster(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let choices = self.choices;
        let samplers = self.samplers().into_iter().filter(|it| it.clock == *clock);
        let Some(sampler) = choices.choose(samplers) else { return self.choice(ty, clock, depth) };
        let arm = |tag| self.expression(ty, &sampler.on(tag), depth);
        let mut tags = sampler.ty.tags().to_vec();
        choices.shuffle(&mut tags);
        if self.has_state && choices.maybe(30, Construct::Current) {
            let anchor = self.sampled(ty, &sampler.on(tags[0]), 0);
            return format!("current ({anchor} -> {})", arm(tags[0]));
        }
        if sampler.ty == Type::Bool && choices.maybe(50, Construct::Merge) {
            // A second bracket keeps `(true -> x)` from being read as an arm.
            return format!("merge {} (({})) (({}))", sampler.name, arm("true"), arm("false"));
        }
        choices.note(Construct::MergeWithArms);
        let arms: String =
            tags.into_iter().map(|tag| format!(" ({tag} -> {})", arm(tag))).collect();
        format!("merge {}{arms}", sampler.name)
    }

    fn choice(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let of = |ty: &Type| self.expression(ty, clock, depth);
        if self.choices.maybe(70, Construct::If) {
            return format!("if {} then {} else {}", of(&Type::Bool), of(ty), of(ty));
        }
        self.choices.note(Construct::Case);
        let (subject, patterns): (Type, &[&str]) = self.choices.pick(&[
            (Type::Mode, &["Halt", "Idle", "Run"][..]),
            (Type::Mode, &["Run", "_"]),
            (Type::Bool, &["false", "true"]),
            (Type::Int, &["-1", "0", "_"]),
            (Type::Char, &["'a'", "_"]),
        ]);
        let arms: String =
            patterns.iter().map(|it| format!(" | {it} : {}", self.leaf(ty, clock))).collect();
        format!("case {} of{arms}", of(&subject))
    }

    /// In range more often than not.
    fn index(&self, length: usize, clock: &Clock) -> String {
        let ty = self.choices.pick(&[Type::Int, Type::UInt, Type::UShort]);
        format!("{} mod {ty}({})", self.leaf(&ty, clock), length + self.choices.below(2))
    }

    /// A field or an item of something larger.
    fn part(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let (choices, of) = (self.choices, |ty: &Type| self.expression(ty, clock, depth));
        let field = self.program.types.fields.iter().zip(FIELDS).find(|field| field.0 == ty);
        if let Some((_, name)) = field.filter(|_| choices.maybe(35, Construct::Field)) {
            return format!("{}.{name}", of(&Type::Pair));
        }
        let known = self.ready.borrow().iter().find_map(|it| match &it.ty {
            Type::Array(item, length) if **item == *ty => Some(*length),
            _ => None,
        });
        let length = known.unwrap_or(2);
        let array = of(&ty.array(length));
        match self.form(&[Construct::Index, Construct::Projection]) {
            Construct::Index if choices.chance(40) => format!("{array}[{}]", choices.below(length)),
            Construct::Projection => {
                format!("{array}.[{}] default {}", self.index(length, clock), self.leaf(ty, clock))
            }
            _ => {
                // An index that is a constant would have to be in range.
                let index = self.index(length, clock);
                let ready = self.ready.borrow().clone();
                let flags = ready.iter().filter(|it| it.ty == Type::Bool && it.clock == *clock);
                match choices.choose(flags) {
                    Some(flag) => {
                        choices.note(Construct::VariableIndex);
                        format!("{array}[if {} then int({index}) else 0]", flag.name)
                    }
                    None => format!("{array}[0]"),
                }
            }
        }
    }

    /// A binary operator that takes and gives `ty`, which is a number or `bool`.
    pub(super) fn operator(&self, ty: &Type) -> &'static str {
        use Construct::{Add, And, Div, Divide, Implies, Mod, Multiply, Or, Subtract, Xor};

        self.choices.one_of(match ty {
            Type::Bool => &[("and", And), ("or", Or), ("xor", Xor), ("=>", Implies)],
            _ if self.choices.chance(75) => &[("+", Add), ("-", Subtract), ("*", Multiply)],
            _ if ty.is_integer() => &[("/", Divide), ("div", Div), ("mod", Mod)],
            _ => &[("/", Divide)],
        })
    }

    fn comparison(&self) -> &'static str {
        self.choices.one_of(&[
            ("=", Construct::Equal),
            ("<>", Construct::NotEqual),
            ("<", Construct::Less),
            ("<=", Construct::LessOrEqual),
            (">", Construct::Greater),
            (">=", Construct::GreaterOrEqual),
        ])
    }

    fn binary(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let (operator, of) = (self.operator(ty), |ty: &Type| self.expression(ty, clock, depth));
        if self.choices.maybe(8, Construct::RedOperator) {
            return format!("red<<${operator}$; 2>>({}, {})", of(ty), of(&ty.array(2)));
        }
        if self.choices.maybe(8, Construct::PrefixOperator) {
            return format!("${operator}$({}, {})", of(ty), of(ty));
        }
        format!("{} {operator} {}", of(ty), of(ty))
    }

    fn number(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let of = |ty: &Type| self.expression(ty, clock, depth);
        if self.choices.chance(70) {
            return self.binary(ty, clock, depth);
        }
        match self.form(&[Construct::Cast, Construct::Cast, Construct::Minus, Construct::Plus]) {
            Construct::Cast => {
                format!("{ty}({})", of(&self.choices.pick(&self.program.types.numbers)))
            }
            Construct::Minus => format!("-({})", of(ty)),
            _ => format!("+({})", of(ty)),
        }
    }

    fn truth(&self, clock: &Clock, depth: usize) -> String {
        let (choices, of) = (self.choices, |ty: &Type| self.expression(ty, clock, depth));
        let list = || [(); 3].map(|()| self.leaf(&Type::Bool, clock)).join(", ");
        match choices.below(10) {
            0..3 => self.binary(&Type::Bool, clock, depth),
            3..8 => {
                let ty = self.any_type();
                let is_ordered = ty.is_number() || ty == Type::Char;
                choices.note_if(
                    matches!(ty, Type::Pair | Type::Array(..)),
                    Construct::WholeComparison,
                );
                let operator =
                    if is_ordered { self.comparison() } else { choices.pick(&["=", "<>"]) };
                format!("{} {operator} {}", of(&ty), of(&ty))
            }
            8 => {
                choices.note(Construct::Not);
                format!("not {}", of(&Type::Bool))
            }
            _ => match self.form(&[Construct::AtMostOne, Construct::Nor, Construct::BoolRed]) {
                Construct::AtMostOne => format!("#({})", list()),
                Construct::Nor => format!("nor({})", list()),
                _ => {
                    let (least, most) = (choices.count(0..=2), choices.count(2..=3));
                    format!("boolred<<{least}, {most}>>({})", of(&Type::Bool.array(3)))
                }
            },
        }
    }

    fn pair(&self, clock: &Clock, depth: usize) -> String {
        let (fields, of) =
            (&self.program.types.fields, |ty: &Type| self.expression(ty, clock, depth));
        if self.form(&[Construct::StructLiteral, Construct::With]) == Construct::StructLiteral {
            return format!("{{near : {}, far : {}}}", of(&fields[0]), of(&fields[1]));
        }
        self.update(&Type::Pair, clock, depth)
    }

    fn update(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let (mut path, mut part) = (String::new(), ty);
        while path.is_empty() || self.choices.chance(60) {
            match part {
                Type::Array(item, length) => {
                    path += &format!("[{}]", self.index(*length + 1, clock));
                    part = item;
                }
                Type::Pair => {
                    let field = self.choices.below(FIELDS.len());
                    path += &format!(".{}", FIELDS[field]);
                    part = &self.program.types.fields[field];
                }
                _ => break,
            }
        }
        format!("{} with {path} = {}", self.leaf(ty, clock), self.expression(part, clock, depth))
    }

    fn array(&self, item: &Type, length: usize, clock: &Clock, depth: usize) -> String {
        let (choices, ty) = (self.choices, item.array(length));
        let of = |ty: &Type| self.expression(ty, clock, depth);
        if (item.is_number() || *item == Type::Bool) && choices.maybe(25, Construct::MapOperator) {
            let numbers = choices.pick(&self.program.types.numbers).array(length);
            let (operator, arguments) = match (choices.chance(50), item) {
                (true, _) => (format!("${}$", self.operator(item)), [of(&ty), of(&ty)].join(", ")),
                (_, Type::Bool) => {
                    (format!("${}$", self.comparison()), [of(&numbers), of(&numbers)].join(", "))
                }
                _ => (format!("{item}$"), of(&numbers)),
            };
            return format!("map<<{operator}; {length}>>({arguments})");
        }
        let forms = [Construct::ArrayLiteral, Construct::Repeat, Construct::Slice, Construct::With];
        match self.form(&forms) {
            Construct::ArrayLiteral => {
                format!("[{}]", Vec::from_iter((0..length).map(|_| of(item))).join(", "))
            }
            Construct::Repeat => format!("{}^{length}", of(item)),
            Construct::Slice => {
                let start = choices.below(2);
                format!("{}[{start}..{}]", of(&item.array(length + 1)), start + length - 1)
            }
            _ => self.update(&ty, clock, depth),
        }
    }
}

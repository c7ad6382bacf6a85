//! Expressions of a given type.

use super::{
    Construct,
    code::{Code, Level},
    place::Access,
    scope::Scope,
    types::{self, ITEM, Type, WIDTH},
};

pub(super) const EMPTY_QUEUE: &str = "{||}";

const ARITHMETIC: &[(&str, Construct)] = &[
    ("+", Construct::Add),
    ("+", Construct::Add),
    ("-", Construct::Subtract),
    ("*", Construct::Multiply),
    ("/", Construct::Divide),
    ("%", Construct::Remainder),
];
const EQUALITIES: &[(&str, Construct)] = &[("=", Construct::Equal), ("!=", Construct::NotEqual)];
const ORDERS: &[(&str, Construct)] = &[
    ("<", Construct::Less),
    ("<=", Construct::LessOrEqual),
    (">", Construct::Greater),
    (">=", Construct::GreaterOrEqual),
];
const LOGIC: &[(&str, Construct)] = &[
    ("&", Construct::And),
    ("|", Construct::Or),
    ("nand", Construct::Nand),
    ("nor", Construct::Nor),
    ("xor", Construct::Xor),
];
const ADDS: &[(&str, Construct)] = &[
    ("add", Construct::QueueAdd),
    ("addFirst", Construct::AddFirst),
    ("addLast", Construct::AddLast),
];
pub(super) const REMOVES: &[(&str, Construct)] = &[
    ("remove", Construct::Remove),
    ("removeFirst", Construct::RemoveFirst),
    ("removeLast", Construct::RemoveLast),
];
pub(super) const IS_EMPTY: (&str, Construct) = ("isEmpty", Construct::IsEmpty);
pub(super) const IS_NOT_EMPTY: (&str, Construct) = ("isNotEmpty", Construct::IsNotEmpty);

impl Scope<'_> {
    /// An expression with about `depth` operators inside each other.
    pub(super) fn expression(&mut self, ty: &Type, depth: usize) -> Code {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty, 0) };
        let compound = match (self.draft.below(20), ty) {
            (0..2, _) => Some(self.conditional(ty, inner)),
            (2..4, _) => self.call(Some(ty), inner),
            (4, _) => Some(self.part_of_temporary(ty, inner)),
            (5..7, _) => self.queue_element(ty, inner),
            (7, _) => self.table_lookup(ty),
            (8..18, Type::Int) => self.integer(inner),
            (8..19, Type::Bool) => self.boolean(inner),
            (8..13, _) => Some(self.literal(ty, inner)),
            _ => None,
        };
        compound.unwrap_or_else(|| self.leaf(ty, depth))
    }

    /// An expression in a place that fixes its type, so that it can be an empty queue.
    pub(super) fn expected(&mut self, ty: &Type, depth: usize) -> Code {
        if ty.is_queue() && self.draft.chance(25) {
            return Code::atom(EMPTY_QUEUE);
        }
        self.expression(ty, depth)
    }

    fn leaf(&mut self, ty: &Type, depth: usize) -> Code {
        if *ty == Type::Bool
            && !self.mortal_clocks.is_empty()
            && self.draft.maybe(15, Construct::Dead)
        {
            return Code::atom(format!("dead({})", self.draft.pick(&self.mortal_clocks)));
        }
        // Few variables are Boolean, and a literal condition would be folded away with its branch.
        let is_test = *ty == Type::Bool;
        let fits = |it: &Type| it == ty || is_test && *it == Type::Int;
        let place = self.draft.chance(if is_test { 90 } else { 75 });
        match place.then(|| self.place(Access::Read, depth, fits)).flatten() {
            Some((code, found)) if found == *ty => code,
            Some((number, _)) if self.draft.chance(50) => {
                number.binary("%", &Code::int(2)).binary("=", &Code::int(0))
            }
            Some((number, _)) => {
                number.binary(self.draft.one_of(ORDERS), &self.literal(&Type::Int, 0))
            }
            None => self.literal(ty, 0),
        }
    }

    pub(super) fn literal(&mut self, ty: &Type, depth: usize) -> Code {
        let draft = self.draft;
        ty.note_nesting(draft);
        match ty {
            Type::Int => Code::int(types::number(draft)),
            Type::Bool => Code::atom(draft.chance(50).to_string()),
            Type::Item => Code::atom(ITEM),
            Type::WideArray => Code::atom(format!("array({WIDTH})")),
            Type::Array(element, size) => {
                if **element == Type::Int && draft.maybe(20, Construct::ArrayOfZeros) {
                    return Code::atom(format!("array({size})"));
                }
                draft.note(Construct::ArrayLiteral);
                Code::atom(format!("[{}]", self.elements(element, *size, depth)))
            }
            Type::Queue(element) => {
                draft.note(Construct::QueueLiteral);
                let size = draft.count(1..=draft.capacity().min(3));
                let elements = self.elements(element, size, depth);
                if draft.extension(30, Construct::AsQueue) {
                    return Code::atom(format!("[{elements}].asQueue()"));
                }
                Code::atom(format!("{{|{elements}|}}"))
            }
            Type::Record(fields) => {
                draft.note(Construct::RecordLiteral);
                let mut fields = fields.clone();
                draft.shuffle(&mut fields);
                let field = |(name, ty)| format!("{name} = {}", self.expression(&ty, depth));
                Code::atom(format!("{{{}}}", draft.list(fields.into_iter().map(field))))
            }
        }
    }

    fn elements(&mut self, ty: &Type, count: usize, depth: usize) -> String {
        let typed = self.draft.below(count);
        self.draft.list((0..count).map(|index| {
            if index == typed { self.expression(ty, depth) } else { self.expected(ty, 0) }
                .to_string()
        }))
    }

    fn conditional(&mut self, ty: &Type, depth: usize) -> Code {
        self.draft.note(Construct::Conditional);
        let condition = self.expression(&Type::Bool, depth.max(1));
        let mut sides = [self.expression(ty, depth), self.expected(ty, depth)];
        self.draft.shuffle(&mut sides);
        condition.select(&sides[0], &sides[1])
    }

    fn queue_element(&mut self, ty: &Type, depth: usize) -> Option<Code> {
        let access = self.draft.pick(&[Access::Read, Access::Write]);
        let (queue, _) =
            self.steady_place(access, |it| it.is_queue() && it.element() == Some(ty))?;
        let element = match access {
            Access::Read => self.end_of(&queue),
            Access::Write => self.method(&queue, REMOVES),
        };
        if self.dares() {
            return Some(element);
        }
        Some(self.method(&queue, &[IS_EMPTY]).select(&self.expression(ty, depth), &element))
    }

    fn integer(&mut self, depth: usize) -> Option<Code> {
        let draft = self.draft;
        Some(match draft.below(10) {
            0 => {
                let sign = draft.one_of(&[("-", Construct::Negate), ("+", Construct::UnaryPlus)]);
                let operand = self.expression(&Type::Int, depth);
                Code::unary(sign, &self.tamed(operand, i32::MAX.into()))
            }
            1..3 => {
                let (whole, ty) = self.place(Access::Read, depth, |it| it.element().is_some())?;
                let size = if ty.is_queue() { Construct::QueueSize } else { Construct::ArraySize };
                self.method(&whole, &[("size", size)]).at_most(100)
            }
            _ => {
                let operator = draft.one_of(ARITHMETIC);
                let left = self.expression(&Type::Int, depth);
                let left = self.tamed(left, operand_limit(operator));
                left.binary(operator, &self.right_operand(operator, depth))
            }
        })
    }

    /// Unless the mode takes a risk, it cannot fault beside a left side within `operand_limit`.
    pub(super) fn right_operand(&mut self, operator: &str, depth: usize) -> Code {
        if !matches!(operator, "/" | "%") {
            let operand = self.expression(&Type::Int, depth);
            return self.tamed(operand, operand_limit(operator));
        }
        if self.draft.chance(self.mode.risk * 2) {
            self.expression(&Type::Int, depth)
        } else if self.draft.chance(70) {
            Code::int(
                self.draft.pick(&[1, 2, 2, 3, 3, 5, 7, -1, -2, -3, 128, 129, 256, 257, 65_536]),
            )
        } else {
            self.expression(&Type::Int, depth).binary("%", &Code::int(3)).binary("+", &Code::int(3))
        }
    }

    /// Most values are small, so only code that must not fault is always kept within `limit`.
    fn tamed(&self, code: Code, limit: i64) -> Code {
        if code.magnitude <= limit || self.mode.risk > 0 && self.draft.chance(75) {
            return code;
        }
        code.binary("%", &Code::int(self.draft.pick(&[4, 10, 128, 129, 256, 257, 32_769])))
    }

    fn boolean(&mut self, depth: usize) -> Option<Code> {
        let draft = self.draft;
        Some(match draft.below(14) {
            0 => {
                draft.note(Construct::Not);
                Code::unary("!", &self.expression(&Type::Bool, depth))
            }
            1..5 => self.logic(depth),
            5..9 => {
                let left = self.expression(&Type::Int, depth);
                left.binary(draft.one_of(ORDERS), &self.expression(&Type::Int, depth))
            }
            9..12 => {
                let ty = self.some_type();
                if !ty.is_scalar() {
                    draft.note(Construct::AggregateComparison);
                }
                let left = self.expression(&ty, depth);
                left.binary(draft.one_of(EQUALITIES), &self.expected(&ty, depth))
            }
            12 => {
                let (queue, _) = self.place(Access::Read, depth, Type::is_queue)?;
                self.method(&queue, &[IS_EMPTY, IS_NOT_EMPTY])
            }
            _ => match self.addition(depth)? {
                (Some(has_room), addition) => has_room.binary("&", &addition),
                (None, addition) => addition,
            },
        })
    }

    fn logic(&mut self, depth: usize) -> Code {
        let operator = self.draft.one_of(LOGIC);
        let left = self.expression(&Type::Bool, depth);
        let right = self.expression(&Type::Bool, depth);
        if self.draft.sloppy && left.level == Level::Logical {
            self.draft.note(Construct::UnbracketedMix);
            return Code::new(
                Level::Logical,
                format!("{left} {operator} {}", right.at(Level::Equality)),
            );
        }
        left.binary(operator, &right)
    }

    /// An `add` to a queue, and the test that has to come first unless it may fault.
    pub(super) fn addition(&mut self, depth: usize) -> Option<(Option<Code>, Code)> {
        if self.draft.chance(self.mode.risk * 3) {
            let (queue, ty) = self.place(Access::Write, depth, Type::is_queue)?;
            let element = self.expected(ty.element()?, depth);
            return Some((None, self.add_to(&queue, &element)));
        }
        let (queue, ty) = self.steady_place(Access::Write, Type::is_queue)?;
        let element_type = ty.element()?;
        let element = self.without_effects(|scope| scope.expected(element_type, depth));
        Some((Some(self.has_room(&queue)), self.add_to(&queue, &element)))
    }

    pub(super) fn has_room(&self, queue: &Code) -> Code {
        queue.member("size").binary("<", &Code::int(self.draft.capacity() as i64))
    }

    pub(super) fn add_to(&self, queue: &Code, element: &Code) -> Code {
        queue.member(&format!("{}({element})", self.draft.one_of(ADDS)))
    }
}

/// The magnitude up to which two operands cannot overflow.
fn operand_limit(operator: &str) -> i64 {
    match operator {
        "*" => 46_340,
        "+" | "-" => (1 << 30) - 1,
        "/" => i32::MAX.into(),
        _ => i64::MAX,
    }
}

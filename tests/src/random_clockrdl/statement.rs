//! Statements and blocks.

use super::{
    Construct,
    code::Code,
    expression::{EMPTY_QUEUE, IS_NOT_EMPTY, REMOVES},
    place::Access,
    scope::{Role, Scope, Variable, Writes},
    types::Type,
};
use crate::text::braces;

const ARITHMETIC: &[(&str, Construct)] = &[
    ("+", Construct::AddAssign),
    ("+", Construct::AddAssign),
    ("-", Construct::SubtractAssign),
    ("*", Construct::MultiplyAssign),
    ("/", Construct::DivideAssign),
    ("%", Construct::RemainderAssign),
];
const LOGIC: &[(&str, Construct)] = &[("&", Construct::AndAssign), ("|", Construct::OrAssign)];

impl Scope<'_> {
    /// Statements for the innermost block, with about `depth` blocks inside each other.
    pub(super) fn statements(&mut self, count: usize, depth: usize) -> Vec<String> {
        let mut statements = Vec::new();
        for _ in 0..count {
            if self.draft.chance(22) {
                statements.push(self.declaration());
            }
            let statement = self.statement(depth);
            let semicolon = !statement.ends_with('}') && self.draft.chance(20);
            statements.push(if semicolon { statement + ";" } else { statement });
        }
        statements
    }

    fn block(&mut self, depth: usize) -> String {
        self.in_block(|scope| braces(&scope.statements(scope.draft.count(1..=2), depth)))
    }

    pub(super) fn statement(&mut self, depth: usize) -> String {
        let may_die = self.mode.writes == Writes::State && !self.mortal_clocks.is_empty();
        if may_die && self.draft.chance(if self.in_function { 40 } else { 10 }) {
            return format!("if {} {{ {} }}", self.expression(&Type::Bool, 1), self.death());
        }
        loop {
            let statement = match self.draft.below(if depth == 0 { 20 } else { 30 }) {
                0..6 => self.assignment(),
                6..10 => self.arithmetic_assignment(),
                10 => self.logical_assignment(),
                11..14 => self.addition(1).map(|(test, addition)| only_if(test, &addition)),
                14..16 => self.removal(),
                16 => self.call(None, 1).map(|call| call.to_string()),
                17 => self.assertion(),
                18 => self.print(),
                19 => Some(self.early_return()),
                20..25 => Some(self.branch(depth - 1)),
                25..27 => Some(self.counted_loop(depth - 1)),
                27 => self.draining_loop(),
                28 => self.open_loop(depth - 1),
                _ => {
                    self.draft.note(Construct::Block);
                    Some(self.block(depth - 1))
                }
            };
            if let Some(statement) = statement {
                return statement;
            }
        }
    }

    pub(super) fn death(&self) -> String {
        let draft = self.draft;
        draft.note_if(self.in_function, Construct::DieInFunction);
        let clock = draft.pick(&self.mortal_clocks);
        format!("die({})", draft.one_of(&[("", Construct::Die), (clock, Construct::DieWithClock)]))
    }

    /// A name that is new to the innermost block, and often hides an outer one.
    pub(super) fn local_name(&self) -> String {
        let own = &self.locals[self.block_start..];
        let outer = self.visible().into_iter().filter(|variable| {
            !matches!(variable.role, Role::Bounded(_) | Role::Reserved)
                && own.iter().all(|local| local.name != variable.name)
        });
        match self.draft.choose(outer) {
            Some(hidden) if self.draft.maybe(30, Construct::Shadowing) => hidden.name,
            _ => self.draft.fresh("t"),
        }
    }

    fn declaration(&mut self) -> String {
        let (draft, ty) = (self.draft, self.some_type());
        if let Type::Queue(element) = &ty
            && draft.maybe(50, Construct::LocalTypedByUse)
        {
            let name = draft.fresh("t");
            let element = self.expression(element, 1);
            let addition = self.add_to(&Code::atom(&name), &element);
            let text = format!("var {name} := {EMPTY_QUEUE};\n{addition}");
            self.locals.push(Variable { name, ty, role: Role::Local });
            return text;
        }
        let (keyword, role) = draft.one_of(&[
            (("var", Role::Local), Construct::LocalVariable),
            (("var", Role::Local), Construct::LocalVariable),
            (("const", Role::ReadOnly), Construct::LocalConstant),
        ]);
        let (value, name) = (self.expression(&ty, 2), self.local_name());
        let text = format!("{keyword} {name} := {value};");
        self.locals.push(Variable { name, ty, role });
        text
    }

    fn assignment(&mut self) -> Option<String> {
        let (target, ty) = self.place(Access::Write, 2, |_| true)?;
        self.draft.note(Construct::Assign);
        Some(self.assign(&target, &ty, 2))
    }

    /// An assignment of something other than `target` itself.
    pub(super) fn assign(&mut self, target: &Code, ty: &Type, depth: usize) -> String {
        let mut value = self.expected(ty, depth);
        if value.to_string() == target.to_string() {
            value = self.literal(ty, 1);
        }
        format!("{target} := {value}")
    }

    fn arithmetic_assignment(&mut self) -> Option<String> {
        let is_int = |ty: &Type| *ty == Type::Int;
        let safe = self.mode.risk == 0;
        let (target, _) = if safe {
            self.steady_place(Access::Write, is_int)?
        } else {
            self.place(Access::Write, 2, is_int)?
        };
        let operator = self.draft.one_of(ARITHMETIC);
        let statement = format!("{target} {operator}= {}", self.right_operand(operator, 1));
        Some(if safe { braces(&[format!("{target} %= 1000"), statement]) } else { statement })
    }

    fn logical_assignment(&mut self) -> Option<String> {
        let (target, _) = self.place(Access::Write, 2, |ty| *ty == Type::Bool)?;
        Some(format!("{target} {}= {}", self.draft.one_of(LOGIC), self.expression(&Type::Bool, 2)))
    }

    fn removal(&mut self) -> Option<String> {
        let (queue, _) = self.steady_place(Access::Write, Type::is_queue)?;
        let risky = self.draft.chance(self.mode.risk * 3);
        let test = (!risky).then(|| self.method(&queue, &[IS_NOT_EMPTY]));
        Some(only_if(test, &self.method(&queue, REMOVES)))
    }

    fn assertion(&mut self) -> Option<String> {
        let sides = if self.draft.chance(self.mode.risk * 3) {
            let ty = if self.draft.chance(70) { Type::Bool } else { self.some_type() };
            [self.expression(&ty, 1), self.expected(&ty, 1)]
        } else {
            let (place, _) = self.steady_place(Access::Read, |_| true)?;
            [place.clone(), place]
        };
        self.draft.note(Construct::Assert);
        Some(format!("assert({})", self.draft.list(sides.map(|side| side.to_string()))))
    }

    fn print(&mut self) -> Option<String> {
        if self.hides_print {
            return None;
        }
        self.draft.note(Construct::Print);
        Some(format!("print({})", self.expression(&self.some_type(), 2)))
    }

    fn early_return(&mut self) -> String {
        let kind =
            if self.in_function { Construct::EarlyReturn } else { Construct::ReturnFromAction };
        self.draft.note(kind);
        let condition = self.expression(&Type::Bool, 1);
        match self.result.clone() {
            Some(ty) => format!("if {condition} {{ return {} }}", self.expected(&ty, 1)),
            None => format!("if {condition} {{ return }}"),
        }
    }

    fn branch(&mut self, depth: usize) -> String {
        self.draft.note(Construct::If);
        let start = format!("if {} {}", self.expression(&Type::Bool, 2), self.block(depth));
        if self.draft.maybe(15, Construct::ElseIf) {
            format!("{start} else {}", self.branch(depth))
        } else if self.draft.maybe(40, Construct::Else) {
            format!("{start} else {}", self.block(depth))
        } else {
            start
        }
    }

    fn counted_loop(&mut self, depth: usize) -> String {
        let draft = self.draft;
        draft.note(Construct::CountedLoop);
        let (name, rounds) = (draft.fresh("i"), draft.count(1..=4));
        let mut end = Code::int(rounds as i64);
        if draft.chance(40) {
            end = self.expression(&Type::Int, 1).binary("%", &Code::int(rounds as i64 + 1));
        }
        let mut body = self.in_block(|scope| {
            let role = Role::Bounded(rounds - 1);
            scope.locals.push(Variable { name: name.clone(), ty: Type::Int, role });
            scope.statements(draft.count(1..=2), depth)
        });
        let (start, condition) = if draft.chance(70) {
            body.push(format!("{name} += 1"));
            (Code::int(0), Code::atom(&name).binary("<", &end))
        } else {
            body.insert(0, format!("{name} -= 1"));
            (end, Code::atom(&name).binary(">", &Code::int(0)))
        };
        braces(&[format!("var {name} := {start};"), format!("while {condition} {}", braces(&body))])
    }

    fn draining_loop(&mut self) -> Option<String> {
        let (queue, _) = self.steady_place(Access::Write, Type::is_queue)?;
        self.draft.note(Construct::DrainingLoop);
        let (kept, removal) = (self.draft.below(2), self.method(&queue, REMOVES));
        Some(format!("while {queue}.size > {kept} {{ {removal} }}"))
    }

    /// It may never end, which would take too long under the default limit.
    fn open_loop(&mut self, depth: usize) -> Option<String> {
        if self.mode.risk == 0 || self.draft.loop_limit.is_none() {
            return None;
        }
        self.draft.note(Construct::OpenLoop);
        Some(format!("while {} {}", self.expression(&Type::Bool, 2), self.block(depth)))
    }
}

fn only_if(test: Option<Code>, statement: &Code) -> String {
    test.map_or_else(|| statement.to_string(), |test| format!("if {test} {{ {statement} }}"))
}

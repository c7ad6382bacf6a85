//! What a node remembers: earlier values, and whether a clock has ticked yet.

use rustc_hash::FxHashMap;

use super::{
    draft::{Draft, Frame, Guard, guarded, read},
    ty, value,
};
use crate::{
    frontend::lustre::{
        constant::evaluate,
        tree::{self, Clock, VariableId},
    },
    ir::{
        Arithmetic, Block, Comparison, Expr, Interval, Operation, State, StateId, StateVariable,
        Statement, Type, Value, Variable,
    },
};

/// Runs after everything that reads the variables which it changes.
pub(super) struct Store {
    pub(super) variables: Vec<StateId>,
    pub(super) block: Block,
}

#[derive(Default)]
pub(super) struct Memories {
    stores: Vec<Store>,
    /// By what is stored, when, and what is there at first.
    known: FxHashMap<(Expr, Guard, Value), StateId>,
}

impl Memories {
    pub(super) fn into_stores(self) -> Vec<Store> {
        self.stores
    }
}

fn assign(variable: StateId, value: Expr) -> Statement {
    Statement::Assign { place: variable.read(), value }
}

impl<'a> Draft<'_, 'a> {
    pub(super) fn new_state(&mut self, name: &str, ty: Type, initial: Value) -> StateId {
        self.state.push(State {
            note: String::new(),
            owner: String::new(),
            variable: StateVariable::new(name, ty),
            initial,
        });
        StateId(self.state.len() - 1)
    }

    fn name_of(&self, stored: &Expr) -> &str {
        if let Expr::Variable(Variable::Local(local)) = stored {
            &self.locals[local.0].name
        } else {
            "value"
        }
    }

    /// What `stored`, a constant or a local, was when the guard last held.
    fn memory(
        &mut self,
        name: &str,
        stored: Expr,
        (ty, initial): (&Type, Value),
        guard: Guard,
    ) -> Expr {
        let key = (stored, guard, initial);
        if let Some(known) = self.memories.known.get(&key) {
            return known.read();
        }
        let memory = self.new_state(name, ty.clone(), key.2.clone());
        self.memories.stores.push(Store {
            variables: vec![memory],
            block: guarded(guard, vec![assign(memory, key.0.clone())]),
        });
        self.memories.known.insert(key, memory);
        memory.read()
    }

    pub(super) fn has_started(&mut self, guard: Guard) -> Expr {
        self.memory("has started", Expr::Bool(true), (&Type::Bool, Value::Bool(false)), guard)
    }

    /// `current`
    pub(super) fn held(&mut self, frame: &mut Frame<'a>, variable: VariableId) -> Expr {
        let (sampled, local) = (&frame.node.variables[variable.0], frame.locals[variable.0]);
        let (ty, guard) = (ty(&sampled.ty), self.guard(frame, sampled.clock));
        let last =
            self.memory(&format!("last {}", sampled.name), read(local), (&ty, ty.zero()), guard);
        Expr::choose(guard.map_or(Expr::Bool(true), read), read(local), last)
    }

    /// `pre` and `fby`. A constant first value is in the memory from the start, and needs no flag.
    pub(super) fn delayed(
        &mut self,
        frame: &mut Frame<'a>,
        (first, flow, delay): (Option<&tree::Expr>, &tree::Expr, usize),
        clock: Clock,
    ) -> Expr {
        let (ty, guard) = (ty(&flow.ty), self.guard(frame, clock));
        let constant = first.and_then(|first| evaluate(first).ok()).map(|first| value(&first, &ty));
        let first =
            first.filter(|_| constant.is_none()).map(|first| self.expr(frame, first, clock));
        let (initial, stored) =
            (constant.unwrap_or_else(|| ty.zero()), self.expr(frame, flow, clock));
        let stored = self.named("delayed", stored, &ty, guard);
        let name = format!("last {}", self.name_of(&stored));
        if delay > 1 {
            return self.ring(&name, (first, stored, delay), (&ty, initial), guard);
        }
        let last = self.memory(&name, stored, (&ty, initial), guard);
        match first {
            Some(first) => Expr::choose(self.has_started(guard), last, first),
            None => last,
        }
    }

    /// The oldest value is read, and then overwritten with the newest.
    fn ring(
        &mut self,
        name: &str,
        (first, stored, delay): (Option<Expr>, Expr, usize),
        (ty, initial): (&Type, Value),
        guard: Guard,
    ) -> Expr {
        let array = Type::Array { item: Box::new(ty.clone()), length: delay };
        let ring = self.new_state(name, array.clone(), Value::List(vec![initial; delay]));
        let oldest = self.new_state(&format!("{name} position"), Type::Int, Value::Int(0));
        self.state[oldest.0].variable.range = Interval::new(0, delay as i64 - 1);
        let (result, slots) =
            (self.local("oldest", ty.clone()), [(); 2].map(|()| self.local("slot", ty.clone())));
        let at_oldest = |item, changes, statement| Statement::WithItem {
            item,
            array: ring.read(),
            index: oldest.read(),
            changes,
            body: vec![statement],
        };
        let mut lookup = vec![at_oldest(
            slots[0],
            false,
            Statement::Assign { place: read(result), value: read(slots[0]) },
        )];
        let is_last =
            Expr::compare(Comparison::GreaterOrEqual, oldest.read(), Expr::Int(delay as i32 - 1));
        let next = Expr::Apply(
            Operation::Total(Arithmetic::Add),
            vec![oldest.read(), Expr::Int(1)],
            Type::Int,
        );
        let mut store = vec![
            at_oldest(slots[1], true, Statement::Assign { place: read(slots[1]), value: stored }),
            assign(oldest, Expr::choose(is_last, Expr::Int(0), next)),
        ];
        if first.is_some() {
            let has_started = self.has_started(guard);
            let has_started = self.named("has started", has_started, &Type::Bool, None);
            let fill = assign(ring, Expr::Apply(Operation::Repeat, vec![read(result)], array));
            store.insert(
                0,
                Statement::If {
                    condition: has_started.clone().negated(),
                    then: vec![fill],
                    otherwise: Vec::new(),
                },
            );
            lookup =
                vec![Statement::If { condition: has_started, then: lookup, otherwise: Vec::new() }];
        }
        lookup.insert(0, Statement::Let(result, first.unwrap_or_else(|| super::zero(ty))));
        self.definitions.push((vec![result], lookup));
        self.memories
            .stores
            .push(Store { variables: vec![ring, oldest], block: guarded(guard, store) });
        read(result)
    }
}

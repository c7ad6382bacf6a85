//! Where that costs no speed, one function narrows the rows for both `best` and `feasible`.

use super::{Log, vector_operations::Fused};
use crate::{
    lir::{
        Binary, Block, Expr, Function, Inlining, Intrinsic, Literal, Name, Operator, Pattern, STEP,
        Statement, THIS, Type,
        build::{leave_if, none, number, repeat},
        lower::{
            controller::Lowering,
            plan::{PassCode, possible_lanes, view},
            variables::{ACTIVE, FORBID, MAY_REST, MAY_TICK, MUST, WORD},
        },
    },
    solver::{Operation, Pass, Plan},
};

/// `MAY_REST` and `MAY_TICK` side by side.
const ROWS: Name = Name::Fixed("rows");

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let solution = lowering.solution;
    match solution.feasible {
        None => log.applied("`best` and `feasible` call one function"),
        _ if solution.is_downward_closed => log.skipped("`best` starts from the disabled masks"),
        _ if solution.best.probing.is_some() => log.skipped("`best` has to probe"),
        _ => log.skipped("`best` would be slower"),
    }
}

fn unpack(rows: Expr) -> Statement {
    Statement::Let(Pattern::Array([MAY_REST, MAY_TICK].map(Pattern::reference).into()), None, rows)
}

impl Lowering<'_> {
    /// The bodies of `best` and `feasible`.
    pub(crate) fn with_shared_narrowing(&mut self) -> [Block; 2] {
        let (plan, name) = (&self.solution.best, Name::fresh("narrow"));
        let start = [unpack(ROWS.get())]
            .into_iter()
            .chain(self.sliced_test_rows())
            .chain(self.active_rows());
        let further = [(ROWS, self.step_type().array(2).reference(true)), (ACTIVE, Type::Checks)];
        let parameters = self.request().chain(further).chain(self.split_parameter());
        let body = self.narrowing_in_place(plan).after(start);
        let doc = "Works out what each clock may do under the `active` checks. False if there is no step.";
        let function = Function::new(name.clone(), parameters, Type::BOOL, body).doc(doc);
        self.functions.push(function.inlined(Inlining::UnlessSmaller));

        let narrow = |rows: Expr, active: Expr| {
            let arguments = [THIS.get(), MUST.get(), FORBID.get(), rows.borrow(true), active];
            name.call(arguments.into_iter().chain(self.split_argument()))
        };
        let empty = Operator::Repeat(2).of([self.empty_step()]);
        let mut best = vec![
            ROWS.bind(empty.clone()),
            leave_if(!narrow(ROWS.get(), Intrinsic::EveryCheck.of([])), none()),
        ];
        for (position, row) in [MAY_REST, MAY_TICK].iter().enumerate() {
            best.push(row.bind(view(Operator::Item(position).of([ROWS.get()]).word(WORD.get()))));
        }
        let PassCode { narrowing: storage, choosing, .. } =
            self.pass(&Pass::default(), &plan.choosing);
        best.extend(storage.into_iter().chain(choosing).chain(self.keep_one_rival(plan)));
        [
            self.best_either_way(Block::new(best, STEP.get().some())),
            self.feasible_either_way(narrow(empty, ACTIVE.get()).into()),
        ]
    }

    /// Whether there is a step, for rows that are not yet filled from the request.
    fn narrowing_in_place(&self, plan: &Plan) -> Block {
        let fill = [(MAY_REST, MUST), (MAY_TICK, FORBID)].map(|(row, set)| {
            Intrinsic::SetWord.of([row.get(), WORD.get(), !set.get().word(WORD.get())]).run()
        });
        if let [Operation::Vector(vector)] = plan.narrowing.operations.as_slice()
            && plan.narrowing.conditions.is_empty()
            && plan.lookups.is_empty()
            && plan.exclusions.is_empty()
            && self.streams_whole_step(vector)
        {
            let (possible, all) = (Name::Fixed("possible"), Expr::Literal(Literal::Word(u32::MAX)));
            let after = vec![possible.get().update(Binary::BitAnd, possible_lanes())];
            let walk = self.vector_operation(vector, Fused { before: fill.into(), after });
            return Block::new([possible.bind(all.clone()), walk], possible.get().equals(all));
        }
        self.narrowing(plan).after([repeat(
            WORD,
            number(self.controller.clocks.len().div_ceil(32)),
            fill,
        )])
    }
}

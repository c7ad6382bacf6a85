//! Random inputs for a node.

use std::collections::BTreeSet;

use crate::{
    frontend::lustre::tree::{self, Expr, Kind, Node, Program, Scalar, Type},
    reference::{
        Random,
        lustre::{Value, from_integer, from_real},
    },
};

/// A value for each input, also for those whose clock is quiet. So any change leaves a valid row.
pub(super) type Row = Vec<Value>;

const EXTREME_REALS: [f64; 9] = [
    0.0,
    f64::INFINITY,
    f64::NAN,
    f64::MAX,
    f64::MIN_POSITIVE,
    f32::MAX as f64,
    f32::MIN_POSITIVE as f64 / 4.0,
    i32::MAX as f64 + 0.5,
    u32::MAX as f64 + 1.0,
];

pub(super) struct Inputs<'p> {
    main: &'p Node,
    random: Random,
    /// The program's constants and array lengths, near which its behaviour changes.
    landmarks: Vec<i64>,
}

impl<'p> Inputs<'p> {
    pub(super) fn new(program: &'p Program, seed: u64) -> Self {
        let mut landmarks = BTreeSet::from([0]);
        for node in &program.nodes {
            let arguments = node.calls.iter().flat_map(|call| &call.arguments);
            for expr in node.equations.iter().map(|it| &it.value).chain(arguments) {
                find_landmarks(expr, &mut landmarks);
            }
        }
        let landmarks = landmarks.into_iter().collect();
        Self { main: program.main(), random: Random::new(seed), landmarks }
    }

    /// Every other walk has no extremes, since one NaN can stay in a memory for good.
    pub(super) fn walk(&mut self, number: usize, steps: usize) -> Vec<Row> {
        let extremes = [0, 1, 0, 6][number % 4];
        let inputs = self.main.input_variables();
        let truths = Vec::from_iter(inputs.iter().map(|_| [8, 8, 2, 14][self.random.below(4)]));
        let mut rows: Vec<Row> = Vec::new();
        for _ in 0..steps {
            let row = inputs.iter().enumerate().map(|(position, input)| match rows.last() {
                Some(last) if self.random.one_in(8) => last[position].clone(),
                _ => Value::build(&input.ty, &mut |ty| self.cell(ty, truths[position], extremes)),
            });
            rows.push(row.collect());
        }
        rows
    }

    /// `truths` and `extremes` are chances in 16.
    fn cell(&mut self, ty: &Type, truths: usize, extremes: usize) -> Value {
        let random = &mut self.random;
        let (chance, near) = (random.below(16), random.below(3) as i64 - 1);
        let scalar = match ty {
            Type::Scalar(Scalar::Bool) => return Value::Bool(chance < truths),
            Type::Scalar(scalar) => *scalar,
            _ => return Value::Integer(random.below(ty.tags().map_or(1, |it| it.len())) as i64),
        };
        if chance < extremes && scalar.is_real() {
            let number = match random.below(EXTREME_REALS.len() + 3) {
                choice if choice < EXTREME_REALS.len() => EXTREME_REALS[choice],
                _ if scalar == Scalar::Float => f32::from_bits(random.bits() as u32).into(),
                _ => f64::from_bits(random.bits()),
            };
            return from_real(if random.one_in(2) { number } else { -number }, ty);
        }
        let whole = if chance < extremes {
            let (least, most) = scalar.range().into_inner();
            [least, most, least + near, random.bits() as i64][random.below(4)]
        } else if random.one_in(3) {
            self.landmarks[random.below(self.landmarks.len())].saturating_add(near)
        } else {
            random.below(11) as i64 - 3
        };
        if scalar.is_real() && random.one_in(2) {
            return from_real(whole as f64 + random.below(10) as f64 / 10.0, ty);
        }
        from_integer(whole, ty)
    }
}

fn find_landmarks(expr: &Expr, landmarks: &mut BTreeSet<i64>) {
    let mut types = vec![&expr.ty];
    while let Some(ty) = types.pop() {
        match ty {
            Type::Array(item, length) => {
                landmarks.insert(*length as i64);
                types.push(item);
            }
            Type::Struct(fields) => types.extend(fields.iter().map(|field| &field.1)),
            Type::Scalar(_) | Type::Enum(_) => {}
        }
    }
    let constants = match &expr.kind {
        Kind::Constant(constant) => std::slice::from_ref(constant),
        Kind::Case(_, patterns, _) => patterns,
        _ => &[],
    };
    landmarks.extend(constants.iter().filter_map(|constant| match *constant {
        tree::Value::Integer(number) => Some(number),
        tree::Value::Real(number) => Some(number as i64),
        _ => None,
    }));
    expr.operands().into_iter().for_each(|operand| find_landmarks(operand, landmarks));
}

//! One closure for each instruction, compiled for each set of vector instructions.

use std::slice;

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f64x8};
use fluxwright_graph::{Binary, Unary};

use super::plan::{INNER, Instruction, OUTER, Shape};

pub(super) const LANES: usize = 8;
pub(super) type Block = [f64; LANES];
pub(super) type Closure = Box<dyn Fn(&Bank) + Send>;

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub start: *mut Block,
    /// Zero for a constant, whose blocks are all alike.
    pub stride: usize,
}

/// The registers, for one batch.
pub(super) struct Bank<'a> {
    cursors: &'a [Cursor],
    blocks: usize,
}

impl<'a> Bank<'a> {
    /// # Safety
    /// Every cursor must point at `blocks` blocks, and the target of any instruction that is run on this
    /// bank must be writable and overlap none of its operands.
    pub unsafe fn new(cursors: &'a [Cursor], blocks: usize) -> Self {
        Self { cursors, blocks }
    }
}

pub(super) fn closure<S: Simd>(simd: S, step: Instruction) -> Closure {
    // Each arm names its operation as a constant, so that the loop holds nothing else.
    macro_rules! lanewise {
        ($op:ident, $kind:ident: $($name:ident)* => |$each:ident, $a:pat_param, $b:pat_param| $value:expr) => {
            match $op {
                $($kind::$name => scalar_loop(simd, step, #[inline(always)] |$a, $b| { let $each = $kind::$name; $value }),)*
                #[allow(unreachable_patterns)]
                _ => unreachable!("the plan makes a tree of this operation"),
            }
        };
    }
    match step.shape {
        Shape::Copy => vector_loop(
            simd,
            step,
            #[inline(always)]
            |[a, ..]| a,
        ),
        Shape::Unary(Unary::Neg) => vector_loop(
            simd,
            step,
            #[inline(always)]
            |[a, ..]| -a,
        ),
        Shape::Unary(Unary::Abs) => vector_loop(
            simd,
            step,
            #[inline(always)]
            |[a, ..]| a.abs(),
        ),
        Shape::Unary(op) => {
            lanewise!(op, Unary: Sign Floor Cbrt Exp Ln Sin Cos Tanh Not => |op, a, _| op.apply(a))
        }
        Shape::Binary(op) => {
            lanewise!(op, Binary: Pow Atan2 Less LessOrEqual Equal And Or => |op, a, b| op.apply(a, b))
        }
        Shape::Select => vector_loop(
            simd,
            step,
            #[inline(always)]
            |[a, _, c, d, _]| a.simd_eq(0.0).select(d, c),
        ),
        Shape::SelectLess => vector_loop(
            simd,
            step,
            #[inline(always)]
            |[a, b, c, d, _]| a.simd_lt(b).select(c, d),
        ),
        Shape::Root(inner) => {
            [root::<S, 0>, root::<S, 1>, root::<S, 2>, root::<S, FIRST>][code(&INNER, inner)](simd, step)
        }
        Shape::Tree { outer, left, right } => {
            let tables = [
                trees::<S, 0, FIRST>,
                trees::<S, 1, FIRST>,
                trees::<S, 2, FIRST>,
                trees::<S, 3, FIRST>,
                trees::<S, 4, FIRST>,
                trees::<S, 5, FIRST>,
            ];
            tables[code(&OUTER, Some(outer))]()[code(&INNER, left)][code(&INNER, right)](simd, step)
        }
        Shape::Chain { outer, left, right, then } => {
            let tables = [chains::<S, 0>, chains::<S, 1>, chains::<S, 2>, chains::<S, SUBTRACT_FROM>];
            tables[then as usize](outer)[code(&INNER, left)][code(&INNER, right)](simd, step)
        }
    }
}

/// The code of the operation that just passes on its first operand; the others are places in `OUTER`.
const FIRST: usize = OUTER.len();
const SUBTRACT_FROM: usize = FIRST + 1;

/// The place of `op` in `among`, or the place after the last.
fn code(among: &[Binary], op: Option<Binary>) -> usize {
    among.iter().position(|&known| Some(known) == op).unwrap_or(among.len())
}

#[inline(always)]
fn operate<S: Simd, const CODE: usize>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
    match OUTER.get(CODE) {
        Some(Binary::Add) => a + b,
        Some(Binary::Sub) => a - b,
        Some(Binary::Mul) => a * b,
        Some(Binary::Div) => a / b,
        // Not the vector type's own min and max, which leave zeros and NaN to the machine.
        Some(Binary::Min) => a.simd_lt(b).select(a, b),
        Some(Binary::Max) => a.simd_gt(b).select(a, b),
        _ if CODE == SUBTRACT_FROM => b - a,
        _ => a,
    }
}

type Maker<S> = fn(S, Instruction) -> Closure;

fn chains<S: Simd, const THEN: usize>(outer: Binary) -> [[Maker<S>; 4]; 4] {
    [trees::<S, 0, THEN>, trees::<S, 1, THEN>, trees::<S, 2, THEN>][code(&INNER, Some(outer))]()
}

/// By the codes of the left and the right operation.
fn trees<S: Simd, const OP: usize, const THEN: usize>() -> [[Maker<S>; 4]; 4] {
    fn row<S: Simd, const OP: usize, const LEFT: usize, const THEN: usize>() -> [Maker<S>; 4] {
        [
            tree::<S, OP, LEFT, 0, THEN>,
            tree::<S, OP, LEFT, 1, THEN>,
            tree::<S, OP, LEFT, 2, THEN>,
            tree::<S, OP, LEFT, FIRST, THEN>,
        ]
    }
    [row::<S, OP, 0, THEN>(), row::<S, OP, 1, THEN>(), row::<S, OP, 2, THEN>(), row::<S, OP, FIRST, THEN>()]
}

fn tree<S: Simd, const OP: usize, const LEFT: usize, const RIGHT: usize, const THEN: usize>(
    simd: S,
    step: Instruction,
) -> Closure {
    vector_loop(
        simd,
        step,
        #[inline(always)]
        |[a, b, c, d, e]| {
            operate::<S, THEN>(operate::<S, OP>(operate::<S, LEFT>(a, b), operate::<S, RIGHT>(c, d)), e)
        },
    )
}

fn root<S: Simd, const OP: usize>(simd: S, step: Instruction) -> Closure {
    vector_loop(
        simd,
        step,
        #[inline(always)]
        |[a, b, ..]| operate::<S, OP>(a, b).sqrt(),
    )
}

fn vector_loop<S: Simd>(
    simd: S,
    step: Instruction,
    op: impl Fn([f64x8<S>; 5]) -> f64x8<S> + Copy + Send + 'static,
) -> Closure {
    Box::new(move |bank| {
        simd.vectorize(
            #[inline(always)]
            || {
                let cursor = |operand: usize| bank.cursors[step.operands[operand]];
                let [a, b, c, d, e] = [cursor(0), cursor(1), cursor(2), cursor(3), cursor(4)];
                let target = bank.cursors[step.target].start;
                let blocks = bank.blocks;
                for block in 0..blocks {
                    // SAFETY: a bank's cursors point at `blocks` blocks each, and the target is writable.
                    unsafe {
                        let value = op([
                            load(simd, a, block),
                            load(simd, b, block),
                            load(simd, c, block),
                            load(simd, d, block),
                            load(simd, e, block),
                        ]);
                        value.store_array(&mut *target.add(block));
                    }
                }
            },
        )
    })
}

/// # Safety
/// The cursor must point at more than `block` blocks.
#[inline(always)]
unsafe fn load<S: Simd>(simd: S, cursor: Cursor, block: usize) -> f64x8<S> {
    // SAFETY: the stride is 0 or 1, so this is within what the caller promises.
    f64x8::load_array_ref(simd, unsafe { &*cursor.start.add(block * cursor.stride) })
}

/// For the operations that the graph defines on scalars; the compiler vectorises those that can be.
fn scalar_loop<S: Simd>(
    simd: S,
    step: Instruction,
    op: impl Fn(f64, f64) -> f64 + Copy + Send + 'static,
) -> Closure {
    Box::new(move |bank| {
        let (start, length) =
            (|register: usize| bank.cursors[register].start.cast::<f64>(), bank.blocks * LANES);
        // SAFETY: a bank's cursors point at `length` values each, and the target overlaps no operand.
        let (a, b, target) = unsafe {
            let read = |register| slice::from_raw_parts(start(register), length);
            (
                read(step.operands[0]),
                read(step.operands[2]),
                slice::from_raw_parts_mut(start(step.target), length),
            )
        };
        simd.vectorize(
            #[inline(always)]
            || {
                for ((target, &a), &b) in target.iter_mut().zip(a).zip(b) {
                    *target = op(a, b);
                }
            },
        )
    })
}

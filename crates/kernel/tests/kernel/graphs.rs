//! Graphs with shared nodes and awkward values, against `Program::evaluate`.

use fluxwright_graph::{Binary, Builder, Id, Program, Scheme, Unary};
use fluxwright_kernel::source::{Language, export};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{bits, compile, point, seeded, through_closures};

const INPUTS: usize = 5;
const AWKWARD: [f64; 12] =
    [0.0, -0.0, 1.0, -1.0, 2.0, 0.5, 1.0 / 3.0, 5e-324, 1e308, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];

fn number() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -3.0..3.0, 1 => select(&AWKWARD[..])]
}

/// Operands are counted back from the newest node, so that most nodes reach an output.
fn program() -> impl Strategy<Value = Program> {
    let steps = vec((0..40_usize, [0..9_usize, 0..30, 0..5]), 1..80);
    (vec(number(), 3), steps, [0..6_usize, 0..6, 0..6, 0..99]).prop_map(|(constants, steps, outputs)| {
        use Binary::*;
        let mut graph = Builder::default();
        let mut numbers: Vec<Id> = constants.into_iter().map(|value| graph.constant(value)).collect();
        numbers.extend((0..INPUTS).map(|input| graph.input(input)));
        let mut conditions = vec![graph.binary(Less, numbers[3], numbers[4])];
        let back = |ids: &[Id], count: usize| ids[ids.len() - 1 - count % ids.len()];
        for (kind, [first, second, third]) in steps {
            let (a, b) = (back(&numbers, first), back(&numbers, second));
            let (c, d) = (back(&conditions, third), back(&conditions, second));
            match kind {
                0..10 => numbers.push(graph.unary(Unary::FUNCTIONS[kind].1, a)),
                10 => numbers.push(graph.unary(Unary::Neg, a)),
                11..16 => numbers.push(graph.binary([Div, Min, Max, Pow, Atan2][kind - 11], a, b)),
                16..19 => conditions.push(graph.binary([Less, LessOrEqual, Equal][kind - 16], a, b)),
                19..21 => conditions.push(graph.binary([And, Or][kind - 19], c, d)),
                21 => conditions.push(graph.unary(Unary::Not, c)),
                22..26 => numbers.push(graph.select(c, a, b)),
                _ => numbers.push(graph.binary([Add, Sub, Mul][kind % 3], a, b)),
            }
        }
        graph.finish(&outputs.map(|count| back(&numbers, count)))
    })
}

fn columns() -> impl Strategy<Value = Vec<Vec<f64>>> {
    prop_oneof![0..20_usize, 120..140_usize, 250..300_usize]
        .prop_flat_map(|length| vec(vec(number(), length), INPUTS))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn closures_match_the_graph_to_the_bit_at_any_length(program in program(), columns in columns()) {
        for (index, got) in through_closures(&program, &columns).iter().enumerate() {
            let want = program.evaluate(&point(&columns, index), &[]);
            prop_assert_eq!(bits(got), bits(&want), "point {}: {:?} is not {:?}", index, got, want);
        }
    }

    #[test]
    fn the_expanded_formula_compiles_back(program in program(), points in vec(vec(number(), INPUTS), 10)) {
        let original = Scheme { program, ..compile("scheme random { flux L.F }") };
        let text = export(&original, Language::Flux);
        let again = compile(&text);
        for inputs in points {
            let [got, want] = [&again, &original].map(|scheme| bits(&scheme.program.evaluate(&inputs, &[])));
            prop_assert_eq!(got, want, "{}", text);
        }
    }
}

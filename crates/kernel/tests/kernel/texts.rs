//! Expression text against an evaluator that shares nothing with the compiler.

use fluxwright_lang::{Context, Source, Span};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{point, seeded, through_closures};

const VARIABLES: [&str; 3] = ["x", "y", "ζ"];

#[derive(Clone, Debug)]
enum Tree {
    Number(f64),
    Variable(usize),
    Call(&'static str, Box<Tree>),
    Pair(&'static str, Box<[Tree; 2]>),
    /// `if a MARK b then c else d`.
    Choice(&'static str, Box<[Tree; 4]>),
}

impl Tree {
    /// With only the brackets that a place of precedence `needed` calls for.
    fn text(&self, needed: u8) -> String {
        let (level, text) = match self {
            Self::Number(value) => (5, value.to_string()),
            Self::Variable(index) => (5, VARIABLES[*index].into()),
            Self::Call("-", x) => (3, format!("-{}", x.text(3))),
            Self::Call(name, x) => (5, format!("{name}({})", x.text(0))),
            Self::Pair(mark @ ("+" | "-"), x) => (1, format!("{} {mark} {}", x[0].text(1), x[1].text(2))),
            Self::Pair(mark @ ("*" | "/"), x) => (2, format!("{}{mark}{}", x[0].text(2), x[1].text(3))),
            Self::Pair("^", x) => (4, format!("{}^{}", x[0].text(5), x[1].text(3))),
            Self::Pair(name, x) => (5, format!("{name}({}, {})", x[0].text(0), x[1].text(0))),
            Self::Choice(mark, x) => {
                let [a, b, c, d] = [x[0].text(1), x[1].text(1), x[2].text(0), x[3].text(0)];
                (0, format!("if {a} {mark} {b} then {c} else {d}"))
            }
        };
        if level < needed { format!("({text})") } else { text }
    }

    /// `None` where a step is out of its domain, or so near a jump or a pole that rounding could decide.
    fn value(&self, inputs: &[f64]) -> Option<f64> {
        let clear = |x: f64| (x.abs() > 1e-3).then_some(x);
        let value = match self {
            Self::Number(value) => *value,
            Self::Variable(index) => inputs[*index],
            Self::Call(name, x) => match (*name, x.value(inputs)?) {
                ("-", x) => -x,
                ("abs", x) => x.abs(),
                ("sign", x) => clear(x)?.signum(),
                ("floor", x) => clear(x - x.round()).map(|_| x.floor())?,
                ("sqrt", x) => clear(x)?.sqrt(),
                ("cbrt", x) => clear(x)?.cbrt(),
                ("exp", x) => x.exp(),
                ("ln", x) => clear(x)?.ln(),
                ("sin", x) => x.sin(),
                ("cos", x) => x.cos(),
                (_, x) => x.tanh(),
            },
            Self::Pair(mark, x) => match (*mark, x[0].value(inputs)?, x[1].value(inputs)?) {
                ("+", a, b) => a + b,
                ("-", a, b) => a - b,
                ("*", a, b) => a * b,
                ("/", a, b) => a / clear(b)?,
                ("^", a, b) if a > 0.0 || matches!(x[1], Self::Number(_)) => clear(a)?.powf(b),
                ("min", a, b) => a.min(b),
                ("max", a, b) => a.max(b),
                ("atan2", a, b) => clear(a)?.atan2(b),
                _ => return None,
            },
            Self::Choice(mark, x) => {
                let is_above = clear(x[0].value(inputs)? - x[1].value(inputs)?)? > 0.0;
                let holds = *mark == "!=" || (*mark != "==" && mark.starts_with('>') == is_above);
                x[if holds { 2 } else { 3 }].value(inputs)?
            }
        };
        (value.abs() < 1e3).then_some(value)
    }
}

fn tree() -> impl Strategy<Value = Tree> {
    let numbers = select(&[0.0, 1.0, 2.0, 3.0, 0.5, 0.3, 1.0 / 3.0, 7.25][..]).prop_map(Tree::Number);
    prop_oneof![numbers, (0..3_usize).prop_map(Tree::Variable)].prop_recursive(5, 40, 3, |inner| {
        let calls = &["-", "-", "abs", "sign", "floor", "sqrt", "cbrt", "exp", "ln", "sin", "cos", "tanh"];
        let marks = &["+", "-", "*", "/", "+", "-", "*", "^", "min", "max", "atan2"];
        let comparisons = &["<", "<=", ">", ">=", "==", "!="];
        let next = || inner.clone();
        prop_oneof![
            2 => (select(&calls[..]), next()).prop_map(|(name, x)| Tree::Call(name, x.into())),
            5 => (select(&marks[..]), [next(), next()]).prop_map(|(mark, x)| Tree::Pair(mark, x.into())),
            1 => (select(&comparisons[..]), [next(), next(), next(), next()])
                .prop_map(|(mark, x)| Tree::Choice(mark, x.into())),
        ]
    })
}

#[test]
fn compiled_text_agrees_with_a_plain_evaluator() {
    let context = Context::new(Vec::new(), &[]).unwrap();
    let compared = std::cell::Cell::new(0);
    let cases = (tree(), vec(vec(-2.0..3.0, 11), VARIABLES.len()));
    let outcome = proptest::test_runner::TestRunner::new(seeded(3000)).run(&cases, |(tree, columns)| {
        let text = tree.text(0);
        let program = context.scalars(&VARIABLES, &[Span::whole(Source::new("random", &text))]).unwrap();
        for (index, got) in through_closures(&program, &columns).iter().enumerate() {
            let Some(want) = tree.value(&point(&columns, index)) else { continue };
            prop_assert!(
                (got[0] - want).abs() <= 1e-10 * (1.0 + want.abs()),
                "{text}: {got:?} is not {want}"
            );
            compared.set(compared.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(compared.get() > 10_000, "only {} points were in their formula's domain", compared.get());
}

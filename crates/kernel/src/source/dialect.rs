//! How each language spells numbers, operators and functions.

use fluxwright_graph::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Fortran,
    Rust,
    /// The scheme language, with everything expanded.
    Flux,
}

/// How tightly a piece of code holds together, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Choice,
    Logic,
    Comparison,
    Sum,
    Product,
    Atom,
}

#[derive(Clone)]
pub(super) struct Code {
    pub text: String,
    pub binding: Binding,
}

impl Code {
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Atom }
    }

    /// The text, in brackets unless it holds together at least as tightly as `needed`.
    fn within(&self, needed: Binding) -> String {
        if self.binding >= needed { self.text.clone() } else { format!("({})", self.text) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub language: Language,
    /// Rust that calls the graph's own `math` module, and so rounds as the closures do.
    pub exact: bool,
}

impl Dialect {
    pub fn number(self, value: f64) -> Code {
        use Language::*;
        let digits = format!("{:?}", value.abs());
        let size = match (self.language, value.is_finite(), value.is_nan()) {
            (C, true, _) => digits,
            (Flux, true, _) => digits.trim_end_matches(".0").into(),
            (Fortran, true, _) => format!("{digits}_dp"),
            (Rust, true, _) if self.exact => format!("{digits}_f64"),
            (Rust, true, _) => digits,
            (C, _, nan) => if nan { "NAN" } else { "INFINITY" }.into(),
            (Rust, _, nan) => if nan { "f64::NAN" } else { "f64::INFINITY" }.into(),
            (Flux, _, nan) => if nan { "sqrt(-1)" } else { "exp(1000)" }.into(),
            (Fortran, ..) => format!("transfer({}_8, 1.0_dp)", value.abs().to_bits()),
        };
        if value.is_sign_negative() { self.unary(Unary::Neg, &Code::atom(size)) } else { Code::atom(size) }
    }

    pub fn unary(self, op: Unary, x: &Code) -> Code {
        use Language::*;
        let name = Unary::FUNCTIONS.iter().find(|(_, known)| *known == op).map_or("", |(name, _)| name);
        let (text, tight) = (&x.text, x.within(Binding::Atom));
        let (text, binding) = match (op, self.language) {
            // As loose as a sum, because Fortran allows no sign straight after an operator.
            (Unary::Neg, _) => (format!("-{tight}"), Binding::Sum),
            (Unary::Not, C | Rust) => (format!("!{tight}"), Binding::Product),
            (Unary::Not, Fortran) => (format!(".not. {tight}"), Binding::Logic),
            (Unary::Not, Flux) => (format!("not {tight}"), Binding::Logic),
            (Unary::Sign | Unary::Cbrt | Unary::Exp | Unary::Ln, Rust) if self.exact => {
                (format!("math::{name}({text})"), Binding::Atom)
            }
            (Unary::Sign, Rust) => {
                (format!("if {tight} == 0.0 {{ 0.0 }} else {{ f64::signum({text}) }}"), Binding::Choice)
            }
            (Unary::Sign, C) => (format!("(double)(({tight} > 0.0) - ({tight} < 0.0))"), Binding::Product),
            (Unary::Sign, Fortran) => {
                (format!("merge(0.0_dp, sign(1.0_dp, {text}), {tight} == 0.0_dp)"), Binding::Atom)
            }
            (Unary::Cbrt, Fortran) => {
                (format!("sign(abs({text})**(1.0_dp / 3.0_dp), {text})"), Binding::Atom)
            }
            (Unary::Floor, Fortran) => (format!("anint({tight} - modulo({text}, 1.0_dp))"), Binding::Atom),
            (Unary::Abs, C) => (format!("fabs({text})"), Binding::Atom),
            (Unary::Ln, C | Fortran) => (format!("log({text})"), Binding::Atom),
            (_, Rust) => (format!("f64::{name}({text})"), Binding::Atom),
            _ => (format!("{name}({text})"), Binding::Atom),
        };
        Code { text, binding }
    }

    /// Brackets keep the graph's order of operations.
    pub fn binary(self, op: Binary, a: &Code, b: &Code) -> Code {
        use Binding::*;
        use Language::*;
        let infix = |mark: &str, binding, left, right| Code {
            text: format!("{} {mark} {}", a.within(left), b.within(right)),
            binding,
        };
        let call = |name: &str| Code::atom(format!("{name}({}, {})", a.text, b.text));
        let function = |c, rust, exact, plain| match self.language {
            C => call(c),
            Rust => call(if self.exact { exact } else { rust }),
            Fortran | Flux => call(plain),
        };
        let logic = |symbol, fortran, word| match self.language {
            C | Rust => infix(symbol, Logic, Comparison, Comparison),
            Fortran => infix(fortran, Logic, Comparison, Comparison),
            Flux => infix(word, Logic, Comparison, Comparison),
        };
        match (op, self.language) {
            (Binary::Add, _) => infix("+", Sum, Sum, Product),
            (Binary::Sub, _) => infix("-", Sum, Sum, Product),
            (Binary::Mul, _) => infix("*", Product, Product, Atom),
            (Binary::Div, _) => infix("/", Product, Product, Atom),
            (Binary::Min, _) => function("fmin", "f64::min", "math::min", "min"),
            (Binary::Max, _) => function("fmax", "f64::max", "math::max", "max"),
            (Binary::Pow, Fortran) => infix("**", Product, Atom, Atom),
            (Binary::Pow, Flux) => infix("^", Product, Atom, Atom),
            (Binary::Pow, _) => function("pow", "f64::powf", "math::pow", ""),
            (Binary::Atan2, _) => function("atan2", "f64::atan2", "f64::atan2", "atan2"),
            (Binary::Less, _) => infix("<", Comparison, Sum, Sum),
            (Binary::LessOrEqual, _) => infix("<=", Comparison, Sum, Sum),
            (Binary::Equal, _) => infix("==", Comparison, Sum, Sum),
            (Binary::And, _) => logic(if self.exact { "&" } else { "&&" }, ".and.", "and"),
            (Binary::Or, _) => logic(if self.exact { "|" } else { "||" }, ".or.", "or"),
        }
    }

    pub fn select(self, condition: &Code, yes: &Code, no: &Code) -> Code {
        let [c, a, b] = [condition, yes, no].map(|code| code.within(Binding::Logic));
        let text = match self.language {
            Language::C => format!("{c} ? {a} : {b}"),
            Language::Fortran => return Code::atom(format!("merge({a}, {b}, {c})")),
            Language::Rust => format!("if {c} {{ {} }} else {{ {} }}", yes.text, no.text),
            Language::Flux => format!("if {c} then {a} else {b}"),
        };
        Code { text, binding: Binding::Choice }
    }
}

//! Identifiers that stay close to the user's names and are legal and distinct in the target language.

use std::collections::{HashMap, HashSet};

use super::Language;

/// Short enough, with a suffix, for Fortran's 63 characters.
const LONGEST_STEM: usize = 54;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    sigma sigma tau upsilon phi chi psi omega";

/// Keywords, and the names that generated code itself uses.
fn reserved(language: Language) -> &'static str {
    match language {
        Language::C => {
            "auto break case char const continue default do double else enum extern float for goto if inline int \
             long register restrict return short signed sizeof static struct switch typedef union unsigned void \
             volatile while bool true false asm typeof nullptr constexpr alignas alignof class new delete this \
             template namespace private public operator friend virtual using try catch throw xor linux unix errno \
             fabs fmin fmax sqrt cbrt exp log sin cos tanh floor pow atan2 isnan isinf isfinite signbit \
             static_assert thread_local typeof_unqual explicit export mutable protected typename compl bitand bitor \
             main NAN INFINITY NULL HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT M_E M_LOG2E M_LOG10E M_LN2 M_LN10 \
             M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2 FP_NAN FP_INFINITE FP_ZERO FP_NORMAL \
             FP_SUBNORMAL FP_ILOGB0 FP_ILOGBNAN MATH_ERRNO MATH_ERREXCEPT math_errhandling"
        }
        Language::Fortran => {
            "dp kind abs min max sqrt exp log sin cos tanh sign merge modulo anint atan2 transfer"
        }
        Language::Rust => {
            "as async await break const continue crate dyn else enum extern false fn for gen if impl in let loop \
             match mod move mut pub ref return self Self static struct super trait true type unsafe use where while \
             abstract become box do final macro override priv try typeof unsized virtual yield None Some Ok Err"
        }
        Language::Flux => "L R SL SR parent",
    }
}

pub(super) struct Names {
    language: Language,
    taken: HashSet<String>,
    next_suffix: HashMap<String, usize>,
}

impl Names {
    pub fn new(language: Language) -> Self {
        let taken = reserved(language).split_whitespace().map(String::from).collect();
        Self { language, taken, next_suffix: HashMap::new() }
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let stem = if self.language == Language::Flux { wanted.into() } else { ascii(wanted) };
        let stem: String = stem.chars().take(LONGEST_STEM).collect();
        let mut name = stem.clone();
        // Fortran does not tell `H` from `h`.
        while !self.taken.insert(if self.language == Language::Fortran {
            name.to_lowercase()
        } else {
            name.clone()
        }) {
            let suffix = self.next_suffix.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }
}

fn ascii(name: &str) -> String {
    let greek =
        |c: char, alpha: char| GREEK.split_whitespace().nth((c as usize).checked_sub(alpha as usize)?);
    let mut text = String::new();
    for c in name.chars() {
        match (greek(c, 'α'), greek(c, 'Α')) {
            _ if c.is_ascii_alphanumeric() => text.push(c),
            (Some(letter), _) => text.push_str(letter),
            (_, Some(letter)) => text.push_str(&(letter[..1].to_uppercase() + &letter[1..])),
            _ if c == 'ϕ' => text.push_str("phi"),
            _ if c == 'ϵ' => text.push_str("epsilon"),
            _ if c == 'µ' => text.push_str("mu"),
            _ => text.push('_'),
        }
    }
    if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        text.insert(0, 'x');
    }
    text
}

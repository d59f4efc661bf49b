//! Errors for names and fields that do not exist, with a guess at what was meant.

use fluxwright_core::{closest, did_you_mean};

use super::names::recursion;
use super::{Evaluator, Scope, Value, builtins};
use crate::{Diagnostic, Span};

/// How papers spell the fields of a state.
const FIELDS: [(&str, &str); 14] = [
    ("rho", "rho"),
    ("ρ", "rho"),
    ("un", "un"),
    ("u", "un"),
    ("ut", "ut"),
    ("v", "ut"),
    ("p", "p"),
    ("a", "a"),
    ("c", "a"),
    ("H", "H"),
    ("mach", "mach"),
    ("M", "mach"),
    ("U", "U"),
    ("F", "F"),
];

fn field_for(symbol: &str) -> Option<&'static str> {
    FIELDS.iter().find(|(written, _)| *written == symbol).map(|(_, field)| *field)
}

/// The language's spelling of `p`, `Δp`, `p_L` or `pL`.
fn state_notation(text: &str) -> Option<String> {
    let on_side =
        |side| Some(format!("`{side}.{}`", field_for(text.strip_suffix(side)?.trim_end_matches('_'))?));
    let jump = || Some(format!("`jump({})`", field_for(text.strip_prefix('Δ')?.trim_start_matches('_'))?));
    let bare = field_for(text).map(|field| format!("`L.{field}` or `R.{field}`"));
    bare.or_else(jump).or_else(|| on_side('L')).or_else(|| on_side('R'))
}

/// Letters pasted from a paper can pass for plain ones.
fn lookalike(text: &str) -> Option<String> {
    let letter = text.chars().find(|c| !c.is_ascii() && !('Α'..='ω').contains(c))?;
    Some(format!("it holds the character `{letter}` (U+{:04X})", u32::from(letter)))
}

pub(super) fn no_field(whole: &Value, name: &Span) -> Diagnostic {
    let text = name.text();
    let advice = match field_for(text).filter(|field| whole.field(field).is_some()) {
        Some(field) => format!("did you mean `{field}`?"),
        None => lookalike(text).unwrap_or_else(|| did_you_mean(text, whole.field_names())),
    };
    name.error(format!("there is no field `{text}`")).help(advice)
}

impl Evaluator<'_> {
    pub(super) fn unknown(&self, name: &Span, is_called: bool, scope: &Scope) -> Diagnostic {
        let text = name.text();
        let modules = self.modules.visible(scope.module).flat_map(|module| module.definitions.keys());
        let members = self.members.keys().filter(|_| scope.layer.is_some());
        let named =
            modules.chain(members).chain(scope.locals.keys()).chain(self.given.keys()).map(|name| &**name);
        let fields = scope.side.iter().flat_map(|(state, _)| state.field_names());
        let known: Vec<&str> = named.chain(fields).chain(builtins::all().map(|(name, _)| name)).collect();

        if scope.owner.as_ref().is_some_and(|owner| owner.name.text() == text) {
            return recursion(name, text);
        } else if is_called && known.contains(&text) {
            return name.error(format!("`{text}` is not a function")).help("a product needs its `*`");
        } else if let Some(reason) = self.absent.get(text) {
            return name.error(format!("`{text}` is not available here")).help(reason);
        }
        let in_scheme = self.given.contains_key("given");
        let guess = match text {
            "log" => Some("`ln`".into()),
            "pow" => Some("`a^b`".into()),
            "fabs" | "fmin" | "fmax" => Some(format!("`{}`", &text[1..])),
            _ if scope.side.is_some() => field_for(text).map(|field| format!("`{field}`")),
            _ => state_notation(text).filter(|_| in_scheme && !is_called),
        };
        let guess = guess.or_else(|| closest(text, known).map(|name| format!("`{name}`")));
        let advice = if self.members.contains_key(text) {
            Some("a scheme's names are not seen by defaults of parameters, by its parent, or outside its braces".into())
        } else {
            lookalike(text).or(guess.map(|guess| format!("did you mean {guess}?")))
        };
        let error = name.error(format!("unknown {} `{text}`", if is_called { "function" } else { "name" }));
        advice.into_iter().fold(error, Diagnostic::help)
    }
}

//! A scheme as one function, for pasting into another solver.

use std::collections::HashSet;

use fluxwright_core::{Reach, Slot};
use fluxwright_graph::{Node, Program, Scheme};

use super::dialect::{Dialect, Language};
use super::names::Names;
use super::printer::{Assignment, Listing, print};

/// In bytes. Fortran allows 132.
const LINE: usize = 110;

/// The parameters become named constants.
pub fn export(scheme: &Scheme, language: Language) -> String {
    let dialect = Dialect { language, exact: false };
    let mut names = Names::new(language);
    if language == Language::Flux {
        return expanded(scheme, dialect, &mut names);
    }
    let is_wide = Scheme::reach_of(&scheme.program) > Reach::Face;
    let slots = &Scheme::SLOTS[..if is_wide { Slot::COUNT } else { 2 }];
    let states: Vec<String> =
        slots.iter().map(|slot| slot.replace('L', "left").replace('R', "right").replace('.', "_")).collect();
    for argument in states.iter().map(String::as_str).chain(["gamma", "flux"]) {
        names.claim(argument);
    }
    let function = names.claim(&format!("flux_{}", scheme.name));

    let leaves: HashSet<Node> =
        scheme.program.nodes().iter().copied().filter(|n| n.operands().count() == 0).collect();
    let mut assignments = Vec::new();
    let mut uniforms = vec![String::from("gamma")];
    for (index, parameter) in scheme.parameters.iter().enumerate() {
        let name = names.claim(&parameter.name);
        if leaves.contains(&Node::Uniform(index + 1)) {
            assignments.push(Assignment {
                name: name.clone(),
                value: dialect.number(parameter.value).text,
                is_condition: false,
            });
        }
        uniforms.push(name);
    }
    let inputs = unpack(&scheme.program, language, &states, &mut names, &mut assignments);
    let body = print(&scheme.program, dialect, &mut names, |leaf| match leaf {
        Node::Input(index) => inputs[index].clone(),
        Node::Uniform(index) => uniforms[index].clone(),
        _ => String::new(),
    });
    assignments.extend(body.assignments);

    let listing = Listing { assignments, outputs: body.outputs };
    let unused = unused(&scheme.program, &states);
    let (mark, code) = match language {
        Language::C => ("//", c(&function, &states, &unused, &listing)),
        Language::Fortran => ("!", fortran(&function, &states, &unused, &listing)),
        _ => ("//", rust(&function, &states, &listing)),
    };
    heading(scheme, is_wide, mark) + &code
}

/// The arguments that the flux does not read, of which compilers would warn.
fn unused<'a>(program: &Program, states: &'a [String]) -> Vec<&'a str> {
    let read: Vec<_> = program.inputs().map(Scheme::locate).collect();
    let idle = states.iter().enumerate().filter(|(slot, _)| read.iter().all(|(known, _)| known != slot));
    let reads_gamma =
        program.nodes().contains(&Node::Uniform(0)) || read.iter().any(|(_, variable)| *variable == 4);
    idle.map(|(_, state)| state.as_str()).chain((!reads_gamma).then_some("gamma")).collect()
}

/// Gives each input that is read a variable, and returns their names.
fn unpack(
    program: &Program,
    language: Language,
    states: &[String],
    names: &mut Names,
    assignments: &mut Vec<Assignment>,
) -> Vec<String> {
    let mut inputs = vec![String::new(); Slot::COUNT * Scheme::VARIABLES.len()];
    for input in program.inputs() {
        let (slot, variable) = Scheme::locate(input);
        let entry = |k: usize| match language {
            Language::Fortran => format!("{}({})", states[slot], k + 1),
            _ => format!("{}[{k}]", states[slot]),
        };
        let root = if language == Language::Rust { "f64::sqrt" } else { "sqrt" };
        let value = if variable < 4 {
            entry(variable)
        } else {
            format!("{root}(gamma * {} / {})", entry(3), entry(0))
        };
        inputs[input] = names.claim(&format!("{}_{}", Scheme::SLOTS[slot], Scheme::VARIABLES[variable]));
        assignments.push(Assignment { name: inputs[input].clone(), value, is_condition: false });
    }
    inputs
}

fn heading(scheme: &Scheme, is_wide: bool, mark: &str) -> String {
    let mut lines = vec![format!("{}: {}", scheme.name, scheme.title)];
    lines.extend((!scheme.cite.is_empty()).then(|| format!("Source: {}", scheme.cite)));
    lines.push(
        "Written by fluxwright. A state is (rho, un, ut, p) in the frame of the face, whose normal points from \
         left to right. The flux is that of mass, normal momentum, tangential momentum and energy."
            .into(),
    );
    if is_wide {
        lines.push("The other states are cell averages: those at the face, and their neighbours along it (up is +ut).".into());
    }
    lines.iter().map(|line| comment(line, mark)).collect()
}

/// Text that cannot end its comment, continue it on the next line, or reorder the code around it.
fn comment(text: &str, mark: &str) -> String {
    let is_layout =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let text = text.replace(is_layout, " ").replace("/*", "/ *").replace("*/", "* /");
    let line = |line: &str| {
        let stop = if line.ends_with('\\') || line.ends_with("??/") { " ." } else { "" };
        format!("{mark} {line}{stop}\n")
    };
    wrap(&text).into_iter().map(str::trim_end).map(line).collect()
}

/// Breaks between terms, or else at a space. A longer word, which only a comment can hold, is cut.
fn wrap(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while text.len() > LINE {
        let head = &text[..text.floor_char_boundary(LINE)];
        let term = head.rfind(" + ").max(head.rfind(" - ")).filter(|cut| *cut > LINE / 2);
        let (line, rest) =
            text.split_at(term.or(head.rfind(' ').filter(|cut| *cut > 0)).unwrap_or(head.len()));
        lines.push(line);
        text = rest.trim_start();
    }
    lines.push(text);
    lines
}

fn statement(text: &str) -> String {
    format!("    {}\n", wrap(text).join("\n        "))
}

fn c(function: &str, states: &[String], unused: &[&str], listing: &Listing) -> String {
    let arguments: String = states.iter().map(|state| format!("    const double {state}[4],\n")).collect();
    let mut text = format!(
        "#include <math.h>\n\nvoid {function}(\n{arguments}    double gamma,\n    double flux[4])\n{{\n"
    );
    text.extend(unused.iter().map(|argument| format!("    (void){argument};\n")));
    for Assignment { name, value, is_condition } in &listing.assignments {
        text +=
            &statement(&format!("const {} {name} = {value};", if *is_condition { "int" } else { "double" }));
    }
    for (index, value) in listing.outputs.iter().enumerate() {
        text += &statement(&format!("flux[{index}] = {value};"));
    }
    text + "}\n"
}

fn rust(function: &str, states: &[String], listing: &Listing) -> String {
    let arguments: String = states.iter().map(|state| format!("    {state}: [f64; 4],\n")).collect();
    let mut text = format!(
        "#[allow(non_snake_case, unused_variables, clippy::all)]\npub fn {function}(\n{arguments}    gamma: f64,\n) -> [f64; 4] {{\n"
    );
    for Assignment { name, value, .. } in &listing.assignments {
        text += &statement(&format!("let {name} = {value};"));
    }
    let outputs: String = listing
        .outputs
        .iter()
        .map(|value| format!("        {},\n", wrap(value).join("\n            ")))
        .collect();
    format!("{text}    [\n{outputs}    ]\n}}\n")
}

fn fortran(function: &str, states: &[String], unused: &[&str], listing: &Listing) -> String {
    let mut lines = vec![
        format!("pure subroutine {function}({}, gamma, flux)", states.join(", ")),
        "  implicit none".into(),
        "  integer, parameter :: dp = kind(1.0d0)".into(),
        format!("  real(dp), intent(in) :: {}(4), gamma", states.join("(4), ")),
        "  real(dp), intent(out) :: flux(4)".into(),
    ];
    for (kind, conditions) in [("real(dp)", false), ("logical", true)] {
        let of_kind = listing.assignments.iter().filter(|assignment| assignment.is_condition == conditions);
        let names: Vec<&str> = of_kind.map(|assignment| assignment.name.as_str()).collect();
        lines.extend(names.chunks(8).map(|names| format!("  {kind} :: {}", names.join(", "))));
    }
    lines.push(String::new());
    lines.extend(unused.iter().map(|argument| format!("  if (.false.) flux = {argument} ! not used")));
    lines.extend(
        listing.assignments.iter().map(|Assignment { name, value, .. }| format!("  {name} = {value}")),
    );
    lines.extend(
        listing.outputs.iter().enumerate().map(|(index, value)| format!("  flux({}) = {value}", index + 1)),
    );
    lines.push(format!("end subroutine {function}"));
    lines.iter().map(|line| wrap(line).join(" &\n      ") + "\n").collect()
}

fn expanded(scheme: &Scheme, dialect: Dialect, names: &mut Names) -> String {
    let wanted =
        std::iter::once("gamma").chain(scheme.parameters.iter().map(|parameter| parameter.name.as_str()));
    let uniforms: Vec<String> = wanted.map(|name| names.claim(name)).collect();
    let listing = print(&scheme.program, dialect, names, |leaf| match leaf {
        Node::Input(index) => format!(
            "{}.{}",
            Scheme::SLOTS[Scheme::locate(index).0],
            Scheme::VARIABLES[Scheme::locate(index).1]
        ),
        Node::Uniform(index) => uniforms[index].clone(),
        _ => String::new(),
    });
    let mut text = format!("scheme {} {{\n", scheme.name);
    for (name, parameter) in uniforms[1..].iter().zip(&scheme.parameters) {
        text += &format!("  param {name} = {}\n", dialect.number(parameter.value).text);
    }
    for Assignment { name, value, .. } in &listing.assignments {
        text += &format!("  let {name} = {value}\n");
    }
    let outputs: String = listing.outputs.iter().map(|value| statement(&format!("{value},"))).collect();
    format!("{text}  flux [\n{outputs}  ]\n}}\n")
}

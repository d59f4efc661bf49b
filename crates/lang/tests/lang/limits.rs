//! Input at each limit compiles, on a test thread's small stack, and input past it is refused.

use fluxwright_lang::limits::{BYTES, EXPANSION_DEPTH, EXPANSION_WORK, FILES, NESTING, NODES, WORD};

use crate::{after_base, compile_with, refusal, scheme};

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = refusal(text, &[]);
    assert!(message.contains(cause) && message.len() < 2000, "{message}");
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1) + "\n").collect()
}

#[test]
fn nesting() {
    let forms = [
        ("(", ")"),
        ("abs(", ")"),
        ("L.p^", ""),
        ("if L.p > 1 then ", " else 2"),
        ("if L.p > 1 then 1 else -", ""),
        ("{ x: ", " }.x"),
    ];
    for (open, close) in forms {
        let nested = |depth| after_base(&format!("let x = {}L.p{}", open.repeat(depth), close.repeat(depth)));
        scheme(&nested(NESTING - 1));
        assert_refused(&nested(NESTING), "nested too deeply");
        assert_refused(&nested(100 * NESTING), "nested too deeply");
    }
    assert_refused(
        &after_base(&format!("let x = {}1", "if e\u{301}1b then 1 else -".repeat(9000))),
        "too deeply",
    );
}

#[test]
fn long_runs_are_not_nesting() {
    for run in ["L.p^2 + ", "L.p^2 × ", "if L.p > 1 then 1 else ", "-"] {
        scheme(&after_base(&format!("let x = {}1", run.repeat(5000))));
    }
}

#[test]
fn an_error_deep_in_choices_is_found() {
    let choices = "if L.p > 1 then 1 else if L.p > 2 then (".repeat(45);
    assert_refused(&after_base(&format!("let x = {choices}1 + *")), "expected a value, found `*`");
}

#[test]
fn length_of_a_name() {
    scheme(&after_base(&format!("let {} = 1", "δ".repeat(WORD))));
    assert_refused(
        &after_base(&format!("let {} = 1", "δ".repeat(WORD + 1))),
        &format!("at most {WORD} characters"),
    );
}

#[test]
fn depth_of_definitions() {
    let chain = |count| {
        after_base(&(lines(count, |k, next| format!("let x{k} = x{next}")) + &format!("let x{count} = 1")))
    };
    scheme(&chain(EXPANSION_DEPTH - 1));
    assert_refused(&chain(EXPANSION_DEPTH), &format!("more than {EXPANSION_DEPTH} levels"));
    scheme(&after_base(&format!(
        "let x0 = L.p\n{}",
        lines(10 * EXPANSION_DEPTH, |k, next| format!("let x{next} = x{k} + 1"))
    )));
}

#[test]
fn depth_of_records() {
    let records = lines(NESTING, |k, next| format!("let r{next} = {{ inner: r{k} }}"));
    assert_refused(&after_base(&format!("let r0 = {{ x: 1 }}\n{records}")), "records are nested more than");
}

#[test]
fn expansion_that_doubles_at_each_level() {
    let doubling = |first: &str, second: &str| {
        let functions = lines(60, |k, next| format!("fn f{next}(x) = f{k}({first}) * f{k}({second})"));
        after_base(&format!("fn f0(x) = x\n{functions}let y = f60(L.p)"))
    };
    assert_refused(&doubling("x", "x"), &format!("more than {EXPANSION_WORK} steps"));
    assert_refused(&doubling("x + 1", "x * 3"), &format!("more than {NODES} operations"));
}

#[test]
fn size_of_the_text() {
    let padded = |size: usize| after_base(&"#".repeat(size - after_base("").len()));
    scheme(&padded(BYTES));
    assert_refused(&padded(BYTES + 1), &format!("at most {BYTES} bytes"));
}

#[test]
fn number_of_files_and_of_parents() {
    let chain = |count: usize| {
        let import = |k| if k < count { format!("import \"{}\"", k + 1) } else { String::new() };
        let files: Vec<_> = (2..=count).map(|k| (k.to_string(), import(k))).collect();
        let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
        compile_with(&(import(1) + &after_base("")), &files).map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(chain(FILES), Ok(()));
    assert!(chain(FILES + 1).unwrap_err().contains(&format!("at most {FILES} files")));

    let heirs = |count| {
        format!(
            "scheme s0 {{ flux L.F }}\n{}",
            lines(count, |k, next| format!("scheme s{next} extends s{k} {{}}"))
        )
    };
    scheme(&heirs(FILES - 1));
    assert_refused(&heirs(FILES), &format!("more than {FILES} schemes"));
}

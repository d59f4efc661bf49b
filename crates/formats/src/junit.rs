//! Test results as JUnit XML, which CI services display.

use crate::xml::{DECLARATION, escape};

/// A named list of tests.
#[derive(Clone, Debug, PartialEq)]
pub struct Suite {
    /// The suite's name.
    pub name: String,
    /// Its tests, in order.
    pub tests: Vec<Test>,
}

/// One test's outcome.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    /// JUnit's `classname`.
    pub group: String,
    /// The test's name.
    pub name: String,
    /// The failure's message, or a passing test's output.
    pub detail: String,
    /// Whether the test failed.
    pub failed: bool,
    /// How long it took.
    pub seconds: f64,
}

/// The whole XML document.
pub fn document(suites: &[Suite]) -> String {
    let all = totals(suites.iter().flat_map(|suite| &suite.tests));
    let mut xml = format!("{DECLARATION}\n<testsuites {all}>\n");
    for suite in suites {
        xml += &format!("  <testsuite name=\"{}\" {}>\n", escape(&suite.name), totals(&suite.tests));
        xml.extend(suite.tests.iter().map(test_case));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn totals<'a>(tests: impl IntoIterator<Item = &'a Test>) -> String {
    let (count, failures, seconds) =
        tests.into_iter().fold((0, 0, 0.0), |(count, failures, seconds), test| {
            (count + 1, failures + usize::from(test.failed), seconds + test.seconds)
        });
    format!(r#"tests="{count}" failures="{failures}" errors="0" time="{seconds:.3}""#)
}

fn test_case(test: &Test) -> String {
    let [group, name, detail] = [&test.group, &test.name, &test.detail].map(|text| escape(text));
    let body = if test.failed {
        format!(r#"<failure message="{detail}">{detail}</failure>"#)
    } else if detail.is_empty() {
        String::new()
    } else {
        format!("<system-out>{detail}</system-out>")
    };
    let seconds = test.seconds;
    format!("    <testcase classname=\"{group}\" name=\"{name}\" time=\"{seconds:.3}\">{body}</testcase>\n")
}

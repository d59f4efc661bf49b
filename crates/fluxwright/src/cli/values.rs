//! Parsers for the values of options. A number may be a formula, such as `1/3`.

use fluxwright_core::Gas;

pub(crate) fn number(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(value) => Err(format!("{value} is not a finite number")),
        Err(_) => fluxwright_lang::constant("the value", text).map_err(|error| error.to_string()),
    }
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    number(text).and_then(|value| if value > 0.0 { Ok(value) } else { Err("it must be above 0".into()) })
}

pub(crate) fn gas(text: &str) -> Result<Gas, String> {
    Gas::new(number(text)?).map_err(|error| error.to_string())
}

pub(crate) fn cells(text: &str) -> Result<[usize; 2], String> {
    let count = |text: &str| text.trim().parse().ok().filter(|count| *count > 0);
    let counts = text.split_once(['x', 'X', '×']).and_then(|(ni, nj)| Some([count(ni)?, count(nj)?]));
    counts.ok_or_else(|| "expected two whole numbers of cells above 0, such as 480x120".into())
}

pub(crate) fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    values.try_into().map_err(|values: Vec<f64>| {
        format!("expected {N} numbers with commas between them, but there are {}", values.len())
    })
}

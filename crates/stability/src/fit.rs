//! Rates from histories.

/// The least-squares slope of ln(amplitude) against time. Fewer than two positive samples give zero.
pub(crate) fn exponential_rate(history: &[[f64; 2]]) -> f64 {
    let points: Vec<[f64; 2]> =
        history.iter().filter(|[_, size]| *size > 0.0).map(|[time, size]| [*time, size.ln()]).collect();
    if points.len() < 2 {
        return 0.0;
    }
    let middle = points.iter().map(|[time, _]| time).sum::<f64>() / points.len() as f64;
    let spread: f64 = points.iter().map(|[time, _]| (time - middle).powi(2)).sum();
    points.iter().map(|[time, log]| (time - middle) * log).sum::<f64>() / spread
}

/// The largest magnitude.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| value.abs().max(most))
}

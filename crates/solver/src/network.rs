//! What the solver needs from a group of processes.

/// Every process makes the same calls in the same order, from the thread that owns the solver.
pub trait Network {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// Swaps halos with the ranks below and above, and runs `meanwhile` while they travel.
    fn exchange(
        &self,
        ranks: [Option<usize>; 2],
        send: [&[f64]; 2],
        receive: [&mut [f64]; 2],
        meanwhile: &mut dyn FnMut(),
    );

    /// Joins the `own` of every rank, in order. Rank r gives `counts[r]` values, which go to `starts[r]`.
    fn all_gather(&self, own: &[f64], counts: &[i32], starts: &[i32], all: &mut [f64]);

    /// The message of the lowest rank that has one.
    fn first_message(&self, own: Option<String>) -> Option<String>;
}

//! Functions over batches of points: initial states, boundary values, grid mappings.

/// A function from columns of inputs, and the time, to columns of outputs.
pub trait Formula: Send + Sync {
    fn sampler(&self) -> Box<dyn Sampler>;

    /// Whether the outputs can change with time.
    fn is_unsteady(&self) -> bool;
}

/// A [`Formula`] with one thread's scratch space.
pub trait Sampler: Send {
    /// Every column has the same length.
    fn sample(&mut self, inputs: &[&[f64]], time: f64, outputs: &mut [&mut [f64]]);
}

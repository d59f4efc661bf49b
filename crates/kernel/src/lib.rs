//! Vectorised closures and source text from fluxwright's expression graph.

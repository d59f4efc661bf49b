//! Plots and the HTML report of fluxwright.

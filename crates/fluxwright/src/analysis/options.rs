//! Options that several analyses share.

use fluxwright_core::Gas;
use fluxwright_solver::Order;
use fluxwright_stability::Base;

use crate::cli::values;
use crate::run::choose_order;
use crate::{Error, Limiter};

#[derive(clap::Args, Clone)]
pub(super) struct GasOption {
    /// The ratio of specific heats
    #[arg(long = "gamma", value_name = "GAMMA", default_value = "1.4", value_parser = values::gas)]
    #[arg(allow_hyphen_values = true)]
    pub gas: Gas,
}

#[derive(clap::Args, Clone)]
pub(super) struct RowOptions {
    /// The Courant number of the step
    #[arg(long, default_value = "0.25", value_parser = values::number, allow_hyphen_values = true)]
    pub nu: f64,
    /// The base state; U runs along the rows
    #[arg(long, value_name = "RHO,U,P", default_value = "1,1,1", value_parser = values::numbers::<3>)]
    #[arg(allow_hyphen_values = true)]
    base: [f64; 3],
    #[command(flatten)]
    gas: GasOption,
}

impl RowOptions {
    pub fn base(&self) -> Base {
        let [rho, u, p] = self.base;
        Base { gas: self.gas.gas, rho, u, p }
    }

    pub fn describe(&self) -> String {
        let Base { gas, rho, u, p } = self.base();
        format!("ρ₀ = {rho}, u₀ = {u}, p₀ = {p}, γ = {}, ν = {}", gas.gamma(), self.nu)
    }
}

#[derive(clap::Args, Clone)]
pub(super) struct OrderOptions {
    /// The order of the discretisation
    #[arg(long, value_name = "1|2", default_value = "1", value_parser = clap::value_parser!(u8).range(1..=2))]
    order: u8,
    /// The slope limiter of the second order [default: van-leer]
    #[arg(long)]
    limiter: Option<Limiter>,
}

impl OrderOptions {
    pub fn order(&self) -> Result<Order, Error> {
        choose_order(self.order, self.limiter, Default::default())
    }

    pub fn describe(&self) -> String {
        format!("order {}", self.order)
    }
}

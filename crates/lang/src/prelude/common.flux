let pi = 3.141592653589793
let π = pi
let γ = gamma

fn clamp(x, low, high) = min(max(x, low), high)
fn mod(x, period) = x - period * floor(x / period)
fn tan(x) = sin(x) / cos(x)

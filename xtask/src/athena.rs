//! Times an Athena++ binary that is built for its `dmr` problem.

use std::path::Path;
use std::process::Command;

use crate::Result;

/// Cell-steps a second on the 480×120 double Mach reflection, by Athena++'s own timer, with no output.
pub fn rate(binary: &Path, order: u8, steps: u64) -> Result<f64> {
    let input = format!(
        "<job>\nproblem_id = dmr\n\
         <time>\ncfl_number = 0.4\nnlim = {steps}\ntlim = 0.2\nintegrator = rk{order}\nxorder = {order}\nncycle_out = 0\n\
         <mesh>\nnx1 = 480\nx1min = 0\nx1max = 4\nix1_bc = user\nox1_bc = outflow\n\
         nx2 = 120\nx2min = 0\nx2max = 1\nix2_bc = user\nox2_bc = user\nnx3 = 1\nx3min = -0.5\nx3max = 0.5\n\
         <hydro>\ngamma = 1.4\n"
    );
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("input"), input)?;
    let output = binary
        .canonicalize()
        .and_then(|binary| Command::new(binary).args(["-i", "input"]).current_dir(&folder).output());
    let output = output.map_err(|error| format!("{}: {error}", binary.display()))?;
    let text = String::from_utf8_lossy(&output.stdout);
    let rate =
        text.lines().find_map(|line| line.strip_prefix("zone-cycles/cpu_second =")?.trim().parse().ok());
    Ok(rate.ok_or_else(|| format!("{} printed no speed:\n{text}", binary.display()))?)
}

//! Refuses a grid that would not fit, before any of it is made.

use std::fs::read_to_string;

/// For the program itself and its pictures.
const OVERHEAD: f64 = 64e6;

/// The error says how much is needed and how much there is.
pub(super) fn check(bytes: f64) -> Result<(), String> {
    let needed = bytes + OVERHEAD;
    let gigabytes = |bytes: f64| format!("{:.1} GB", bytes / 1e9);
    if let Some(available) = available().filter(|available| needed > *available) {
        return Err(format!(
            "about {} of memory, but {} is available",
            gigabytes(needed),
            gigabytes(available)
        ));
    }
    // Reserving touches no page, and meets any cap on the address space.
    let mut trial = Vec::<u8>::new();
    let reserved = trial.try_reserve_exact(needed as usize);
    std::hint::black_box(&trial);
    reserved.map_err(|_| {
        format!("about {} of memory, which is more than this process may have", gigabytes(needed))
    })
}

/// What Linux says is left, within the process's control group.
fn available() -> Option<f64> {
    let machine = read_to_string("/proc/meminfo").ok()?;
    let kilobytes =
        machine.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?.trim().strip_suffix(" kB")?;
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let caps = std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup/{}/memory.max", group.display()));
    let caps = caps.filter_map(|cap| read_to_string(cap).ok()?.trim().parse::<f64>().ok());
    Some(caps.fold(kilobytes.parse::<f64>().ok()? * 1024.0, f64::min))
}

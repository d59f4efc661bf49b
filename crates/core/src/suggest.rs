//! Suggestions for misspelt names.

/// The candidate that `name` most likely misspells.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = name.to_lowercase();
    let length = wanted.chars().count();
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= 3)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= length.div_ceil(3).min(3) && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Advice for an unknown name: the likely one, or else all of them.
pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let candidates: Vec<&str> = candidates.into_iter().collect();
    match closest(name, candidates.iter().copied()) {
        Some(candidate) => format!("did you mean `{candidate}`?"),
        None if candidates.is_empty() => "there are none".into(),
        None => format!("the choices are {}", candidates.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_names_are_suggested_and_far_ones_are_not() {
        assert_eq!(closest("contcat", ["shear", "contact"]), Some("contact"));
        assert_eq!(closest("h", ["a", "H", "p"]), Some("H"));
        assert_eq!(closest("x", ["a", "p"]), None);
        assert_eq!(did_you_mean("vortex", ["shear", "contact"]), "the choices are shear, contact");
    }
}

//! Means and intervals over instances.

/// Resamples for a confidence interval; enough to steady its second digit.
const RESAMPLES: usize = 2000;

/// The share of resamples left out at each end, for a 95% interval.
const TAIL_SHARE: f64 = 0.025;

/// The geometric mean of `value + shift`, less `shift`. The shift keeps tiny values from dominating.
/// It is NaN if there are no values.
pub fn shifted_mean(values: impl IntoIterator<Item = f64>, shift: f64) -> f64 {
    let (sum, count, largest) = values.into_iter().fold((0.0, 0.0, 0.0), |(sum, count, largest), value| {
        (sum + (value + shift).ln(), count + 1.0, value.max(largest))
    });
    // Rounding must not take a mean of zeros away from zero, where a ratio to it would look finite.
    ((sum / count).exp() - shift).clamp(0.0, largest)
}

/// The shifted mean of the pairs' second values over that of their first.
pub fn ratio_of_means(pairs: &[(f64, f64)], shift: f64) -> f64 {
    let (base, other) =
        (shifted_mean(pairs.iter().map(|p| p.0), shift), shifted_mean(pairs.iter().map(|p| p.1), shift));
    if base == other { 1.0 } else { other / base }
}

/// A 95% bootstrap interval for [`ratio_of_means`]: how it would vary over other instances of the kind.
pub fn confidence_interval(pairs: &[(f64, f64)], shift: f64) -> Option<(f64, f64)> {
    if pairs.len() < 2 {
        return None;
    }
    let mut random = fastrand::Rng::with_seed(0);
    let resample = |_| {
        ratio_of_means(&pairs.iter().map(|_| pairs[random.usize(..pairs.len())]).collect::<Vec<_>>(), shift)
    };
    let mut ratios: Vec<f64> = (0..RESAMPLES).map(resample).collect();
    ratios.sort_by(f64::total_cmp);
    let tail = (TAIL_SHARE * RESAMPLES as f64) as usize;
    Some((ratios[tail], ratios[RESAMPLES - 1 - tail]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shifted_mean_is_as_defined() {
        assert!((shifted_mean([0.0, 30.0], 10.0) - 10.0).abs() < 1e-12);
        assert_eq!(shifted_mean([0.0, 0.0], 10.0), 0.0);
        assert!((ratio_of_means(&[(1.0, 2.0), (4.0, 32.0)], 0.0) - 4.0).abs() < 1e-12);
    }

    #[test]
    fn the_interval_tells_a_steady_change_from_noise() {
        let pairs = |factors: [f64; 2]| {
            (1..=40).map(|i| (f64::from(i), f64::from(i) * factors[i as usize % 2])).collect::<Vec<_>>()
        };
        let (low, high) = confidence_interval(&pairs([1.1, 1.2]), 0.0).unwrap();
        assert!(1.1 < low && high < 1.2);
        let (low, high) = confidence_interval(&pairs([0.5, 2.2]), 0.0).unwrap();
        assert!(low < 1.0 && 1.1 < high);
    }
}

// Every threshold by which analyze judges, each with its reason. "The study" is
// tests/studies/analysis.py.
#ifndef FGNFAST_DETAIL_ANALYSIS_THRESHOLDS_HPP
#define FGNFAST_DETAIL_ANALYSIS_THRESHOLDS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

namespace threshold {

// Cleaning. Each search is set so that about one clean series in a few hundred shows a false find.

inline constexpr double outlier_chance = 0.001;
/// A fill value is so many times as large as any other that its square leaves theirs 12 of their 52
/// bits. The least that formats use is 2^31, which also keeps 1 among rounding errors from being
/// one.
inline constexpr double fill_ratio = 0x1p20;
inline constexpr double least_fill = 0x1p30;
inline constexpr double line_chance = 0.005;
inline constexpr double peak_chance = 0.001;
/// A line over the median of its neighbours: one ordinate in a thousand of a broad peak gets there.
inline constexpr double line_over_neighbours = 16;
/// A cycle that turns fewer times is a trend, unless it turns about twice and has this many times
/// the power of any slow wave that it leaves. The study's paths and curves then show none.
inline constexpr std::size_t fewest_turns = 4;
inline constexpr double fewest_clear_turns = 1.8;
inline constexpr double slow_line = 30;
/// More level shifts than this are the process's own way of moving, and stay in.
inline constexpr std::size_t most_shifts = 10;
/// Neighbours are equal this often if a third of all values are one number, as dry days are.
inline constexpr double many_ties = 0.1;
/// Rounding makes moves of one unit, and of two where a value flickers beside a move.
inline constexpr double usual_moves = 2.5;
/// A smooth curve takes its leakage with it. From a random series it takes only the slowest waves.
inline constexpr double curve_leakage = 3;
/// Below this correlation of neighbours, plain least squares loses little.
inline constexpr double persistent = 0.8;
/// Jarque and Bera's statistic at a chance of about 0.001, which it nears slowly.
inline double not_normal(double count) { return 18 + 60 / std::sqrt(count); }
/// A series whose neighbours stay correlated over this share of its length is cleaned as a path.
inline constexpr double path_memory = 1.0 / 30;
/// Two shifts that lie nearer than this share of the length are a burst.
inline constexpr double burst_length = 0.02;
/// Leakage from the ends is about 1 / n of the whitened power. Slow waves that are this much weaker
/// than the rest are on their way there, and need a taper.
inline constexpr double needs_taper = 0.04;

// Rival spectra are charged deviance for their first parameter, and for each further one. The
// study set these together: they are the least at which clean fGn and fBm of 4,096 points get an
// interval within 1.6 times Whittle's, and seldom a finding.

struct Charges {
  double first;
  double further;
  /// For a base other than fGn's, where it has no part.
  double base;
  bool is_to_believe = false;
};

/// To widen the interval. Above 3.84 a part counts only if it fits better. A short series cannot
/// rule out a part that matters, so each halving takes 1 off. One that needed cleaning or has gaps
/// is likelier to hold more, and one that is not normal most of all: what bends its values seldom
/// leaves a spectrum of ours. The study's kinds from the field set those two.
inline Charges charge_to_doubt(double ordinates, bool was_clean, bool is_normal) {
  const double most = was_clean ? 4.2 : is_normal ? 3.0 : 1.5;
  const double first = std::clamp(std::log2(ordinates / 110), 1.0, most);
  return {first, std::max(2.5, 1.4 * first), first};
}
/// So is one that clearly has a first part.
inline constexpr double further_doubt = 4;
/// To give the estimate and be reported. A base gives no finding, so it costs only what it does to
/// doubt in a normal series without gaps.
inline Charges charge_to_believe(double ordinates, bool was_clean) {
  return {7.5, 5, charge_to_doubt(ordinates, was_clean, true).base, true};
}
/// For a spectrum on the other side of 1 than a kind that was given: enough to leave it out of
/// the interval in a tie, and too little to buy a part that would only excuse the kind.
inline constexpr double charge_against_kind = 5;
/// A second part is tried if the first comes this near to paying for itself.
inline constexpr double nearly_paid = 1.5;
/// What an exponent of exactly 0.5 or 1.5 gains beyond a crossover. It gains more against one below
/// 0.5, which few processes have there.
inline constexpr double short_memory = 1.5;
inline constexpr double short_memory_over_less = 3.5;

// What counts as a parameter.

/// A part whose place and size are both free finds more by chance than two parameters do.
inline constexpr double free_place = 0.5;
/// Added white noise is common, and hardest to see where it hides strong memory. Elsewhere it only
/// wins a tie with an MA part. Small whole numbers have it by their nature.
inline double white_noise(double hurst) {
  return std::clamp(0.95 - 2.5 * (hurst - 0.78), 0.65, 0.95);
}
inline constexpr double white_noise_in_counts = 0.25;
/// Counts are small while counting noise would be a tenth of their variance.
inline constexpr double count_dispersion = 10;
/// A base other than fGn and fBm; and one that also has parts, or is rough noise, whose shape there
/// is all but that of fGn with another H.
inline constexpr double other_base = 0.75;
inline constexpr double rare_base = 1.3;
inline constexpr double rough_noise = 0.45;
/// Beyond this H, fGn is no likelier than the other forms of 1/f noise. With parts it stands for
/// all.
inline constexpr double nearly_pink = 0.93;
inline constexpr double pink_with_parts = 0.55;
/// Below this H, the aliases of fGn or fBm are a white part in all but name, and the interval
/// allows for that. The estimate stays with them down to `only_aliases`.
inline constexpr double mostly_aliases = 0.06;
inline constexpr double only_aliases = 0.02;

// The lowest frequencies.

/// The Fourier frequencies that a range needs: with ten, its exponent is known to about 0.25.
inline constexpr double range_frequencies = 10;
/// A change of the exponent by 1 costs this much more if it lies there, and less as the square of
/// its period. So the few lowest frequencies give a rival only if they clearly ask for one.
inline constexpr double slow_change = 2;
/// The same for an added law, which has no knee to be seen by.
inline constexpr double slow_law = 8;
/// Level shifts that are too small to be found add wander to at most this many frequencies. It
/// costs what `wander_change` would there, so that a walk that shows more clearly is read as one.
/// Where some shifts were found, more are likely.
inline double wander_frequencies(bool has_shifts) { return has_shifts ? 80 : 24; }
inline constexpr double wander_change = 0.6;
/// The m frequencies beyond a crossover give the exponent to 0.5 / sqrt(m) by themselves. A part
/// that assumes its size may bring that down to this over sqrt(m), and no further.
inline constexpr double least_error = 0.2;
/// Where the fine scales are in doubt, the interval also holds the plain slope of the lowest
/// frequencies: this share of them, if they are `fewest_frequencies`, with this share of that
/// slope's own interval. With more of either, the study's filtered kinds get too wide.
inline constexpr double long_band = 1.0 / 8;
inline constexpr double long_band_reach = 0.6;
/// A finer range is measured from this many times its knee's frequency, where AR(1) is within 6% of
/// its law, or a filter of the second order.
inline double clear_of_knee(bool is_filter) { return is_filter ? 2 : 4; }
/// A peak's frequency over its half width. A wider peak only imitates a knee.
inline constexpr double least_sharpness = 2.7;

// Misfit, in standard deviations.

/// A chance of 0.001, for the greater of two tests.
inline constexpr double misfit = 3.2;
/// Once a misfit is known, a chance of 0.03 is enough to suspect that it goes on.
inline constexpr double misfit_goes_on = 2.1;
/// The band is not halved below this many frequencies, which give the exponent to about 0.08.
inline constexpr std::size_t fewest_frequencies = 40;
/// A rounded walk with m onward moves has an exponent of 1.25 above about the m-th frequency.
inline constexpr std::size_t frequencies_per_move = 2;
/// Periods that are asked for must hold this many.
inline constexpr double fewest_asked = 6;

// What is large enough to be reported.

/// A range spans this ratio of periods, and its exponent differs so much from the next.
inline constexpr double range_span = 3;
inline constexpr double range_contrast = 0.25;
/// The fall of power within an octave that only a filter makes: an exponent of 3 gives 32.
inline constexpr double cliff = 100;
/// Power this far below the rest, 60 dB, is what a filter lets through, or leaks.
inline constexpr double stop_band = 1e6;
/// The skirts of a filter reach over a factor of 2 or more at each end of its band.
inline constexpr double band_span = 8;
/// The fit goes this far into that octave. In the study, more makes the fit misfit.
inline constexpr double past_cliff = 1.3;
/// A filter of the first order lowers the exponent at long periods by 1.
inline constexpr double high_pass = 0.75;
/// The height of a peak over what lies under it.
inline constexpr double peak_height = 2;
/// Lines this near to a cycle of so many turns, as a share of its period, are its sidebands: they
/// say that it changes over ten turns or more.
inline double sidebands(double turns) { return std::min(0.2, 0.1 + 1 / turns); }
/// Of a cycle or a rise, in standard deviations: it holds under 0.5% of the variance.
inline constexpr double least_amplitude = 0.1;
inline constexpr double least_rise = 0.25;
inline constexpr double rise_errors = 3.3;
/// A smaller AR or MA coefficient moves the H of a plain fit by under 0.03.
inline constexpr double least_tap = 0.05;
/// Less skewness or excess kurtosis cannot be seen in a histogram.
inline constexpr double least_skewness = 0.3;
inline constexpr double least_kurtosis = 0.7;
/// The factor on the variance of H is reported from 10% on the interval. It is used from this over
/// the root of the count above 1, which is three of its standard errors.
inline constexpr double least_volatility = 1.2;
inline constexpr double volatility_errors = 6;
/// With fewer values, the study's intervals are too wide to tell long memory from none.
inline constexpr double too_short = 400;
/// The log likelihood by which steps in proportion to the level are better, at odds of 20 to 1; and
/// clearly better, or worse.
inline constexpr double likely_prices = 3;
inline constexpr double clear_prices = 10;

}

}
}
}

#endif

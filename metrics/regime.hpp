#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "spherebench/metrics/history.hpp"

namespace spherebench::metrics {

enum class Regime {
    steady_vertical,
    steady_oblique,
    oscillating_oblique,
    zigzag,
    chaotic,
    quasi_periodic,
    noise,
    transient,
    /// Steady or periodic, but in a plane that keeps turning.
    helical,
    /// Of a fixed sphere.
    axisymmetric,
    steady_lift,
    shedding,
    /// A fall from rest that is judged as it is, and need not settle: without bounds, and in a tank.
    from_rest,
    confined,
};

/// "steady-vertical", and so on.
std::string_view name_of(Regime regime);
std::optional<Regime> regime_named(std::string_view name);

inline bool is_steady(Regime regime) {
    return regime == Regime::steady_vertical || regime == Regime::steady_oblique ||
           regime == Regime::axisymmetric || regime == Regime::steady_lift;
}
inline bool is_periodic(Regime regime) {
    return regime == Regime::oscillating_oblique || regime == Regime::zigzag || regime == Regime::shedding;
}

/// Why a record is still in a transient.
enum class Trend {
    none,
    too_short,
    too_sparse,
    drift,
    sideways_growth,
    growing_oscillation,
    decaying_oscillation,
    few_periods,
    /// Neither steady nor periodic, and too short to be called chaos.
    irregular,
    /// A small scatter that does not die away, in rows too far apart to follow a grid's ripple.
    aliased_ripple,
    /// A fall in a tank that has not yet shown its greatest speed.
    before_peak,
    /// A record that lacks the start of a fall, which is what is judged.
    after_start,
    /// A swing about a steady state that is too wide for a ripple, and does not die away.
    lasting_swing,
};

struct SteadyValues {
    double u_pV = 0;
    double u_pH = 0;
    double omega_pH = 0;
};

/// The steady state towards which a transient seems to head.
struct Outlook {
    Regime regime = Regime::transient;
    /// The part of the record that is nearest to it.
    Window window;
    /// The estimates of the final values, and how far each may be off.
    SteadyValues end, uncertainty;
    /// Whether nothing grows or oscillates that could lead to another regime. If false, only the estimate of
    /// the speed is valid.
    bool is_calm = false;
    /// The factor by which the uncertainties are too large to name the regime.
    double excess = 0;
    /// The largest remaining change of a component whose trend exceeds the ripple, as a fraction of the
    /// speed.
    double left = 0;
    /// The growth rate of that trend, which is negative; zero if the record does not show it.
    double rate = 0;

    bool is_firm() const { return is_calm && excess < 1; }
};

struct Assessment {
    Regime regime = Regime::transient;
    /// The settled part of the record; in a transient, the part that was looked at.
    Window window;
    /// Of a periodic regime, or of an oscillation that has not settled; else zero.
    double frequency = 0;

    Trend trend = Trend::none;
    /// Of the trend, per unit time; negative for decay.
    double rate = 0;
    /// An estimate of how much longer the record must be.
    double more_time = 0;
    /// The regimes that a transient plainly cannot end in.
    std::vector<Regime> ruled_out;
    /// `more_time` will do for the next leg of a run, but may be off by more than a factor of two.
    bool is_guess = false;
    /// The amplitude of a lasting swing, over the speed.
    double swing = 0;
    /// Of a transient, if its speed has a limit.
    std::optional<Outlook> outlook;
};

/// The thresholds that docs/definitions.md states.
namespace threshold {
inline constexpr double settled = 1e-3;       ///< The remaining change, over |u_pV|.
inline constexpr double uncertain = 0.02;     ///< The largest uncertainty of a steady state, over |u_pV|.
inline constexpr double round_off = 1e-5;     ///< Single precision adds up to this share of the speed.
inline constexpr double vertical = 0.01;      ///< The largest u_pH of a vertical path.
inline constexpr double oscillating = 0.003;  ///< The least amplitude of an oscillation.
inline constexpr double steady_time = 20;     ///< Longer than a period of case C.
inline constexpr int periods = 4;             ///< Fewer cannot show an amplitude's trend.
inline constexpr double chaos_time = 500;     ///< The limits on chaos fit stretches this long.
}  // namespace threshold

/// Tells the regime from a finite history alone.
Assessment assess(const History& history, double settled = threshold::settled);

/// The same for realizations of one run, whose irregular stretches add up to a record of chaos.
std::vector<Assessment> assess(const std::vector<History>& realizations, double settled = threshold::settled);

}  // namespace spherebench::metrics

#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/signal.hpp"

namespace spherebench::metrics {

/// A statistic and the half-width of its 95% interval, from ten batch means: Schmeiser (1982), Oper. Res. 30.
struct Estimate {
    double value = 0;
    double uncertainty = 0;
};

/// The fluctuations of one of the paper's four quantities.
struct Fluctuation {
    Estimate rms;
    Signal autocorrelation;
};

/// The order of Statistics::fluctuations. u_pr and omega_px are signed horizontal components, x and y pooled.
inline constexpr std::array<std::string_view, 4> fluctuation_names{"u_pV", "u_pr", "omega_pV", "omega_px"};

struct Statistics {
    Estimate u_pV_mean;
    /// Two if a record lacks the spin, else four.
    std::vector<Fluctuation> fluctuations;
    /// "pdf", standardised, and "autocorrelation".
    std::vector<Curve> curves;
};

/// The statistics of Uhlmann & Dusek (2014), section 2.4.5, pooled over the records and weighted by time.
Statistics measure_statistics(const std::vector<History>& records);

}  // namespace spherebench::metrics

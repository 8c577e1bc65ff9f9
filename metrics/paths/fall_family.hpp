#pragma once

#include <vector>

#include "spherebench/metrics/signal.hpp"

/// The right falls from rest in one domain, which have two parameters: G and the density ratio.
namespace spherebench::metrics {

/// The sphere's speed, without its sign, from the release at t = 0.
struct KnownFall : Signal {
    double galileo = 0;
    double density_ratio = 0;
};

/// The sphere's mass plus its added mass, in units of the displaced fluid's mass.
inline double inertia_of(double density_ratio) {
    return density_ratio + 0.5;
}

/// Interpolates between falls at the same distance from the start, and in logarithms. There both the time and
/// the speed are smooth in the parameters, even near a floor.
class FallFamily {
public:
    /// `falls` is a table over ascending G and ascending density ratio, in which the ratio varies fastest.
    /// Each fall needs two rows in motion, and keeps its last speed after its end.
    explicit FallFamily(const std::vector<KnownFall>& falls);

    /// Beyond the known falls, the nearest trend goes on.
    std::vector<double> speeds(double galileo, double density_ratio, const std::vector<double>& times) const;

    /// How far the parameters lie outside the known ones, as a factor; 1 if they lie among them.
    double excess(double galileo, double density_ratio) const;

private:
    std::vector<double> log_galileos_, log_inertias_;
    /// For each fall, the logarithms of its time and speed at the same distances.
    std::vector<Signal> falls_;
};

/// The cubic through the nearest four points, in ascending x. Beyond the ends, the line through the last two.
double interpolate_smoothly(const Signal& signal, double at);

}  // namespace spherebench::metrics

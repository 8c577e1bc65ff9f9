#pragma once

#include <optional>

#include "spherebench/metrics/regime.hpp"

namespace spherebench::metrics {

/// If the record ends in a regular oscillation of the horizontal velocity: its periodic regime, with its
/// frequency and whole settled periods, or else the trend of its amplitude.
std::optional<Assessment> assess_periodicity(const History& history, double settled);

}  // namespace spherebench::metrics

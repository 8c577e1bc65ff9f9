#pragma once

#include <array>

#include "spherebench/metrics/flows/outline.hpp"
#include "spherebench/reports/plots/figure.hpp"

/// What the pictures of a flow share.
namespace spherebench::reports {

using Outlines = std::vector<metrics::Outline>;

/// The symbols of a kind of case. An array has those of the two views.
struct WakeSymbols {
    bool is_held;
    const char *along, *velocity, *lambda_2;
    std::array<const char*, 2> across, sight;
};

WakeSymbols wake_symbols(const RunResult& run);

/// A number to three digits, with a true minus sign.
std::string with_minus(double value);

/// Adds the outlines as one line with gaps, with `along` as its x.
void add_outlines(Figure& panel, const Outlines& outlines, Line line);

metrics::Outline sphere_outline();

bool is_steady_run(const RunResult& run);

/// A sentence for the caption, unless the flow is steady.
std::string instant_of(const RunResult& run);

}  // namespace spherebench::reports

#pragma once

#include "spherebench/harness/judge/kind.hpp"

/// What is done to a history, as it was written, before it is judged. Each step adds a sentence to the
/// evidence that says what it did, and begins it with `label`.
namespace spherebench::harness {

/// Bridges isolated spikes, lets the kind keep what it judges, and names the spikes and gaps in that.
void prepare_history(const Kind& kind, std::size_t index, const std::string& label, Evidence& evidence);

/// Moves the clock of a fall from rest so that it begins at t = 0: at a first row that is at rest, or at the
/// time of --from if the sphere leaves its rest then.
void start_at_release(metrics::History& history, Evidence& evidence);

/// Drops the rows of a sphere that is held at rest before it falls, all but the last.
void skip_hold(metrics::History& history, Evidence& evidence);

/// Drops the rows in which a floor slows the sphere. If the case has a fixed end, the run cannot pass unless
/// the remaining rows reach it. If the case has none, the run cannot pass unless the sphere surely met a
/// floor, and did not stick.
void cut_at_floor(metrics::History& history, const std::string& label, Evidence& evidence,
                  std::optional<double> needed_until = std::nullopt);

/// Keeps a fall from passing if a gap before `needed_until` hides a part of its curve.
void require_whole_curve(const metrics::History& history, const std::string& label, Evidence& evidence,
                         double needed_until);

/// Keeps the first `rows` rows.
void keep_rows(metrics::History& history, std::size_t rows);

}  // namespace spherebench::harness

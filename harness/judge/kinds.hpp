#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/judge/measurement.hpp"

namespace spherebench::harness {

/// How the cases of one kind are measured. A case's data names its kind.
struct Kind {
    const char* name;
    /// How far each history has settled, to the remaining change `settled`. It decides how long a run is.
    std::vector<metrics::Assessment> (*assess)(const std::vector<metrics::History>& histories,
                                               double settled);
    /// Adds values, curves and findings to a measurement that has its assessments.
    void (*measure)(const Evidence& evidence, double galileo, Measurement& measurement);
    /// Keeps of the histories, as they were written, what the kind judges; null if that is all.
    void (*prepare)(Evidence& evidence) = nullptr;
    /// The start from rest is what is judged, and neither a regime nor a field.
    bool judges_start = false;
    bool takes_spin = false;
};

/// Throws InputError if there is none.
const Kind& kind_named(const std::string& name);

/// Rows closer than this are averaged before a history is assessed or measured.
inline constexpr double finest_interval = 0.02;

}  // namespace spherebench::harness

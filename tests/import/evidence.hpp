#pragma once

#include "import/reading.hpp"

namespace spherebench::testing {

inline harness::Evidence evidence_of(const char* case_name, const std::string& text,
                                     const std::string& options = "", double inertia = NAN) {
    const Scratch scratch;
    harness::Evidence evidence;
    harness::add_existing_results({scratch.write("h.txt", text),
                                   harness::read_import_options(Json::parse("{" + options + "}", "options"))},
                                  harness::expectation_of(*reference::find_case(case_name)), inertia,
                                  evidence);
    return evidence;
}

inline double last_drag(const std::string& text, const std::string& options = "") {
    return evidence_of("fixed-100", text, options).histories[0].force.back().z;
}

/// The pattern for 200 times, with {0} the time, {1} the height, {2} the speed, {3} a drift at the speed 0.2,
/// {4} 1.5 times the height, and {5} the step.
inline std::string fall_rows(const std::string& pattern, double length = 1, double time = 1) {
    std::string text;
    for (int step = 0; step < 200; ++step) {
        const double t = step / 10.0, w = -0.885 * (1 - std::exp(-t / 3.2)), z = -0.885 * t - 3.2 * w;
        text +=
            fmt::format(fmt::runtime(pattern), t * time, z * length, w * length / time, t / 5, 1.5 * z, step);
    }
    return text;
}

inline const std::string as_steady = R"("steady": true)";

}  // namespace spherebench::testing

#pragma once

#include <algorithm>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {

using metrics::History;
using metrics::Vec3;

inline const std::string si =
    R"("diameter": 0.002, "gravity": 9.81, "viscosity": 1.11e-6, "density_ratio": 1.5)";

/// `options` are members of a manifest's `import`.
inline harness::Evidence read_file_with(const Path& file, const std::string& options = "") {
    harness::Evidence evidence;
    harness::add_existing_results(
        {file, harness::read_import_options(Json::parse("{" + options + "}", "options"))},
        harness::expectation_of(*reference::find_case("B")), NAN, evidence);
    return evidence;
}

inline harness::Evidence read_text(const std::string& text, const std::string& options = "") {
    return read_file_with(Scratch().write("h.txt", text), options);
}

inline History history_of(const std::string& text, const std::string& options = "") {
    return read_text(text, options).histories.front();
}

/// The largest difference in time, velocity and spin.
inline double distance(const History& a, const History& b, double weight_of_time = 1) {
    REQUIRE(a.size() == b.size());
    REQUIRE(a.spin.size() == b.spin.size());
    REQUIRE_FALSE(first_not_finite(a));
    double most = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        most =
            std::max({most, weight_of_time * std::abs(a.time[i] - b.time[i]),
                      norm(a.velocity[i] - b.velocity[i]), a.spin.empty() ? 0 : norm(a.spin[i] - b.spin[i])});
    }
    return most;
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    harness::replace_all(text, from, to);
    return text;
}

}  // namespace spherebench::testing

#include "spherebench/harness/judge/kinds.hpp"

#include <array>

#include "spherebench/harness/judge/measure_fall.hpp"
#include "spherebench/harness/judge/measure_fixed.hpp"
#include "spherebench/harness/judge/measure_settling.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {

const Kind& kind_named(const std::string& name) {
    static constexpr std::array kinds{
        Kind{"settling", metrics::assess, measure_settling, nullptr, false, true},
        Kind{"fixed", assess_fixed, measure_fixed, calm_impulsive_start},
        Kind{"release", assess_release, measure_release, start_clock_at_release, true},
        Kind{"tank", assess_tank, measure_tank, stop_before_floor, true},
    };
    for (const Kind& kind : kinds) {
        if (kind.name == name) return kind;
    }
    throw InputError("the kind of case \"{}\" is unknown. Restore reference/cases.json", name);
}

}  // namespace spherebench::harness

#include "spherebench/harness/judge/kinds.hpp"

#include <array>

#include "spherebench/harness/judge/measure_settling.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {

const Kind& kind_named(const std::string& name) {
    static constexpr std::array kinds{
        Kind{"settling", metrics::assess, measure_settling},
    };
    for (const Kind& kind : kinds) {
        if (kind.name == name) return kind;
    }
    throw InputError("the kind of case \"{}\" is unknown. Restore reference/cases.json", name);
}

}  // namespace spherebench::harness

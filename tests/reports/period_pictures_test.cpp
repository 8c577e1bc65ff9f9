#include <set>

#include "helpers/catch.hpp"
#include "spherebench/harness/judge/field_pictures.hpp"

using namespace spherebench;

namespace {

/// A stream with a vortex along its whole wake.
class SwirlingStream : public metrics::Flow {
public:
    explicit SwirlingStream(double when) { time = when, ambient_velocity = {0, 0, 1}; }
    std::optional<metrics::Vec3> velocity(metrics::Vec3 at) const override {
        return ambient_velocity + std::exp(-4 * horizontal(at) * horizontal(at)) * cross({0, 0, 1}, at);
    }
    std::optional<double> pressure(metrics::Vec3 /*at*/) const override { return std::nullopt; }
};

/// The phases that are pictured, in hundredths, of a period of 10 that starts at t = 3.
std::set<long> phases_pictured(const std::vector<double>& times, bool is_covered, int reopened) {
    std::vector<harness::FieldSource> sources;
    sources.reserve(times.size());
    harness::PeriodPictures pictures(3, 0.1);
    for (const double time : times) {
        sources.push_back({"", [&reopened, time] {
                               --reopened;
                               return std::make_unique<SwirlingStream>(time);
                           }});
        pictures.offer(sources.back(), SwirlingStream(time));
    }
    std::set<long> phases;
    for (const metrics::Outline& line : find_outlines(pictures.finish(is_covered), "vortices"))
        phases.insert(std::lround(100 * line.phase));
    CHECK(reopened == 0);
    return phases;
}

}  // namespace

TEST_CASE("the wake of a period is pictured at five even phases, or at the nearest that the fields have") {
    using Phases = std::set<long>;
    CHECK(phases_pictured({54, 53, 52, 51, 50, 49, 48, 47, 46, 45}, true, 0) == Phases{10, 30, 50, 70, 90});
    CHECK(phases_pictured({93, 81, 69, 57, 45}, true, 0) == Phases{0, 20, 40, 60, 80});
    CHECK(phases_pictured({53, 50.5, 48.6, 46.5, 44.5, 43}, true, 4) == Phases{0, 15, 35, 56, 75});
    CHECK(phases_pictured({53, 50.5, 48, 45.5, 43}, true, 3) == Phases{0, 25, 50, 75});
    CHECK(phases_pictured({54, 52}, false, 0) == Phases{10});
}

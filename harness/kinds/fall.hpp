#pragma once

#include "spherebench/harness/kinds/kinds.hpp"

namespace spherebench::harness {

// clang-format off
namespace fall {
using namespace metrics::row;
inline constexpr auto peak = value("u_pV_peak", "the vertical velocity at its fastest", {from_rest, confined}, metrics::Data::none, error,
    "The grid is too coarse, or the viscosity or the buoyancy is wrong. Check those, and that a tank has no-slip walls.", R"(\hat{u}_{pV})", "", "u_pV_peak");
inline constexpr auto whole = profile("curve:fall", "the vertical velocity against time, from rest", {from_rest, confined}, metrics::Data::none,
    "The drag, the weight or the sphere's mass is wrong, or the clock does not start at the release. Check those, and then try a finer grid.");
}  // namespace fall
// clang-format on

/// What the kinds share that judge a straight fall from rest.
class Fall : public Kind {
public:
    Fall();

    std::vector<metrics::Assessment> assess(const std::vector<metrics::History>& histories,
                                            double settled) const override;
    void measure(const Evidence& evidence, std::size_t index, Measurement& all) const override;
    std::array<std::string, 2> explain(const metrics::Assessment& assessment,
                                       const FileUnits& units) const override;
    Diagnosis diagnose(const Criteria& criteria, const RunResult& run) const override;

private:
    virtual metrics::Assessment assess_fall(const metrics::History& history) const = 0;
    virtual void measure_speeds(const metrics::History& history, const SetUp& set_up,
                                Measured& result) const = 0;
};

}  // namespace spherebench::harness

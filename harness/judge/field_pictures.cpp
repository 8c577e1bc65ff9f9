#include "spherebench/harness/judge/field_pictures.hpp"

#include <algorithm>

#include "spherebench/metrics/flows/pressure_map.hpp"

namespace spherebench::harness {
namespace {

/// The levels of lambda_2 of Uhlmann & Dusek (2014), and the number of their phases.
constexpr double steady_vortex = -0.015, periodic_vortex = -0.005, chaotic_vortex = -0.2;
constexpr int pictured_phases = 5;
/// A chaotic wake strays further from the path.
constexpr double chaotic_half_width = 2.2;

void store_pressure(std::vector<metrics::Curve>& curves, const metrics::Flow& flow) {
    if (const auto map = pressure_map(flow)) {
        curves.push_back(map->nodes);
        store_outlines(curves, "cp_marks", map->marks);
    }
}

void store_wake(std::vector<metrics::Curve>& curves, const metrics::WakePicture& picture) {
    store_outlines(curves, "vortices", picture.vortices);
    store_outlines(curves, "deficit", picture.deficit);
    store_outlines(curves, "wake_planes", picture.planes);
}

}  // namespace

std::vector<metrics::Curve> picture_instant(const metrics::Flow& flow, metrics::Regime regime) {
    std::vector<metrics::Curve> curves;
    store_pressure(curves, flow);
    const auto settings = regime == metrics::Regime::chaotic
                              ? metrics::PictureSettings{chaotic_vortex, NAN, chaotic_half_width}
                              : metrics::PictureSettings{steady_vortex};
    store_wake(curves, picture_wake(flow, settings));
    return curves;
}

double PeriodPictures::distance(double phase, int step) const {
    return std::abs(std::remainder(phase - offers_.front().phase - 1.0 * step / pictured_phases, 1));
}

void PeriodPictures::take(int step, double phase, const metrics::Flow& flow) {
    steps_[step] = {phase, picture_wake(flow, {periodic_vortex, phase})};
}

void PeriodPictures::offer(const FieldSource& source, const metrics::Flow& flow) {
    const double periods = (flow.time - start_) * frequency_, phase = periods - std::floor(periods);
    offers_.push_back({&source, phase});
    if (offers_.size() == 1) {
        store_pressure(curves_, flow);
        take(0, phase, flow);
    }
    // A field that is near enough is taken while it is open, since reading it again may take long.
    constexpr double near_enough = 0.025;
    for (int step = 1; step < pictured_phases; ++step) {
        if (!steps_.contains(step) && distance(phase, step) < near_enough) take(step, phase, flow);
    }
}

std::vector<metrics::Curve> PeriodPictures::finish(bool is_covered) {
    if (offers_.empty()) return {};
    if (!is_covered) {
        store_wake(curves_, steps_.at(0).second);
        return curves_;
    }
    for (int step = 1; step < pictured_phases; ++step) {
        if (steps_.contains(step)) continue;
        const Offer* best = nullptr;
        for (const Offer& one : offers_) {
            constexpr double alike = 0.03;
            const bool is_shown = std::ranges::any_of(steps_, [&](const auto& taken) {
                return std::abs(std::remainder(one.phase - taken.second.first, 1)) < alike;
            });
            if (!is_shown && (best == nullptr || distance(one.phase, step) < distance(best->phase, step)))
                best = &one;
        }
        if (best != nullptr) take(step, best->phase, *best->source->open());
    }
    for (const auto& [step, taken] : steps_) store_wake(curves_, taken.second);
    return curves_;
}

}  // namespace spherebench::harness

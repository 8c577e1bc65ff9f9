#pragma once

#include <map>

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/metrics/flows/wake_picture.hpp"
#include "spherebench/metrics/regime.hpp"

/// The outlines that the figures of a flow are drawn from. No check reads them.
namespace spherebench::harness {

/// The curves "cp_map", "cp_marks", "vortices", "deficit" and "wake_planes", as far as the field gives them.
std::vector<metrics::Curve> picture_instant(const metrics::Flow& flow, metrics::Regime regime);

/// Pictures the wake at five phases of a period, from the fields that are nearest to even steps.
class PeriodPictures {
public:
    /// The phase is 0 at the time `start`.
    PeriodPictures(double start, double frequency) : start_(start), frequency_(frequency) {}

    /// The first field sets the phases, and gives the map of c_p. The source must outlive this object.
    void offer(const FieldSource& source, const metrics::Flow& flow);

    /// The curves of picture_instant(). They show only the first field unless the fields cover the period.
    std::vector<metrics::Curve> finish(bool is_covered);

private:
    struct Offer {
        const FieldSource* source;
        double phase;
    };

    /// In periods, from the `step`-th of the five phases.
    double distance(double phase, int step) const;
    void take(int step, double phase, const metrics::Flow& flow);

    double start_, frequency_;
    std::vector<Offer> offers_;
    std::vector<metrics::Curve> curves_;
    std::map<int, std::pair<double, metrics::WakePicture>> steps_;
};

}  // namespace spherebench::harness

#pragma once

#include "spherebench/harness/kinds/fall_fit.hpp"
#include "spherebench/results/results.hpp"

/// Which of the fits of a fall to believe, and how to say it.
namespace spherebench::harness {

/// The rms of the means over a few equal parts. It feels a misfit, and hardly any noise or ripple.
double smooth_part(const std::vector<double>& residual);

struct FallCauses {
    /// The fit to believe, and then those of other inputs that do as well. None if the record matches.
    std::vector<FallFit> fits;
    /// Whether even the first leaves too much.
    bool is_unexplained = false;
};

/// `floor` is the misfit that a right record may have.
FallCauses weigh_causes(const FallFitter& fitter, double floor);

/// `is_short` says that the sphere is still far from its final speed.
Diagnosis describe_causes(const std::vector<FallFit>& fits, const Run& run, bool is_short);

}  // namespace spherebench::harness

#pragma once

#include <string>
#include <vector>

#include "spherebench/harness/import/history/conversion.hpp"

/// Where a record is far from the case's values, the flags that would explain it. Each is tried on a sample
/// of the record before it is named. None is ever applied.
namespace spherebench::harness {

/// A copy with a few hundred of the rows, to be taken before the recording is converted.
Recording sample_of(const Recording& recording);

/// What is known of a free sphere's case. A number that is not known is NaN.
struct UsualFall {
    double galileo, density_ratio;
    double u_pV, omega_pH;
    /// A closed vessel has no inflow.
    bool is_closed;
};

std::vector<std::string> suggest_options(const Recording& sample, const Converted& converted,
                                         const UsualFall& usual);

/// The same for a fixed sphere. `usual_drag` is the case's C_D, or NaN.
std::vector<std::string> explain_drag(const Recording& sample, double reynolds, double usual_drag);

/// A sentence that suggests --join, if two realizations look like parts of one history. Throws InputError if
/// they cannot be anything else.
std::optional<std::string> suggest_joining(const metrics::History& first, const metrics::History& second);

}  // namespace spherebench::harness

#pragma once

#include "spherebench/results/reference.hpp"

namespace spherebench::reports {

/// For a caption in the user's paper: one or two sentences that say what the reference is and which source to
/// cite. They name no folder, and never say "our". Empty if there is no reference.
std::string cite(const Reference& reference);

/// The same for a figure of the reference's curves. The paper prints no curves as numbers, so those of its
/// cases are computed.
std::string cite_curves(const Reference& reference);

}  // namespace spherebench::reports

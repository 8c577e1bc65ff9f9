#pragma once

#include <memory>

#include "spherebench/harness/judge/verdict.hpp"

namespace spherebench::harness {

struct Baseline;

/// What `--reference` takes besides a folder.
inline const std::vector<std::string> stored_references{"paper", "box", "unbounded"};

/// The options that `run` and `check` share, as the user gave them.
struct JudgingOptions {
    std::optional<std::string> out;
    bool json = false;
    std::optional<std::string> tolerance;
    std::optional<std::string> reference;
    std::optional<std::string> domain;
    std::optional<double> galileo;
    std::optional<double> density_ratio;
    std::optional<double> reynolds;
    std::vector<double> resolutions;
    std::set<metrics::Data> required;
    /// Read at once, so that a bad file never costs a run.
    std::shared_ptr<const Baseline> baseline;

    /// Whichever of G and the Reynolds number the user gave: both are the inverse of the viscosity.
    std::optional<double> inverse_viscosity() const { return reynolds ? reynolds : galileo; }
};

/// What the options mean for one case. `usual` holds where they give no tolerance. A custom case takes what
/// it is not told from its reference run; G and the density ratio are NaN where neither gives them.
Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options,
                         const reference::Tolerance& usual);

/// Throws InputError if the reference is a run at another G, Re or density ratio than these.
void require_same_physics(const Criteria& criteria, double galileo, double density_ratio);

/// Throws InputError if a limit that the user set by name would have no effect on the runs of a command.
void require_limits_apply(const std::vector<Criteria>& runs);

}  // namespace spherebench::harness

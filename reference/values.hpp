#pragma once

#include "spherebench/reference/cases.hpp"

namespace spherebench::reference {

/// What `--reference` and `--domain` take besides a folder.
inline const std::vector<std::string> stored_references{"paper", "box", "unbounded"};

/// The case's own or, by its name, another that is stored for it; nothing if there is none. "paper" is the
/// paper's table with our own curves, for which those of the large cylinder stand for the small one's too.
/// "box" and "unbounded" are computed by our spectral-element solver.
std::optional<Reference> stored_reference(const Case& benchmark, const std::optional<std::string>& name = {});

/// Of one of the paper's cases, in a domain for which one is stored; else nothing.
std::optional<Reference> reference_in(const Domain& domain, const Case& benchmark);

/// In the set-up's domain if that has its own, and else in the paper's large cylinder. Nothing at a density
/// ratio for which none are stored.
std::optional<harness::Onsets> onsets_in(const SetUp& set_up);

const std::vector<PublishedRun>& published_runs();

/// Those of reference/ours/immersed.json, in the paper's order.
std::vector<OwnRow> own_rows();

}  // namespace spherebench::reference

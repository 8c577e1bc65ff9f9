#include "spherebench/harness/judge/causes.hpp"

#include <algorithm>

#include "spherebench/metrics/flows/flow_laws.hpp"

namespace spherebench::harness {

void narrow_causes(std::vector<Check>& checks) {
    const bool has_right_unit = std::ranges::any_of(checks, [](const Check& check) {
        return check.quantity == "stagnation" && check.note.empty() &&
               metrics::may_be_coarse_stagnation(check.value);
    });
    for (Check& check : checks) {
        const metrics::Quantity quantity = check.quantity;
        if (quantity == "divergence" && check.note.empty() &&
            metrics::may_be_coarse_divergence(check.value)) {
            check.cause =
                "The field is too coarse to show the gradients beside the sphere, or was written before the "
                "projection step. Write it on the full grid, at the end of a time step.";
        } else if (quantity == "stagnation" && has_right_unit) {
            check.cause =
                "The field is too coarse ahead of the sphere, or the scheme is dissipative. Try a finer "
                "grid. Also check that the pressure is that of the whole time step, without its hydrostatic "
                "part.";
        } else if ((quantity == "curve:cp" || quantity == "curve:cp_amplitude") && has_right_unit) {
            check.cause = "The field is too coarse at the wall, or its pressure is noisy. Try a finer grid.";
        } else if ((quantity == "L_r" || quantity == "L_r_mean") && check.value < check.reference) {
            // Viscosity only ever shortens the wake.
            check.cause =
                "The grid in the wake is too coarse, the scheme is too viscous (as upwind advection is), "
                "or a boundary is too near. Try a finer grid, and give your domain with --domain.";
        }
    }
}

}  // namespace spherebench::harness

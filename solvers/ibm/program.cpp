#include "spherebench/ibm/program.hpp"

#include "spherebench/ibm/simulation.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"

namespace spherebench::ibm {
namespace {

template <class Real>
double bytes_needed(const Settings& settings) {
    const auto numbers = settings.scheme.numbers_needed;
    return Flow<Real>::bytes_needed(settings.grid, settings.threads) +
           (numbers != nullptr ? sizeof(Real) * numbers(settings.resolution / 2) : 0);
}

void validate(const protocol::Request& request) {
    const Settings settings = read_settings(request);
    [[maybe_unused]] const protocol::Kick checked(request);
    const Grid& grid = settings.grid;
    const double needed =
        settings.double_precision ? bytes_needed<double>(settings) : bytes_needed<float>(settings);
    const double limit = memory_limit();
    if (needed > limit) {
        throw InputError(
            "ibm: a grid of {0} x {0} x {1} cells needs {2:.1f} GB of memory, but this process may use "
            "{3:.1f} GB. Lower the resolution, the width or the length{4}",
            grid.n, grid.nz, needed / 1e9, limit / 1e9,
            settings.double_precision ? ", or set precision=single" : "");
    }
    fmt::print(
        "ibm: scheme {0}, CFL {1:g}, {2} precision; the box is rounded to {3} x {3} x {4} cells, which is "
        "{5:.4g} x {5:.4g} x {6:.4g} diameters, in {7:.0f} MB\n",
        settings.scheme.name, settings.cfl, settings.double_precision ? "double" : "single", grid.n, grid.nz,
        static_cast<double>(grid.n) / settings.resolution, static_cast<double>(grid.nz) / settings.resolution,
        needed / 1e6);
}

template <class Real>
std::unique_ptr<protocol::Solver> start(const Settings& settings, const protocol::Request& request,
                                        const Path& folder) {
    auto simulation = std::make_unique<Simulation<Real>>(settings, protocol::Kick(request));
    fmt::print("ibm: {}-bit vectors\n", 8 * pack_bytes);
    const bool resumes = request.resume && exists(folder / protocol::checkpoint_name);
    if (!request.initial_field.empty() && !resumes) {
        simulation->start_from(Hdf5Reader(folder / request.initial_field));
        fmt::print("started from {}\n", request.initial_field);
    }
    return simulation;
}

std::unique_ptr<protocol::Solver> create(const protocol::Request& request, const Path& folder) {
    const Settings settings = read_settings(request);
    return settings.double_precision ? start<double>(settings, request, folder)
                                     : start<float>(settings, request, folder);
}

}  // namespace

protocol::Program program() {
    return {validate, create};
}

}  // namespace spherebench::ibm

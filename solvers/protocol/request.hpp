#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::protocol {

/// The fluid around the sphere, in diameters: a cylinder or a box, so one of `diameter` and `width` is zero.
struct Domain {
    double diameter = 0;
    double width = 0;
    double upstream = 0;    ///< From the sphere's centre to the inflow.
    double downstream = 0;  ///< From the sphere's centre to the outflow.
    /// The fluid has no bounds, and the sizes only suggest where to cut it off.
    bool unbounded = false;
    /// A tank at rest, with no slip on its walls. The lengths hold at the start; upstream is below.
    bool closed = false;
    /// The cylinder's side is a free-slip wall, as a box's always is. Otherwise it is open, as in the paper.
    bool slip = false;
};

/// What the flow keeps throughout: nothing, so that a solver must perturb it; the mirror plane y = 0; or the
/// vertical axis.
enum class Symmetry { none, plane, axis };

/// Of "none", "plane" or "axis".
Symmetry read_symmetry(const Json& json);

/// What a solver is asked to compute: request.json, in the paper's units.
struct Request {
    std::string case_name;
    double galileo = 0;
    double density_ratio = 0;
    double resolution = 0;
    double duration = 0;  ///< The time at which to end, counted from the start of the first leg.
    std::uint32_t seed = 0;
    int threads = 1;
    bool resume = false;                 ///< Continue from the folder's checkpoint, if there is one.
    std::vector<double> snapshot_times;  ///< Ascending, and of all legs: entry n is written to snapshot n.
    Domain domain;
    Json options = Json::object();
    std::string initial_field;  ///< A coarser run's snapshot to start from, relative to the run folder.
    /// If not zero, the sphere is held in a stream of unit speed along +z. `galileo` then has the same value,
    /// so that the viscosity is always its inverse, and the density ratio means nothing.
    double reynolds = 0;
    Symmetry symmetry = Symmetry::none;
    /// Until this time the flow only has to find its steady state, and no value is taken. A solver may get
    /// there by a coarser method.
    double transient = 0;
    /// Acts on a free sphere from t = 0, in units of rho_f u_g^2 d^3. It breaks the symmetry by itself, so a
    /// solver adds no perturbation.
    Vector torque{};

    bool has_torque() const { return torque != Vector{}; }
    bool is_fixed() const { return reynolds > 0; }
};

/// Of a list of three numbers.
Vector read_torque(const Json& json);

Request read_request(const Path& file);
Json to_json(const Request& request);

/// The names in a run folder.
inline constexpr const char* request_name = "request.json";
inline constexpr const char* history_name = "history.csv";
inline constexpr const char* checkpoint_name = "checkpoint.h5";
inline constexpr const char* cost_name = "cost.json";

/// "snapshot-0001.h5" for index 0 of `snapshot_times`.
std::string snapshot_name(std::size_t index);

}  // namespace spherebench::protocol

#pragma once

#include <functional>
#include <memory>

#include "spherebench/ibm/sphere.hpp"
#include "spherebench/ibm/stage.hpp"
#include "spherebench/protocol/request.hpp"

namespace spherebench::ibm {

template <class Real>
class Wall;
template <class Real>
using WallMaker = std::function<std::unique_ptr<Wall<Real>>(const Sphere&)>;

/// What a Wall states of its scheme, as its member `traits`.
struct Traits {
    const char* name;
    double cfl;  ///< Unless one is set.
    std::array<Stage, 3> (*stages)(double step);
    bool sharp_interface = false;
    bool takes_light_spheres = false;
    double (*numbers_needed)(double radius) = nullptr;  ///< For a wall that stores many.
};

struct Scheme : Traits {
    std::pair<WallMaker<float>, WallMaker<double>> makers;
};

/// The table of schemes, with the default first.
std::vector<Scheme> schemes();

/// A request's numbers and options, checked, with the box rounded to a grid.
struct Settings {
    Scheme scheme;
    bool double_precision = false;
    double cfl = 0;
    double galileo = 0;
    double density_ratio = 0;
    double resolution = 0;
    Grid grid;
    double height = 0;  ///< Of the sphere's centre above the inflow, in whole cells.
    int threads = 1;
    bool fixed = false;
    Vector torque{};  ///< The request's, with z up.

    /// A rising sphere is computed as its mirror image, which falls.
    bool mirrored() const { return !fixed && density_ratio < 1; }
};

/// Throws InputError for a request that no machine could meet.
Settings read_settings(const protocol::Request& request);

}  // namespace spherebench::ibm

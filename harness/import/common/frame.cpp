#include "spherebench/harness/import/common/frame.hpp"

namespace spherebench::harness {

using metrics::Vec3;

void Scales::complete() {
    const double buoyancy = std::abs(density_ratio - 1);
    const double weight = std::pow(galileo * viscosity, 2);
    if (std::isnan(diameter)) {
        diameter = std::cbrt(weight / (buoyancy * gravity));
    } else if (std::isnan(gravity)) {
        gravity = weight / (buoyancy * std::pow(diameter, 3));
    } else if (std::isnan(viscosity)) {
        viscosity = speed() * diameter / galileo;
    } else {
        galileo = speed() * diameter / viscosity;
    }
}

Vec3 Frame::upright(Vec3 v) const {
    const double sign = points_down ? -1 : 1;
    return {v[(vertical + 1) % 3], sign * v[(vertical + 2) % 3], sign * v[vertical]};
}

Vec3 Frame::in_code(Vec3 v) const {
    return {dot(v, upright({1, 0, 0})), dot(v, upright({0, 1, 0})), dot(v, upright({0, 0, 1}))};
}

}  // namespace spherebench::harness

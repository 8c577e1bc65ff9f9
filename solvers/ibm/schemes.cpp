#include "spherebench/ibm/marker_wall.hpp"
#include "spherebench/ibm/sharp_wall.hpp"

namespace spherebench::ibm {

template <template <class> class Kind>
static Scheme scheme_of() {
    return {Kind<float>::traits,
            {[](const Sphere& sphere) { return std::make_unique<Kind<float>>(sphere); },
             [](const Sphere& sphere) { return std::make_unique<Kind<double>>(sphere); }}};
}

std::vector<Scheme> schemes() {
    return {scheme_of<MarkerWall>(), scheme_of<SharpWall>()};
}

}  // namespace spherebench::ibm

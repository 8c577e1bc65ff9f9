#pragma once

#include <vector>

#include "spherebench/axisymmetric/settings.hpp"
#include "spherebench/spectral/ring.hpp"

namespace spherebench::axisymmetric {

using spectral::Element;
using spectral::Point;

/// The ring of elements around the sphere, and rectangles outside it that grow towards the boundaries. In a
/// closed vessel the rectangles ahead of the ring shrink as the sphere travels, and those behind it stretch.
class Mesh {
public:
    explicit Mesh(const Settings& settings);

    /// Puts the elements of a closed vessel where they are after the sphere has gone this far.
    void move(double travel);
    /// The speed of the mesh at a place in an element, as a share of the sphere's.
    double share(int element, double xi) const;
    /// The length that is left between the ring and the wall ahead.
    double room(double travel) const { return vessel.ahead - travel - ring_.half_width; }

    Vessel vessel;
    std::vector<Element> elements;

private:
    std::vector<double> lines_at(double travel) const;

    spectral::Ring ring_;
    /// The distances of the rectangles' sides from the ring, where each stretch is at its longest.
    std::vector<double> ahead_;
    std::vector<double> behind_;
    /// For each element, the line of constant z at which it begins; -1 in the ring.
    std::vector<int> columns_;
    std::vector<double> shares_;
};

}  // namespace spherebench::axisymmetric

#include "spherebench/axisymmetric/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace spherebench::axisymmetric {
namespace {

/// The ends of intervals that cover [0, length], each at most as long as `size` asks for at its place.
std::vector<double> divide(double length, const std::function<double(double)>& size) {
    constexpr int samples = 32;
    std::vector<double> fine{0};
    while (fine.back() < length) fine.push_back(fine.back() + size(fine.back()) / samples);
    const double last = fine[fine.size() - 2];
    const double total = static_cast<double>(fine.size() - 2) + (length - last) / (fine.back() - last);
    const int count = static_cast<int>(std::ceil(total / samples));
    std::vector<double> ends;
    for (int i = 0; i < count; ++i) {
        const double place = total * i / count;
        const auto below = static_cast<std::size_t>(place);
        ends.push_back(std::lerp(fine[below], fine[below + 1], place - std::floor(place)));
    }
    ends.push_back(length);
    return ends;
}

/// Maps a distance in an interval of length `longest` to the same interval compressed to `length`. The far
/// elements shrink first, so those near the sphere keep about their size.
double squeeze(double distance, double longest, double length) {
    return std::expm1(std::log1p(distance) * std::log1p(length) / std::log1p(longest));
}

/// The length of a steady bubble is the most sensitive result, so a finer run has smaller elements around it.
bool refines_bubble(const Settings& settings) {
    constexpr double first_bubble = 20;
    return settings.steady && settings.reynolds > first_bubble && settings.points > usual_points;
}

spectral::Ring ring_for(const Settings& settings) {
    const Vessel& vessel = settings.vessel;
    const double nearest =
        std::min({vessel.radius, vessel.closed() ? 0.5 + last_gap : vessel.ahead, vessel.behind});
    // From here on the flow separates far enough up the sphere to need more sectors.
    constexpr double separated = 60;
    const bool fine = settings.reynolds > separated || nearest < 1 || refines_bubble(settings);
    return {fine ? 12 : 8, std::min(1.0, (0.5 + nearest) / 2)};
}

}  // namespace

Mesh::Mesh(const Settings& settings) : vessel(settings.vessel), ring_(ring_for(settings)) {
    const double half = ring_.half_width;
    // The sizes follow the boundary layer's thickness, and grow in proportion to the distance beyond it.
    const double layer = 1 / std::sqrt(settings.reynolds);
    // A finer run also has more layers, for the thin boundary layer of the start and for a short bubble.
    const double thinning = std::min(1.0, std::pow(1.0 * usual_points / settings.points, 2));
    std::vector<double> fractions =
        divide(half - 0.5, [&](double x) { return thinning * (std::min(0.15, 0.7 * layer) + 0.9 * x); });
    for (double& fraction : fractions) fraction /= half - 0.5;
    elements = ring_.elements(fractions);
    columns_.assign(elements.size(), -1);

    const double first = half * std::clamp(4 * layer, 0.4, 0.7);
    // The wake keeps small elements as far as its profiles are measured. Beyond that all elements grow
    // faster.
    constexpr double near_wake = 8;
    const auto far = [&](double x) { return 1.6 * (x - 0.8 * near_wake); };
    const auto spreading = [&](double x) { return first + std::max(x, far(x)); };
    const double growth = std::clamp(2.5 * layer, 0.2, 1.0);
    constexpr double longest_bubble = 1.5;
    const double at_bubble = refines_bubble(settings) ? 0.6 : 1;
    const auto in_wake = [&](double x) {
        return (first + std::max(growth * x, far(x))) * (x < longest_bubble ? at_bubble : 1);
    };
    const double width = vessel.radius - half;
    const auto across = [&](double x) {
        const double on_wall = std::max(3 * layer, 0.1 * width) + 1.2 * (width - x);
        return vessel.closed() ? std::min(spreading(x), on_wall) : spreading(x);
    };
    ahead_ = divide(vessel.ahead - half, spreading);
    behind_ = divide(vessel.behind - half + (vessel.closed() ? vessel.longest_travel() : 0), in_wake);
    std::vector<double> r;
    r.reserve(ring_.sectors);
    for (int i = 0; i < ring_.sectors / 4; ++i) r.push_back(ring_.on_square(i).r);
    for (const double distance : divide(width, across)) r.push_back(half + distance);

    const std::vector<double> z = lines_at(0);
    for (int i = 0; i + 1 < std::ssize(z); ++i) {
        for (int j = 0; j + 1 < std::ssize(r); ++j) {
            if (std::abs(z[i] + z[i + 1]) < 2 * half && r[j] + r[j + 1] < 2 * half) continue;
            elements.push_back(
                {.outline = {{{z[i], r[j]}, {z[i + 1], r[j]}, {z[i], r[j + 1]}, {z[i + 1], r[j + 1]}}}});
            columns_.push_back(i);
        }
    }
    number_vertices(elements);
    shares_.assign(z.size(), 1);
}

std::vector<double> Mesh::lines_at(double travel) const {
    const double half = ring_.half_width;
    std::vector<double> z;
    for (std::size_t i = ahead_.size() - 1; i > 0; --i)
        z.push_back(-half - squeeze(ahead_[i], ahead_.back(), room(travel)));
    for (int i = ring_.sectors / 4; i < 3 * ring_.sectors / 4; ++i) z.push_back(ring_.on_square(i).z);
    for (const double distance : behind_)
        z.push_back(half + squeeze(distance, behind_.back(), vessel.behind + travel - half));
    return z;
}

void Mesh::move(double travel) {
    constexpr double nudge = 1e-4;
    const std::vector<double> z = lines_at(travel);
    const std::vector<double> before = lines_at(travel - nudge);
    const std::vector<double> after = lines_at(travel + nudge);
    for (std::size_t i = 0; i < z.size(); ++i) shares_[i] = 1 - (after[i] - before[i]) / (2 * nudge);
    for (std::size_t e = 0; e < elements.size(); ++e) {
        for (int corner = 0; corner < 4 && columns_[e] >= 0; ++corner)
            elements[e].outline[corner].z = z[columns_[e] + corner % 2];
    }
}

double Mesh::share(int element, double xi) const {
    const int column = columns_[element];
    return column < 0 ? 1 : shares_[column] + (shares_[column + 1] - shares_[column]) * (xi + 1) / 2;
}

}  // namespace spherebench::axisymmetric

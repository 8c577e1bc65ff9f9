#include <numbers>

#include "spherebench/metrics/paths/unsteady.hpp"

namespace spherebench::metrics {

double even_turning(const History& history) {
    // `longest` bounds the work, and `bin` averages out a grid's ripple.
    constexpr double longest = 2000, bin = 0.5;
    // A grid cannot turn the path further, since every direction is within 45 degrees of a diagonal.
    constexpr double far = std::numbers::pi / 4;
    // A turn towards a diagonal slows down, so its first half differs from half the angle by more than this.
    constexpr double uneven = 0.05;
    const History even = resample(history, history.tail(std::min(history.span().length() / 2, longest)), bin);
    std::vector<double> angles{0};
    for (std::size_t i = 1; i < even.size(); ++i) {
        const Vec3 before = even.velocity[i - 1];
        const Vec3 now = even.velocity[i];
        if (!(horizontal(now) > threshold::vertical)) return 0;
        angles.push_back(angles.back() +
                         std::atan2(cross(before, now).z, before.x * now.x + before.y * now.y));
    }
    const double whole = angles.back();
    const double first_half = angles[angles.size() / 2];
    const bool even_and_far = std::abs(whole) > far && std::abs(first_half / whole - 0.5) < uneven;
    return even_and_far ? whole / even.span().length() : 0;
}

History unwound(History history, double rate) {
    for (auto* column : {&history.velocity, &history.spin}) {
        for (std::size_t row = 0; row < column->size(); ++row) {
            const double c = std::cos(rate * history.time[row]);
            const double s = std::sin(rate * history.time[row]);
            Vec3& v = (*column)[row];
            v = {c * v.x + s * v.y, c * v.y - s * v.x, v.z};
        }
    }
    return history;
}

}  // namespace spherebench::metrics

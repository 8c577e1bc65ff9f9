#include "spherebench/metrics/flows/wake_picture.hpp"

#include <algorithm>

#include "spherebench/metrics/flows/flow_frame.hpp"
#include "spherebench/metrics/flows/vortex.hpp"

namespace spherebench::metrics {
namespace {

/// Indices along e_pH, along e_pHz_perp, and downstream.
using WakeNode = std::array<int, 3>;

/// A grid around the path, which is finest at the sphere. Sampling a user's mesh is slow, so a node is
/// sampled only when it is asked for.
class WakeGrid {
public:
    /// The indices of the sphere's centre, which are even, and the number of cells across.
    static constexpr int middle = 14, ahead = 12, width = 2 * middle;

    WakeGrid(const Flow& flow, double half_width)
        : flow_(flow),
          axes_(axes_of(flow)),
          half_width_(half_width),
          sense_(axes_.e_parallel.z > 0 ? -1 : 1),
          slope_(dot(axes_.e_parallel, axes_.e_pH) / axes_.e_parallel.z) {
        constexpr double longest = 9.1, shortest = 3, steepest = 1;
        if (!(std::abs(slope_) < steepest) || !covers(-1) || !covers(0)) return;
        int last = ahead;
        while (downstream(last + 2) < longest && covers(downstream(last + 2))) last += 2;
        if (downstream(last + 2) < shortest) return;
        length_ = last;
        velocities_.resize(index({0, 0, length_ + 1}));
    }

    /// In cells; zero if the field is too small.
    int length() const { return length_; }
    static std::size_t index(WakeNode node) {
        return (node[2] * (width + 1) + node[1]) * (width + 1) + node[0];
    }

    /// From the path.
    double aside(double i) const {
        const double s = (i - middle) / middle;
        return half_width_ * s * (0.72 + 0.28 * s * s);
    }
    static double downstream(double k) {
        const double s = (k - ahead) / 44;
        return s * (4 + 5 * s * s);
    }
    double z(double k) const { return sense_ * downstream(k); }
    std::array<double, 2> place(int view, double i, double k) const {
        return {aside(i) + (view == 0 ? slope_ * z(k) : 0), z(k)};
    }
    double x_parallel(double k) const { return z(k) / axes_.e_parallel.z; }

    /// Zero in the sphere, and in the gap that a stepped hole leaves around it.
    double u_parallel(WakeNode node) {
        constexpr double stepped_hole = 0.7;
        const double value = -dot(velocity(node), axes_.e_parallel);
        return std::isnan(value) && norm(offset(node)) < stepped_hole ? 0 : value;
    }

    /// At the centre of a box of nodes, to second order. NaN unless all its corners are in the fluid.
    double lambda_2_in(WakeNode first, int size) {
        std::array<Vec3, 3> change{};
        for (int corner = 0; corner < 8; ++corner) {
            const WakeNode side{corner % 2, corner / 2 % 2, corner / 4};
            const Vec3 u =
                velocity({first[0] + size * side[0], first[1] + size * side[1], first[2] + size * side[2]});
            for (int axis = 0; axis < 3; ++axis) change[axis] = change[axis] + (side[axis] - 0.5) / 2 * u;
        }
        const Vec3 d_pH = 1 / (aside(first[0] + size) - aside(first[0])) * change[0];
        const Vec3 d_perp = 1 / (aside(first[1] + size) - aside(first[1])) * change[1];
        const Vec3 d_z = 1 / (z(first[2] + size) - z(first[2])) * change[2] - slope_ * d_pH;
        return lambda_2({axes_.e_pH.x * d_pH + axes_.e_pHz_perp.x * d_perp,
                         axes_.e_pH.y * d_pH + axes_.e_pHz_perp.y * d_perp, d_z});
    }

private:
    Vec3 offset(double x, double y, double height) const {
        return (x + slope_ * height) * axes_.e_pH + y * axes_.e_pHz_perp + Vec3{0, 0, height};
    }
    Vec3 offset(WakeNode node) const { return offset(aside(node[0]), aside(node[1]), z(node[2])); }

    Vec3 sample(Vec3 point) const {
        return norm(point) < sphere_radius || flow_.belongs_to_image(point) ? Vec3{NAN, NAN, NAN}
                                                                            : relative_velocity(flow_, point);
    }

    bool covers(double distance) const {
        constexpr std::array<std::array<double, 2>, 4> sides{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
        return std::ranges::all_of(sides, [&](const auto& side) {
            return is_finite(sample(offset(side[0], side[1], sense_ * distance)));
        });
    }

    Vec3 velocity(WakeNode node) {
        std::optional<Vec3>& known = velocities_[index(node)];
        if (!known) known = sample(offset(node));
        return *known;
    }

    const Flow& flow_;
    LocalAxes axes_;
    double half_width_, sense_, slope_;
    int length_ = 0;
    std::vector<std::optional<Vec3>> velocities_;
};

/// lambda_2 of the cells in and beside the vortices, at the index of their first node, and otherwise NaN.
/// The search starts wherever a grid of half the resolution shows a weaker vortex, and follows it from there.
std::vector<double> find_vortices(WakeGrid& grid, double level) {
    constexpr double weaker = 0.5;
    std::vector<WakeNode> waiting;
    for (int k = 0; k < grid.length(); k += 2) {
        for (int j = 0; j < WakeGrid::width; j += 2) {
            for (int i = 0; i < WakeGrid::width; i += 2) {
                if (!(grid.lambda_2_in({i, j, k}, 2) < weaker * level)) continue;
                for (int n = 0; n < 8; ++n) waiting.push_back({i + n % 2, j + n / 2 % 2, k + n / 4});
            }
        }
    }
    std::vector<double> values(WakeGrid::index({0, 0, grid.length()}), NAN);
    std::vector<bool> seen(values.size());
    while (!waiting.empty()) {
        const WakeNode cell = waiting.back();
        waiting.pop_back();
        const std::size_t index = WakeGrid::index(cell);
        if (seen[index]) continue;
        seen[index] = true;
        const double value = grid.lambda_2_in(cell, 1);
        values[index] = std::isfinite(value) ? value : 0;
        for (int n = 0; n < 6 && value < level; ++n) {
            WakeNode next = cell;
            const int moved = next[n / 2] += n % 2 == 0 ? 1 : -1;
            if (moved >= 0 && moved < (n / 2 == 2 ? grid.length() : WakeGrid::width)) waiting.push_back(next);
        }
    }
    return values;
}

/// Takes the grid's steps out of a closed outline without shrinking it: Taubin (1995), SIGGRAPH. The points
/// at the `end` of the picture stay.
void smooth_outline(Outline& line, double end) {
    const std::size_t count = line.along.size() - 1;
    for (const double weight : {0.5, -0.52, 0.5, -0.52, 0.5, -0.52, 0.5, -0.52}) {
        for (std::vector<double>* values : {&line.across, &line.along}) {
            const std::vector<double> old = *values;
            for (std::size_t i = 0; i < count; ++i) {
                const double middle = (old[(i + count - 1) % count] + old[i + 1]) / 2;
                if (line.along[i] != end) (*values)[i] += weight * (middle - old[i]);
            }
            values->back() = values->front();
        }
    }
}

Outline axis_across(const Sheet& sheet, Outline style) {
    style.part = Outline::Part::axis;
    const std::size_t rows = sheet.values.size() / sheet.width;
    for (const std::size_t row : {std::size_t{0}, rows - 1}) {
        const auto [across, along] =
            sheet.place(static_cast<double>(sheet.width - 1) / 2, static_cast<double>(row));
        style.across.push_back(across);
        style.along.push_back(along);
    }
    return style;
}

/// The region where `value` is below the level, from both sides. The values are those of every `stride`-th
/// node, or with a stride of 1 those of the cells.
std::vector<Outline> silhouettes(const WakeGrid& grid, int stride,
                                 const std::function<double(WakeNode)>& value, Outline style) {
    const int extra = stride == 1 ? 0 : 1;
    const int width = WakeGrid::width / stride + extra, length = grid.length() / stride + extra;
    const auto position = [&](double index) { return stride == 1 ? index + 0.5 : stride * index; };
    constexpr std::array depths{-0.75, -0.5, -0.25, 0.0, 10.0};
    std::vector<Outline> outlines;
    for (style.view = 0; style.view < 2; ++style.view) {
        Sheet least{static_cast<std::size_t>(width), std::vector<double>(1UL * width * length, NAN),
                    [&](double i, double k) { return grid.place(style.view, position(i), position(k)); }};
        int slice = 0;
        for (const double depth : depths) {
            for (; slice < width && grid.aside(position(slice)) <= depth; ++slice) {
                for (int n = 0; n < width * length; ++n) {
                    WakeNode node{stride * (n % width), stride * slice, stride * (n / width)};
                    if (style.view == 1) std::swap(node[0], node[1]);
                    least.values[n] = std::fmin(least.values[n], value(node));
                }
            }
            style.depth = depth;
            for (Outline& line : trace_outlines(least, style, true)) {
                smooth_outline(line, least.place(0, length - 1)[1]);
                outlines.push_back(std::move(line));
            }
        }
        if (!outlines.empty()) outlines.push_back(axis_across(least, style));
    }
    return outlines;
}

std::vector<Outline> plane_contours(WakeGrid& grid, Outline style) {
    constexpr double reach = 5;
    std::vector<Outline> outlines;
    for (style.view = 0; style.view < 2; ++style.view) {
        Sheet sheet{
            WakeGrid::width + 1, {}, [&](double i, double k) {
                return style.view == 0 ? grid.place(0, i, k) : std::array{grid.aside(i), grid.x_parallel(k)};
            }};
        for (int k = 0; k <= grid.length() && WakeGrid::downstream(k - 1) < reach; ++k) {
            for (int i = 0; i <= WakeGrid::width; ++i)
                sheet.values.push_back(grid.u_parallel(style.view == 0 ? WakeNode{i, WakeGrid::middle, k}
                                                                       : WakeNode{WakeGrid::middle, i, k}));
        }
        for (int n = -2; n <= 6; ++n) {
            style.level = n / 5.0;
            for (Outline& line : trace_outlines(sheet, style, n == 0)) outlines.push_back(std::move(line));
        }
        outlines.push_back(axis_across(sheet, style));
    }
    return outlines;
}

}  // namespace

WakePicture picture_wake(const Flow& flow, const PictureSettings& settings) {
    WakeGrid grid(flow, settings.half_width);
    if (grid.length() == 0) return {};
    const std::vector<double> vortices = find_vortices(grid, settings.lambda_2);
    // The paper's 1.2 is from 0.82 to 0.93 of the speeds of its cases.
    const double speed = norm(flow.particle_velocity - flow.ambient_velocity);
    const double deficit = speed > 1.25 && speed < 1.6 ? 1.2 : std::round(88 * speed) / 100;
    const auto lambda_2_of = [&](WakeNode cell) { return vortices[WakeGrid::index(cell)]; };
    const auto u_parallel_at = [&](WakeNode node) { return grid.u_parallel(node); };
    WakePicture picture{
        .vortices = silhouettes(grid, 1, lambda_2_of, {.phase = settings.phase, .level = settings.lambda_2}),
        .planes = plane_contours(grid, {.phase = settings.phase})};
    if (std::isnan(settings.phase))
        picture.deficit = silhouettes(grid, 2, u_parallel_at, {.phase = NAN, .level = deficit});
    return picture;
}

}  // namespace spherebench::metrics

#include "spherebench/metrics/sampling/local_fit.hpp"

namespace spherebench::metrics {
namespace {

/// The sum of the weights' magnitudes is the most by which a fit amplifies an error. Interpolation has about
/// 1.4, and the parabola through three points has 7 one step beyond them.
constexpr double mild_amplification = 2.5;
constexpr double worst_amplification = 25;

/// Coordinates in which a cell is a unit cube: the inverse of its shape's Cholesky factor.
class Metric {
public:
    /// No width counts as less than `floor`.
    Metric(const CellShape& cell, double floor) : flat_axis_(cell.xx == 0 ? 0 : cell.yy == 0 ? 1 : 2) {
        const double added = floor * floor;
        reach = {std::sqrt(cell.xx + added), std::sqrt(cell.yy + added), std::sqrt(cell.zz + added)};
        x_ = 1 / reach.x;
        yx_ = cell.xy * x_;
        zx_ = cell.xz * x_;
        y_ = 1 / std::sqrt(cell.yy + added - yx_ * yx_);
        zy_ = (cell.yz - zx_ * yx_) * y_;
        z_ = 1 / std::sqrt(cell.zz + added - zx_ * zx_ - zy_ * zy_);
    }

    Vec3 operator()(Vec3 step) const {
        const double x = step.x * x_;
        const double y = (step.y - yx_ * x) * y_;
        const double z = (step.z - zx_ * x - zy_ * y) * z_;
        // The axis along which a flat cell has no width comes last.
        return flat_axis_ == 2 ? Vec3{x, y, z} : flat_axis_ == 1 ? Vec3{z, x, y} : Vec3{y, z, x};
    }

    /// Half the sides of the box around the unit ball.
    Vec3 reach;

private:
    int flat_axis_;
    double x_, y_, z_, yx_, zx_, zy_;
};

struct Neighbour {
    /// From the point, in the metric.
    Vec3 step;
    double squared_distance;
    /// The true one.
    double distance;
    const float* values;
};

struct Fit {
    Vec3 value;
    double amplification = HUGE_VAL;
    /// The error is at most this, times the first derivative that the polynomial lacks.
    double error_bound = HUGE_VAL;
    /// The true distance of the farthest site.
    double reach = 0;
};

/// The first column of the inverse of a symmetric matrix, of which the lower triangle is given.
template <int N>
bool first_of_inverse(double (&matrix)[N][N], double (&column)[N]) {
    for (int i = 0; i < N; ++i) {
        for (int j = 0; j <= i; ++j) {
            double sum = matrix[i][j];
            for (int k = 0; k < j; ++k) sum -= matrix[i][k] * matrix[j][k];
            if (i == j && !(sum > 1e-11 * matrix[0][0] * matrix[0][0] && sum > 1e-7 * matrix[i][i]))
                return false;
            matrix[i][j] = i == j ? std::sqrt(sum) : sum / matrix[j][j];
        }
        column[i] = i == 0 ? 1 : 0;
        for (int k = 0; k < i; ++k) column[i] -= matrix[i][k] * column[k];
        column[i] /= matrix[i][i];
    }
    for (int i = N - 1; i >= 0; --i) {
        for (int k = i + 1; k < N; ++k) column[i] -= matrix[k][i] * column[k];
        column[i] /= matrix[i][i];
    }
    return true;
}

/// A polynomial of N terms through the first `count` neighbours, whose weights fade to nothing at `radius`.
/// A quadratic has 10 terms and a linear one 4; in a plane they have 6 and 3.
template <int N>
Fit fit_polynomial(const std::vector<Neighbour>& neighbours, std::size_t count, double radius,
                   std::size_t components) {
    const auto terms = [&](const Neighbour& neighbour) {
        const auto [x, y, z] = 1 / radius * neighbour.step;
        if constexpr (N == 6) {
            return std::array{1.0, x, y, x * x, y * y, x * y};
        } else {
            return std::array{1.0, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z};
        }
    };
    const auto nearness = [&](const Neighbour& neighbour) {
        const double fading = 1 - neighbour.squared_distance / (radius * radius);
        return fading * fading * fading * fading;
    };
    double normal[N][N] = {};
    for (std::size_t n = 0; n < count; ++n) {
        const auto term = terms(neighbours[n]);
        const double near = nearness(neighbours[n]);
        for (int i = 0; i < N; ++i) {
            for (int j = 0; j <= i; ++j) normal[i][j] += near * term[i] * term[j];
        }
    }
    double column[N];
    if (!first_of_inverse(normal, column)) return {};
    Fit fit{{}, 0, 0, 0};
    for (std::size_t n = 0; n < count; ++n) {
        const Neighbour& neighbour = neighbours[n];
        const auto term = terms(neighbour);
        double weight = 0;
        for (int i = 0; i < N; ++i) weight += column[i] * term[i];
        weight *= nearness(neighbour);
        const float* const values = neighbour.values;
        fit.value =
            fit.value + weight * (components == 3 ? Vec3{values[0], values[1], values[2]} : Vec3{values[0]});
        fit.amplification += std::abs(weight);
        fit.error_bound +=
            std::abs(weight) * neighbour.distance * neighbour.distance * (N > 4 ? neighbour.distance : 1);
        fit.reach = std::max(fit.reach, neighbour.distance);
    }
    return fit.amplification <= worst_amplification ? fit : Fit{};
}

/// The sites around a point, nearest first.
class Neighbourhood {
public:
    Neighbourhood(Vec3 point, const Metric& metric, double widest, const SiteFinder& find)
        : point_(point), metric_(metric), widest_(widest), find_(find) {}

    template <int N>
    Fit best_fit(std::size_t components) {
        Fit best;
        for (std::size_t wanted = (N == 6 ? 2 : 3) * N + 2; wanted < 30 * N; wanted *= 2) {
            while (neighbours_.size() <= wanted && radius_ < widest_) widen();
            const std::size_t count = std::min(wanted, neighbours_.size());
            const double radius =
                count < neighbours_.size() ? std::sqrt(neighbours_[count].squared_distance) : radius_;
            const Fit fit = fit_polynomial<N>(neighbours_, count, radius, components);
            if (fit.error_bound > best.error_bound) break;
            best = fit;
            if (fit.amplification <= mild_amplification || count < wanted) break;
        }
        return best;
    }

private:
    void widen() {
        radius_ *= 1.4;
        sites_.clear();
        neighbours_.clear();
        find_(Bounds{point_, point_}.widened(radius_ * metric_.reach), sites_);
        for (const Site& site : sites_) {
            const Vec3 step = metric_(site.position - point_);
            if (dot(step, step) < radius_ * radius_)
                neighbours_.push_back({step, dot(step, step), norm(site.position - point_), site.values});
        }
        std::sort(neighbours_.begin(), neighbours_.end(), [](const Neighbour& a, const Neighbour& b) {
            return a.squared_distance < b.squared_distance;
        });
        drop_repeats();
    }

    /// Pieces repeat the points that they share, and some writers give every cell points of its own.
    void drop_repeats() {
        std::size_t kept = 0;
        for (const Neighbour& next : neighbours_) {
            bool repeats = false;
            for (std::size_t i = kept;
                 !repeats && i > 0 && next.squared_distance - neighbours_[i - 1].squared_distance < 1e-3;
                 --i) {
                const Vec3 apart = next.step - neighbours_[i - 1].step;
                repeats = dot(apart, apart) < 1e-8;
            }
            if (!repeats) neighbours_[kept++] = next;
        }
        neighbours_.resize(kept);
    }

    Vec3 point_;
    Metric metric_;
    double widest_;
    const SiteFinder& find_;
    double radius_ = 1.55;
    std::vector<Site> sites_;
    std::vector<Neighbour> neighbours_;
};

template <int N>
Fit fit_in_best_metric(Vec3 point, const CellShape& cell, std::size_t components, const SiteFinder& find) {
    // The metric of a thin cell among round ones would pick distant sites along its plane. So the fit is
    // repeated with rounder metrics, and the best one is kept.
    Fit best;
    for (const double floor : {1e-5, 0.02, 0.15, 1.0}) {
        const Metric metric(cell, floor * cell.diagonal());
        const Fit fit = Neighbourhood(point, metric, floor < 1 ? 5.5 : 50, find).best_fit<N>(components);
        if (fit.error_bound < best.error_bound) best = fit;
        if (best.error_bound < HUGE_VAL && best.reach < 3.2 * cell.diagonal()) break;
    }
    return best;
}

}  // namespace

double CellShape::width(Vec3 direction) const {
    const auto [x, y, z] = direction;
    return std::sqrt(xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z));
}

std::optional<Vec3> fit_locally(Vec3 point, const CellShape& cell, std::size_t components,
                                const SiteFinder& find) {
    const bool is_flat = cell.xx == 0 || cell.yy == 0 || cell.zz == 0;
    Fit fit = (is_flat ? fit_in_best_metric<6> : fit_in_best_metric<10>)(point, cell, components, find);
    if (fit.error_bound == HUGE_VAL)
        fit = (is_flat ? fit_in_best_metric<3> : fit_in_best_metric<4>)(point, cell, components, find);
    return fit.error_bound < HUGE_VAL ? std::optional(fit.value) : std::nullopt;
}

}  // namespace spherebench::metrics

#include "spherebench/sem/advection.hpp"

#include <array>

#include "spherebench/sem/angles.hpp"

namespace spherebench::sem {
namespace {

/// Whether an element lies outside the near field: beside the square around the sphere, or well downstream.
bool is_far(const Element& element) {
    const Point centre = element.at(0, 0);
    return centre.r > 1 || centre.z > 5;
}

/// The advection term of one element after another. Products are formed at the angles, where the element's
/// values stay in the first-level cache.
template <int blocks, class Size>
class Advection {
public:
    Advection(const Discretization& grid, const VectorField& velocity, const protocol::Vector& frame,
              SkewForm form, Size size)
        : grid_(grid),
          velocity_(velocity),
          frame_{Real(frame[0]), Real(frame[1]), Real(frame[2])},
          everywhere_(form == SkewForm::everywhere),
          size_(size) {
        for (int block = 0; block < blocks; ++block) numbers_[block] = mode_numbers(block);
        const std::vector<double>& weights = grid.velocity.basis.weights;
        for (int entry = 0; entry < size_ * size_; ++entry) {
            slope_[entry] = static_cast<Real>(grid.velocity.basis.slope[entry]);
            of_flux_[entry] = slope_[entry] * weights[entry / size_] / weights[entry % size_];
        }
    }

    void add_part(int part, VectorField& result) const {
        static const Angles<blocks> angles;
        thread_local std::vector<Values> values;
        thread_local std::vector<Terms> terms;
        values.resize(size_ * size_);
        terms.resize(size_);
        const unsigned left_out = everywhere_ ? boundary::axis : 0;
        for (const int element : grid_.tree.elements[part]) {
            const bool skew = everywhere_ || is_far(grid_.mesh.elements[element]);
            const int* const nodes = grid_.velocity.nodes_of(element);
            const int* const next = grid_.velocity.nodes_of(grid_.tree.next[element]);
            for (int q = 0; q < size_ * size_; ++q) {
                result.prefetch(grid_.velocity.slot(nodes[q], part));
                to_values(angles, nodes[q], grid_.metrics_of(element)[q], skew ? 0.5 : 1, values[q]);
            }
            for (int j = 0; j < size_; ++j) {
                for (int i = 0; i < size_; ++i) {
                    velocity_.prefetch(next[j * size_ + i]);
                    if (skew && (grid_.velocity.boundaries[nodes[j * size_ + i]] & left_out) == 0) {
                        advect<true>(angles, element, i, j, values.data(), terms[i]);
                    } else {
                        advect<false>(angles, element, i, j, values.data(), terms[i]);
                    }
                }
                for (int i = 0; i < size_; ++i) {
                    const int slot = grid_.velocity.slot(nodes[j * size_ + i], part);
                    for (int block = 0; block < blocks; ++block) {
                        result.block(block)[slot] += angles.to_modes(terms[i].data(), block);
                    }
                }
            }
        }
    }

private:
    static constexpr int groups = Angles<blocks>::groups;
    static constexpr std::array components{&VectorWave::x, &VectorWave::y, &VectorWave::z};
    using Terms = std::array<typename Angles<blocks>::Folded, 3>;

    /// A node's velocity at the angles, and the weighted rates at which the fluid crosses xi and eta there.
    /// In the skew-symmetric form each of its two terms takes half of those rates.
    struct Values {
        Lanes velocity[3][groups];
        Lanes along_xi[groups];
        Lanes along_eta[groups];
    };

    [[gnu::always_inline]] void to_values(const Angles<blocks>& angles, int node, const Metric& metric,
                                          Real share, Values& values) const {
        const VectorWave& waves = velocity_.block(0)[node];
#pragma GCC unroll 3
        for (int c = 0; c < 3; ++c)
            angles.to_values(&(waves.*components[c]), 3 * grid_.velocity.slots(), values.velocity[c]);
#pragma GCC unroll 3
        for (int g = 0; g < groups; ++g) {
            const Lanes radial = (values.velocity[0][g] + -frame_[0]) * angles.cos[g] +
                                 (values.velocity[1][g] + -frame_[1]) * angles.sin[g];
            const Lanes axial = values.velocity[2][g] + -frame_[2];
            values.along_xi[g] = share * metric.xi_z * axial + share * metric.xi_r * radial;
            values.along_eta[g] = share * metric.eta_z * axial + share * metric.eta_r * radial;
        }
    }

    /// The part of the term that comes from the derivatives in angle.
    template <bool skew>
    [[gnu::always_inline]] void advect_in_angle(const Angles<blocks>& angles, int node, Real area,
                                                const Values& values, Lanes (&term)[3][groups]) const {
#pragma GCC unroll 3
        for (int c = 0; c < 3; ++c) {
            Wave turning[blocks];
            for (int block = 0; block < blocks; ++block) {
                turning[block] = differentiate(velocity_.block(block)[node].*components[c], numbers_[block]);
            }
            angles.to_values(turning, 1, term[c]);
        }
#pragma GCC unroll 3
        for (int g = 0; g < groups; ++g) {
            const Lanes x = values.velocity[0][g] + -frame_[0];
            const Lanes y = values.velocity[1][g] + -frame_[1];
            const Lanes rate = area * (y * angles.cos[g] - x * angles.sin[g]);
            const Lanes half_slope =
                area / 2 * ((term[1][g] - x) * angles.cos[g] - (term[0][g] + y) * angles.sin[g]);
#pragma GCC unroll 3
            for (int c = 0; c < 3; ++c) {
                term[c][g] = rate * term[c][g];
                if constexpr (skew) term[c][g] += half_slope * values.velocity[c][g];
            }
        }
    }

    [[gnu::always_inline]] static void resist_inflow(const Angles<blocks>& angles, Real surface,
                                                     const Values& values, Lanes (&term)[3][groups]) {
        for (int g = 0; g < groups; ++g) {
            const Lanes outward =
                values.velocity[0][g] * angles.cos[g] + values.velocity[1][g] * angles.sin[g];
            const Lanes inflow = -surface * negative_part(outward);
            for (int c = 0; c < 3; ++c) term[c][g] += inflow * values.velocity[c][g];
        }
    }

    /// The same for all the fluid that crosses a boundary inwards, in the frame of the mesh. `outward` holds
    /// half of its weighted rates, as in the skew-symmetric form.
    [[gnu::always_inline]] void resist_crossing(const Lanes (&outward)[groups], const Values& values,
                                                Lanes (&term)[3][groups]) const {
        const auto to_surface = static_cast<Real>(2 / grid_.velocity.basis.weights.back());
        for (int g = 0; g < groups; ++g) {
            const Lanes inflow = -to_surface * negative_part(outward[g]);
            for (int c = 0; c < 3; ++c) term[c][g] += inflow * values.velocity[c][g];
        }
    }

    /// Adds the derivatives in the half-plane. It takes one group of angles at a time, so that the sums fit
    /// in the registers of any processor.
    template <bool skew>
    [[gnu::always_inline]] void advect_in_plane(int i, int j, int g, const Values* values,
                                                Lanes (&term)[3][groups]) const {
        const Values& here = values[j * size_ + i];
        Lanes sums[3] = {term[0][g], term[1][g], term[2][g]};
        const auto add_line = [&](int place, const Values* line, int stride, Lanes(Values::*along)[groups])
            __attribute__((always_inline)) {
            const Lanes rate = (here.*along)[g];
            const int size = size_;
#pragma GCC unroll 1  // Unrolled, it spills the sums.
            for (int k = 0; k < size; ++k) {
                const Values& other = line[k * stride];
                Lanes weight = slope_[place * size_ + k] * rate;
                if constexpr (skew) weight += of_flux_[place * size_ + k] * (other.*along)[g];
#pragma GCC unroll 3
                for (int c = 0; c < 3; ++c) sums[c] += weight * other.velocity[c][g];
            }
        };
        add_line(i, values + j * size_, 1, &Values::along_xi);
        add_line(j, values + i, size_, &Values::along_eta);
#pragma GCC unroll 3
        for (int c = 0; c < 3; ++c) term[c][g] = sums[c];
    }

    /// The term at node (i, j).
    template <bool skew>
    [[gnu::always_inline]] void advect(const Angles<blocks>& angles, int element, int i, int j,
                                       const Values* values, Terms& terms) const {
        const int q = j * size_ + i;
        Lanes term[3][groups];
        const int node = grid_.velocity.nodes_of(element)[q];
        const Metric& metric = grid_.metrics_of(element)[q];
        advect_in_angle<skew>(angles, node, metric.area, values[q], term);
        const unsigned boundaries = grid_.velocity.boundaries[node];
        if (everywhere_) {
            if ((boundaries & boundary::side) != 0) resist_crossing(values[q].along_eta, values[q], term);
            if ((boundaries & boundary::outflow) != 0) resist_crossing(values[q].along_xi, values[q], term);
        } else if ((boundaries & boundary::side) != 0) {
            resist_inflow(angles, metric.eta_r / grid_.velocity.basis.weights.back(), values[q], term);
        }
        for (int g = 0; g < groups; ++g) advect_in_plane<skew>(i, j, g, values, term);
#pragma GCC unroll 3
        for (int c = 0; c < 3; ++c) Angles<blocks>::fold(term[c], terms[c]);
    }

    Lanes numbers_[blocks];
    /// The derivative's matrix, for the velocity and for a flux that already holds its node's weight.
    Real slope_[most_points * most_points];
    Real of_flux_[most_points * most_points];
    const Discretization& grid_;
    const VectorField& velocity_;
    std::array<Real, 3> frame_;
    bool everywhere_;
    Size size_;
};

}  // namespace

void add_advection(const Discretization& grid, int part, const VectorField& velocity,
                   const protocol::Vector& frame, SkewForm form, VectorField& result) {
    const auto add = [&]<int blocks, class Size>(Size size) {
        Advection<blocks, Size>(grid, velocity, frame, form, size).add_part(part, result);
    };
    const int points = grid.velocity.basis.size;
    if (grid.blocks() == 1) return with_points(points, [&](auto size) { add.template operator()<1>(size); });
    if (grid.blocks() == 2) return add.operator()<2>(points);
    if (grid.blocks() == 3) return add.operator()<3>(points);
    add.operator()<most_blocks>(points);
}

}  // namespace spherebench::sem

#include "spherebench/ibm/flow.hpp"

#include <atomic>
#include <chrono>
#include <cmath>
#include <numeric>

#include "spherebench/support/error.hpp"

namespace spherebench::ibm {

template <class Real>
Flow<Real>::Flow(const Grid& grid, double viscosity, int threads, protocol::StageClock* clock)
    : state_(grid), viscosity_(viscosity), clock_(clock), slabs_(grid.nz, threads) {
    for (Index slab = 0; slab < slabs_.count(); ++slab) sweepers_.emplace_back(grid.n, slabs_[slab]);
}

template <class Real>
double Flow<Real>::bytes_needed(const Grid& grid, int threads) {
    constexpr double planes_per_slab = 18;
    constexpr double planes_of_pivots = 40;
    const auto plane = static_cast<double>(Plane<Real>::size(grid.n));
    const auto vectors = static_cast<double>(6 * grid.n * round_up(grid.n, lanes<Real>));
    const auto spectrum = static_cast<double>(PlaneTransform<Real>::spectrum_size(grid.n));
    return sizeof(Real) *
           ((vectors + spectrum) * static_cast<double>(grid.nz + 3) + planes_of_pivots * spectrum +
            planes_per_slab * plane * static_cast<double>(Slabs::count_for(grid.nz, threads)));
}

template <class Real>
void Flow<Real>::assign(const Vector& inflow, const PlaneFunction& velocity) {
    const auto [n, nz] = grid();
    inflow_ = {};
    state_.inflow = {};
    change_frame(inflow);
    state_.shift = {};
    std::vector<Real> values(n * n);
    for (const int c : {0, 1, 2}) {
        for (Index k = 0; k <= nz; ++k) {
            velocity(c, k, values);
            if (c == 2 && k == nz - 1) {  // As much must leave as enters.
                const double mean =
                    std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(n * n);
                for (Real& value : values) value += static_cast<Real>(inflow[2] - mean);
            }
            for (Index j = 0; j < n; ++j) std::copy_n(&values[j * n], n, state_.predicted.row(c, j, k));
            for (Index i = 0; i < n * n; ++i) {
                largest_component_ = std::max<double>(largest_component_, std::abs(values[i]));
            }
        }
    }
    span_ = 0;
    held_ = {0, nz};
    project();
}

template <class Real>
void Flow<Real>::read(int variable, Index k, std::span<Real> values) const {
    const Index n = grid().n;
    const auto [velocity, potential] = sweepers_.front().read(state_, k);
    const auto to_pressure = static_cast<Real>(span_ > 0 ? 1 / span_ : 0);
    for (Index j = 0; j < n; ++j) {
        for (Index i = 0; i < n; ++i) {
            values[j * n + i] = variable == pressure_variable ? to_pressure * potential.row(j)[i]
                                                              : velocity.row(j, variable)[i];
        }
    }
}

template <class Real>
void Flow<Real>::change_frame(const Vector& velocity) {
    for (const int c : {0, 1, 2}) {
        inflow_[c] += velocity[c];
        // The field follows the rounded inflow, so that round-off does not pull them apart.
        const auto rounded = static_cast<Real>(inflow_[c]);
        state_.shift[c] += rounded - std::exchange(state_.inflow[c], rounded);
    }
}

template <class Real>
void Flow<Real>::predict(const Stage& stage, PlaneRange forced, const Observer<Real>& observer) {
    held_ = {forced.begin, forced.size() > 0 ? forced.end + 1 : forced.end};
    held_potential_.resize(held_.size() * grid().n * grid().n);
    const int count = threads();
    std::vector<double> seconds(count);
#pragma omp parallel num_threads(count)
    {
#pragma omp for schedule(static)
        for (int slab = 0; slab < count; ++slab) sweepers_[slab].prepare(state_, slabs_[slab]);
#pragma omp for schedule(static) nowait
        for (int slab = 0; slab < count; ++slab) {
            const auto start = std::chrono::steady_clock::now();
            sweepers_[slab].sweep(state_, {stage, viscosity_, held_, held_potential_.data(), observer,
                                           slab == 0 ? clock_ : nullptr});
            seconds[slab] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        }
    }
    slabs_.balance(seconds);
    lap("stencils");
    state_.shift = {};
    potential_scale_ = span_ > 0 ? stage.span / span_ : 0;
    span_ = stage.span;
    if (!stage.last) return;
    largest_component_ = 0;
    for (const Sweeper<Real>& sweeper : sweepers_)
        largest_component_ = std::max(largest_component_, sweeper.largest_component());
}

template <class Real>
void Flow<Real>::add_rate(const Stage& stage, int component, const Cell& first, std::span<const Real> rate) {
    Real* const predicted = &state_.predicted.at(component, first);
    Real* const stored = &state_.rates.at(component, first);
    const auto gamma = static_cast<Real>(stage.gamma);
#pragma omp simd simdlen(8)
    for (std::size_t i = 0; i < rate.size(); ++i) {
        predicted[i] += gamma * rate[i];
        stored[i] += rate_scale * rate[i];
    }
}

template <class Real>
void Flow<Real>::project() {
    for (Index j = 0; j < grid().n; ++j)
        std::fill_n(state_.predicted.row(2, j, -1), grid().n, state_.inflow[2]);
    std::vector<Index> left_over;
    for (const Sweeper<Real>& sweeper : sweepers_) {
        for (Index k = sweeper.slab().begin; k < sweeper.slab().end; ++k) {
            if (sweeper.left_over(grid(), held_, k)) left_over.push_back(k);
        }
    }
    const std::size_t count = sweepers_.size();
    std::atomic<std::size_t> next = 0;
#pragma omp parallel for num_threads(count) schedule(static)
    for (std::size_t slab = 0; slab < count; ++slab) {
        for (std::size_t i = next++; i < left_over.size(); i = next++)
            sweepers_[slab].transform_divergence(state_, left_over[i]);
    }
    lap("forward transforms");
    state_.poisson.solve(threads());
    lap("tridiagonal solves");
}

template <class Real>
void Flow<Real>::lap(std::string_view stage) const {
    if (clock_ != nullptr) clock_->lap(stage);
}

template <class Real>
void Flow<Real>::save(Hdf5Writer& checkpoint) const {
    const auto nz = static_cast<std::size_t>(grid().nz);
    const auto spectrum = static_cast<std::size_t>(state_.poisson.spectrum_size());
    checkpoint.attribute("layout", std::array<double, 4>{static_cast<double>(grid().n),
                                                         static_cast<double>(nz), sizeof(Real), lanes<Real>});
    checkpoint.attribute("inflow", inflow_);
    checkpoint.attribute("shift", Vector{state_.shift[0], state_.shift[1], state_.shift[2]});
    checkpoint.attribute("span", span_);
    checkpoint.attribute("largest_component", largest_component_);
    const auto plane = static_cast<std::size_t>(state_.predicted.plane_size());
    checkpoint.create<Real>("predicted", {nz + 1, plane});
    for (std::size_t k = 0; k <= nz; ++k) {
        checkpoint.write_slab("predicted", {{k, 0}, {1, plane}},
                              state_.predicted.row(0, 0, static_cast<Index>(k)));
    }
    checkpoint.create<Real>("potential", {nz, spectrum});
    for (std::size_t k = 0; k < nz; ++k) {
        checkpoint.write_slab("potential", {{k, 0}, {1, spectrum}},
                              state_.poisson.spectrum(static_cast<Index>(k)));
    }
}

template <class Real>
void Flow<Real>::load(const Hdf5Reader& checkpoint) {
    const Index n = grid().n;
    const Index nz = grid().nz;
    const std::vector<double> layout = checkpoint.numbers("layout", 4);
    Index width = 2;
    while (width < 16 && static_cast<double>(width) < layout[3]) width *= 2;
    if (layout != std::vector<double>{static_cast<double>(n), static_cast<double>(nz), sizeof(Real),
                                      static_cast<double>(width)}) {
        throw InputError(
            "{}: was written for another grid or precision. Resume with the settings that wrote it, or start "
            "the run again",
            checkpoint.path().string());
    }
    for (const int c : {0, 1, 2}) {
        inflow_[c] = checkpoint.numbers("inflow", 3)[c];
        state_.inflow[c] = static_cast<Real>(inflow_[c]);
        state_.shift[c] = static_cast<Real>(checkpoint.numbers("shift", 3)[c]);
    }
    span_ = checkpoint.number("span");
    largest_component_ = checkpoint.number("largest_component");

    std::vector<Real> stored;
    const auto read_plane = [&](const char* name, Index k, std::size_t size) {
        stored.resize(size);
        checkpoint.read_slab(name, {{static_cast<std::size_t>(k), 0}, {1, size}}, stored.data());
    };
    // The padding is restored as far as it fits, because its round-off affects later steps, and a resumed run
    // must be the same bit for bit.
    const Index pitch = round_up(n, width);
    const Index kept = std::min(pitch, round_up(n, lanes<Real>));
    for (Index k = 0; k <= nz; ++k) {
        read_plane("predicted", k, 3 * n * pitch);
        for (Index j = 0; j < n; ++j) {
            for (const int c : {0, 1, 2})
                std::copy_n(&stored[(3 * j + c) * pitch], kept, state_.predicted.row(c, j, k));
        }
    }
    using Transform = PlaneTransform<Real>;
    for (Index k = 0; k < nz; ++k) {
        read_plane("potential", k, Transform::spectrum_size(n, width));
        for (Index ky = 0; ky < n / 2; ++ky) {
            for (Index i = 0; i < 2 * kept; ++i) {
                state_.poisson.spectrum(k)[Transform::place(n, i / 2, ky, i % 2)] =
                    stored[Transform::place(n, i / 2, ky, i % 2, width)];
            }
        }
    }
}

template class Flow<float>;
template class Flow<double>;

}  // namespace spherebench::ibm

#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "spherebench/ibm/grid.hpp"

namespace spherebench::ibm {

/// Divides the planes among threads so that they finish together. Cores differ in speed, by design or because
/// another job shares one, so the division follows the times that the slabs took.
class Slabs {
public:
    /// Each slab repeats three inverse transforms of its neighbours, so thinner slabs gain little.
    static constexpr Index thinnest = 4;

    static Index count_for(Index planes, int threads) {
        return std::clamp<Index>(planes / thinnest, 1, threads);
    }

    Slabs(Index planes, int threads)
        : shares_(count_for(planes, threads), 1.0 / static_cast<double>(count_for(planes, threads))),
          bounds_(shares_.size() + 1, planes) {
        bounds_.front() = 0;
        divide();
    }

    Index count() const { return std::ssize(shares_); }
    PlaneRange operator[](Index slab) const { return {bounds_[slab], bounds_[slab + 1]}; }

    /// Moves the slabs' boundaries, given the time that each slab took.
    void balance(std::span<const double> seconds) {
        // A thread that was held up once must not lose most of its planes.
        constexpr double response = 0.3;
        if (std::ranges::min(seconds) <= 0) return;
        const auto speed = [&](Index slab) {
            return static_cast<double>((*this)[slab].size()) / seconds[slab];
        };
        double total = 0;
        for (Index slab = 0; slab < count(); ++slab) total += speed(slab);
        for (Index slab = 0; slab < count(); ++slab)
            shares_[slab] += response * (speed(slab) / total - shares_[slab]);
        divide();
    }

private:
    void divide() {
        const Index planes = bounds_.back();
        double share = 0;
        for (Index slab = 1; slab < count(); ++slab) {
            share += shares_[slab - 1];
            bounds_[slab] =
                std::clamp<Index>(std::lround(share * static_cast<double>(planes)),
                                  bounds_[slab - 1] + thinnest, planes - (count() - slab) * thinnest);
        }
    }

    std::vector<double> shares_;
    std::vector<Index> bounds_;
};

}  // namespace spherebench::ibm

#pragma once

#include <cmath>
#include <numbers>

#include "spherebench/sem/fourier.hpp"

namespace spherebench::sem {

/// Transforms between `blocks` blocks of modes and values at three times as many angles, which is enough to
/// form the advection term without aliasing (the 3/2 rule). At these sizes dense products in registers beat
/// an FFT. The angles are three thirds of the circle, symmetric about zero: one radix-3 step and the mirror
/// symmetry each halve the work of one direction. Inlined, the two transforms take longer to compile and are
/// no faster.
template <int blocks>
class Angles {
public:
    static constexpr int modes = blocks * Lanes::size;
    /// Lanes of angles: entry third * blocks + group.
    static constexpr int groups = 3 * blocks;

    Angles() {
        for (int index = 0; index < 3 * modes; ++index) {
            cos[index / Lanes::size].set(index % Lanes::size, std::cos(angle(index)));
            sin[index / Lanes::size].set(index % Lanes::size, std::sin(angle(index)));
        }
        for (int index = 0; index < modes; ++index) {
            const auto set = [&](Wave& table, double weight, double phase) {
                table.cos.set(index % Lanes::size, weight * std::cos(phase));
                table.sin.set(index % Lanes::size, weight * std::sin(phase));
            };
            const double weight = (index == 0 ? 1.0 : 2.0) / (3 * modes);
            for (int m = 0; m < modes; ++m) set(synthesis_[index / Lanes::size][m], 1, m * angle(index));
            for (int j = 0; j < pairs; ++j)
                set(analysis_[index / Lanes::size][j], weight, index * angle(first_paired + j));
        }
    }

    /// The values at all angles, of the modes in `waves`, whose blocks are `stride` Waves apart.
    [[gnu::noinline]] void to_values(const Wave* waves, int stride, Lanes* values) const {
        for (int group = 0; group < blocks; ++group) {
            // A rotation by 120 degrees leaves the modes 0, 3, 6, ... unchanged, and mixes the cosine and
            // sine of the others.
            Lanes steady = Lanes{} + waves->cos[0];
            Lanes in_phase{};
            Lanes quadrature{};
#pragma GCC unroll 32
            for (int m = 1; m < modes; ++m) {
                const Real* const wave = &reinterpret_cast<const Real&>(waves[m / Lanes::size * stride]);
                const Real a = wave[m % Lanes::size];
                const Real b = wave[m % Lanes::size + Lanes::size];
                const Wave& table = synthesis_[group][m];
                Lanes& sum = m % 3 == 0 ? steady : in_phase;
                sum = sum + a * table.cos + b * table.sin;
                if (m % 3 == 1) quadrature = quadrature + b * table.cos - a * table.sin;
                if (m % 3 == 2) quadrature = quadrature - b * table.cos + a * table.sin;
            }
            const Lanes middle = steady - 0.5 * in_phase;
            values[group] = steady + in_phase;
            values[blocks + group] = middle + std::numbers::sqrt3 / 2 * quadrature;
            values[2 * blocks + group] = middle - std::numbers::sqrt3 / 2 * quadrature;
        }
    }

    /// The sums and differences of values at opposite angles.
    struct Folded {
        Lanes even[2 * blocks];
        Lanes odd[2 * blocks];
    };

    [[gnu::always_inline]] static void fold(const Lanes* values, Folded& folded) {
#pragma GCC unroll 8
        for (int group = 0; group < 2 * blocks; ++group) {
            const Lanes opposite = reversed(values[(4 * blocks - 1 - group) % groups]);
            folded.even[group] = values[group] + opposite;
            folded.odd[group] = values[group] - opposite;
        }
    }

    /// One block of the modes of three folded components.
    [[gnu::noinline]] VectorWave to_modes(const Folded* folded, int block) const {
        VectorWave result{};
#pragma GCC unroll 12
        for (int j = 0; j < pairs; ++j) {
            const Wave& table = analysis_[block][j];
            const auto term = [&](const Folded& component) {
                return Wave{reinterpret_cast<const Real*>(component.even)[first_paired + j] * table.cos,
                            reinterpret_cast<const Real*>(component.odd)[first_paired + j] * table.sin};
            };
            result += {term(folded[0]), term(folded[1]), term(folded[2])};
        }
        return result;
    }

    Lanes cos[groups]{};
    Lanes sin[groups]{};

private:
    /// The angles between 0 and pi.
    static constexpr int first_paired = modes / 2;
    static constexpr int pairs = 3 * modes / 2;

    static double angle(int index) {
        return 2 * std::numbers::pi * (index - (modes - 1) / 2.0) / (3 * modes);
    }

    Wave synthesis_[blocks][modes]{};
    Wave analysis_[blocks][pairs]{};
};

}  // namespace spherebench::sem

#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "spherebench/metrics/history.hpp"

/// Histories with known properties.
namespace spherebench::testing {

struct Motion {
    metrics::Vec3 velocity;
    metrics::Vec3 spin;
};

/// Rows about `step` apart; `jitter` is the share of a step by which each may be early or late.
inline metrics::History record(double duration, double step, const std::function<Motion(double)>& motion,
                               double jitter = 0, unsigned seed = 1) {
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> shift(-jitter, jitter);
    metrics::History history;
    for (int i = 0; i * step <= duration + 1e-9; ++i) {
        history.time.push_back((i + shift(engine)) * step);
        const Motion now = motion(history.time.back());
        history.velocity.push_back(now.velocity);
        history.spin.push_back(now.spin);
    }
    return history;
}

inline double wave(double frequency, double time, double phase = 0) {
    return std::sin(2 * std::numbers::pi * frequency * time + phase);
}

/// Case C's means, with `size` times its amplitudes.
inline Motion oblique(double time, double size) {
    return {{0.136 + size * 0.033 * wave(0.071, time), 0, -1.376 + size * 0.008 * wave(0.071, time, -0.6)},
            {0, -0.012 + size * 0.008 * wave(0.071, time, -2.75), 0}};
}

/// Case D's mean and rms values, from autoregressive processes with the correlation exp(-lag / memory).
inline metrics::History autoregressive(double duration, double step, double memory, unsigned seed) {
    std::mt19937 engine(seed);
    std::normal_distribution<double> normal;
    const double kept = std::exp(-step / memory);
    std::array<double, 6> state{};
    for (double& value : state) value = normal(engine);
    return record(duration, step, [&](double) {
        for (double& value : state) value = kept * value + std::sqrt(1 - kept * kept) * normal(engine);
        return Motion{{0.0854 * state[0], 0.0854 * state[1], -1.4604 + 0.0087 * state[2]},
                      {0.0067 * state[3], 0.0067 * state[4], 0.0013 * state[5]}};
    });
}

inline metrics::History turned(metrics::History history, double angle) {
    for (auto* column : {&history.velocity, &history.spin}) {
        for (metrics::Vec3& v : *column) {
            v = {v.x * std::cos(angle) - v.y * std::sin(angle), v.x * std::sin(angle) + v.y * std::cos(angle),
                 v.z};
        }
    }
    return history;
}

}  // namespace spherebench::testing

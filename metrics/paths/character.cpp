#include "spherebench/metrics/paths/character.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>

#include "spherebench/metrics/paths/unsteady.hpp"
#include "spherebench/metrics/signals/tail_fit.hpp"

namespace spherebench::metrics {
namespace {

using std::numbers::pi;
/// A horizontal vector as x + iy, or the amplitude and phase of a swing.
using Complex = std::complex<double>;

constexpr double bin_width = 0.25;  ///< Over 20 bins to a period of the fastest swing.

double degrees(Complex ratio) {
    return std::arg(ratio) * 180 / pi;
}

Complex horizontal_mean(const History& even, const std::vector<Vec3>& column, Window window) {
    return {tapered_mean(component(even, column, e_x), window),
            tapered_mean(component(even, column, e_y), window)};
}

/// The complex amplitude at `frequency`. The signal must span whole periods.
Complex swing_of(const Signal& signal, double frequency) {
    const double centre = mean(signal.value);
    Complex sum;
    for (std::size_t i = 0; i < signal.size(); ++i)
        sum += (signal.value[i] - centre) * std::polar(1.0, -2 * pi * frequency * signal.time[i]);
    return 2.0 * sum / static_cast<double>(signal.size());
}

void add_cycle(const History& even, const Assessment& assessment, Complex drift, Quantities& values) {
    // A zigzag has no mean drift, so its plane is taken from the direction of its oscillation.
    const Vec3 along = assessment.regime == Regime::zigzag
                           ? plane_of_motion(even)
                           : 1 / std::abs(drift) * Vec3{drift.real(), drift.imag(), 0};
    const Vec3 across = cross(e_z, along);
    const auto swing = [&](const std::vector<Vec3>& column, Vec3 direction) {
        return swing_of(component(even, column, direction), assessment.frequency);
    };
    const Complex sideways = swing(even.velocity, along);
    double& out_of_plane = values["out_of_plane"] = std::abs(swing(even.velocity, across) / sideways);
    if (!even.spin.empty()) {
        // The lower bound keeps the ratio small for a sphere that hardly rotates.
        const double roll = std::max(std::abs(swing(even.spin, across)), threshold::oscillating);
        out_of_plane = std::max(out_of_plane, std::abs(swing(even.spin, along)) / roll);
    }
    if (assessment.regime == Regime::zigzag) return;
    values["fall_phase"] = degrees(swing(even.velocity, e_z) / sideways);
    if (!even.spin.empty()) values["spin_phase"] = degrees(swing(even.spin, across) / sideways);
}

/// The sums of which the correlation of two series is made.
struct Correlation {
    double product = 0, first = 0, second = 0;

    void add(Complex a, Complex b) {
        product += (a * std::conj(b)).real();
        first += std::norm(a);
        second += std::norm(b);
    }
    double value() const { return product == 0 ? 0 : product / std::sqrt(first * second); }
};

/// The rms of the vectors in their weakest horizontal direction, divided by that in their strongest.
double isotropy(const std::vector<Complex>& vectors) {
    Complex squares;
    double energy = 0;
    for (const Complex vector : vectors) {
        squares += vector * vector;
        energy += std::norm(vector);
    }
    const double lopsided = energy > 0 ? std::min(1.0, std::abs(squares) / energy) : 1;
    return std::sqrt((1 - lopsided) / (1 + lopsided));
}

/// Smoothing times: a third of the period of the fast oscillation, and twice that period.
constexpr double ripple_time = 2, wandering_time = 12;

/// The horizontal oscillation that vortex shedding drives. A band-pass filter removes the grid's ripple and
/// the slow wandering of the path.
std::vector<Complex> fast_swing(const History& even, const std::vector<Vec3>& column) {
    std::vector<Complex> result(even.size());
    for (const Vec3 direction : {e_x, e_y}) {
        const Signal whole = component(even, column, direction);
        const Signal calm = smooth(whole, ripple_time);
        const Signal slow = smooth(whole, wandering_time);
        for (std::size_t i = 0; i < result.size(); ++i)
            result[i] += (calm.value[i] - slow.value[i]) * Complex(direction.x, direction.y);
    }
    return result;
}

/// The mean of `part` of a column over the rms of its fluctuation.
template <class Part>
double bias(const std::vector<History>& records, std::vector<Vec3> History::*column, Part part) {
    Complex sum;
    double squares = 0;
    double count = 0;
    for (const History& even : records) {
        for (const Vec3 value : even.*column) {
            sum += part(value);
            squares += std::norm(part(value));
            ++count;
        }
    }
    const double offset = std::norm(sum / count);
    return offset == 0 ? 0 : std::sqrt(offset / std::max(squares / count - offset, 1e-12 * offset));
}

/// Half of the frequency resolution of the shortest chaotic record.
constexpr double frequency_step = 0.001;
constexpr std::size_t all_steps = 400, driven_steps = 200;  ///< The wake drives little above 0.2.
constexpr std::size_t most_segments = 40;  ///< Bounds the work, as more hardly change the spectrum.

/// The power of the horizontal acceleration at each step of frequency up to 0.4, by Welch's method. A segment
/// is as long as a record of chaos must be, so that single frequencies stay apart.
std::vector<double> acceleration_spectrum(const std::vector<History>& records) {
    std::vector<double> power(all_steps);
    for (const History& even : records) {
        const std::size_t length =
            std::min(even.size() - 1, static_cast<std::size_t>(threshold::chaos_time / bin_width));
        const std::size_t segments = std::min(2 * (even.size() - 1) / length - 1, most_segments);
        for (std::size_t segment = 0; segment < segments; ++segment) {
            const std::size_t first = even.size() - length - segment * (length / 2);
            std::vector<Vec3> change(length);
            for (std::size_t i = 0; i < length; ++i) {
                change[i] = hann({-1, static_cast<double>(length)}, static_cast<double>(i)) *
                            (even.velocity[first + i] - even.velocity[first + i - 1]);
            }
            for (std::size_t k = 0; k < power.size(); ++k) {
                const Complex turn =
                    std::polar(1.0, 2 * pi * frequency_step * static_cast<double>(k) * bin_width);
                Complex x;
                Complex y;
                for (const Vec3 step : change) {
                    x = x * turn + step.x;
                    y = y * turn + step.y;
                }
                power[k] += std::norm(x) + std::norm(y);
            }
        }
    }
    return power;
}

void add_spectrum(const std::vector<History>& records, Quantities& values) {
    const std::vector<double> power = acceleration_spectrum(records);
    const double half = mean(power) * static_cast<double>(power.size()) / 2;
    std::size_t k = 0;
    for (double sum = power[0]; sum < half && k + 1 < power.size(); sum += power[k]) ++k;
    values["swing_frequency"] = frequency_step * static_cast<double>(k);
    const std::vector<double> band(power.begin(), power.begin() + driven_steps);
    values["broadness"] = half > 0 ? median(band) / mean(band) : 0;
}

/// Statistics that tell true chaos from an altered record, or from one whose spin is not driven by its
/// motion.
class Dynamics {
public:
    void add(const History& even, const std::vector<Complex>& swing, const std::vector<Complex>& roll,
             const Signal& fall, const Signal& speed) {
        const Signal x = smooth(component(even, even.velocity, e_x), wandering_time);
        const Signal y = smooth(component(even, even.velocity, e_y), wandering_time);
        const Signal twist = smooth(component(even, even.spin, e_z), ripple_time);
        const Signal slow_twist = smooth(twist, wandering_time);
        const double mean_fall = mean(fall.value);
        for (std::size_t i = 1; i + 1 < even.size(); ++i) {
            const Complex drift(x.value[i], y.value[i]);
            if (std::abs(drift) > 0) heading_ += drift / std::abs(drift);
            time_ += bin_width;
            lead_.add(fall.value[i] - mean_fall, speed.value[i + 1] - speed.value[i - 1]);
            if (even.spin.empty()) continue;
            // The sphere rolls about an axis across its path, which a drift tilts out of the horizontal.
            const double tilted = (swing[i] * std::conj(drift)).imag();
            tilt_.add(twist.value[i] - slow_twist.value[i], tilted);
            const std::size_t third = 3 * i / even.size();
            rolls_.at(third).add(roll[i], swing[i]);
            twists_.at(third).add(twist.value[i] - slow_twist.value[i], tilted);
            const Complex spin(even.spin[i].x, even.spin[i].y);
            const double side = static_cast<double>(third) - 1;
            rolling_.add(spin, Complex(0, 1) * drift);
            spin_shift_ += side * spin, drift_shift_ += side * Complex(0, 1) * drift;
            twist_shift_ += side * twist.value[i];
            ++spinning_bins_;
        }
    }

    /// Empty if the records together are shorter than chaos needs, as one realization of several may be.
    Quantities values() const {
        constexpr double nearly = 0.98;
        // The mean direction scatters less in a longer record, so its weight grows with the time. The weight
        // is capped, because a grid slightly prefers some directions.
        constexpr double most_weight = 1.3;
        if (time_ < nearly * threshold::chaos_time) return {};
        const double weight = std::min(most_weight, std::sqrt(time_ / threshold::chaos_time));
        Quantities values{{"one_way", weight * std::abs(heading_) * bin_width / time_},
                          {"fall_lead", lead_.value()}};
        if (rolls_[0].second == 0) return values;
        const auto growth = [](const std::array<Correlation, 3>& thirds) {
            const double late = thirds[2].first * thirds[0].second;
            const double early = thirds[0].first * thirds[2].second;
            return late == early ? 1
                                 : std::sqrt(std::max(late, early) / std::max(std::min(late, early), 1e-300));
        };
        values["spin_tilt"] = tilt_.value();
        values["spin_growth"] = std::max(growth(rolls_), growth(twists_));
        const auto shift = [&](double sum, const std::array<Correlation, 3>& thirds) {
            const double squares = thirds[0].first + thirds[1].first + thirds[2].first;
            return sum == 0 ? 0 : 3 * sum / std::sqrt(spinning_bins_ * std::max(squares, 1e-300));
        };
        // On some grids the horizontal spin follows the wandering drift, so that part is subtracted. The
        // vertical spin wanders three times as far as the remainder, so it gets less weight.
        constexpr double vertical_weight = 0.5;
        const Complex unexplained = spin_shift_ - rolling_.product / rolling_.second * drift_shift_;
        values["spin_trend"] = std::max(shift(std::abs(unexplained), rolls_),
                                        vertical_weight * shift(std::abs(twist_shift_), twists_));
        return values;
    }

private:
    double time_ = 0, spinning_bins_ = 0;
    /// Sums over the last third, less those over the first.
    Complex spin_shift_, drift_shift_;
    double twist_shift_ = 0;
    Complex heading_;
    Correlation lead_, tilt_, rolling_;
    /// The spin and what drives it, in each third of the records.
    std::array<Correlation, 3> rolls_, twists_;
};

}  // namespace

Quantities regular_character(const History& history, const Assessment& assessment) {
    const History even = resample(history, assessment.window, bin_width);
    const Complex drift = horizontal_mean(even, even.velocity, assessment.window);
    Quantities values;
    if (is_periodic(assessment.regime)) add_cycle(even, assessment, drift, values);
    if (even.spin.empty()) return values;
    values["vertical_spin"] = root_mean_square(without_ripple(component(even, even.spin, e_z)).value);
    const Complex spin = horizontal_mean(even, even.spin, assessment.window);
    if (assessment.regime == Regime::steady_vertical) {
        values["horizontal_spin"] = std::abs(spin);
    } else if (assessment.regime != Regime::zigzag) {
        values["spin_angle"] = degrees(spin / drift);
    }
    return values;
}

Quantities irregular_character(const std::vector<History>& records) {
    std::vector<History> all;
    std::vector<History> spinning;
    Correlation spin_coupling;
    Correlation fall_coupling;
    Dynamics dynamics;
    std::vector<Complex> swings;
    std::vector<Complex> rolls;
    for (const History& record : records) {
        const History& even = all.emplace_back(resample(record, record.tail(1e5), bin_width));
        const std::vector<Complex> swing = fast_swing(even, even.velocity);
        const std::vector<Complex> roll = fast_swing(even, even.spin);
        const Signal fall = without_ripple(component(even, even.velocity, e_z));
        const Signal speed = without_ripple(horizontal_magnitude(even, even.velocity));
        const double mean_fall = mean(fall.value);
        const double mean_speed = mean(speed.value);
        for (std::size_t i = 0; i < even.size(); ++i) {
            swings.push_back(swing[i]);
            rolls.push_back(roll[i]);
            fall_coupling.add(fall.value[i] - mean_fall, speed.value[i] - mean_speed);
            if (!even.spin.empty()) spin_coupling.add(roll[i], Complex(0, 1) * swing[i]);
        }
        dynamics.add(even, swing, roll, fall, speed);
        if (!even.spin.empty()) spinning.push_back(even);
    }
    const auto sideways = [](Vec3 v) { return Complex(v.x, v.y); };
    Quantities values{{"mean_drift", bias(all, &History::velocity, sideways)},
                      {"isotropy", isotropy(swings)},
                      {"fall_coupling", fall_coupling.value()}};
    add_spectrum(all, values);
    values.merge(dynamics.values());
    if (spinning.empty()) return values;
    values["isotropy"] = std::min(isotropy(swings), isotropy(rolls));
    values["spin_coupling"] = spin_coupling.value();
    values["mean_spin"] = std::max(bias(spinning, &History::spin, sideways),
                                   bias(spinning, &History::spin, [](Vec3 v) { return Complex(v.z); }));
    return values;
}

}  // namespace spherebench::metrics

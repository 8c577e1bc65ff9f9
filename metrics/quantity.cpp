#include "spherebench/metrics/quantity.hpp"

#include <algorithm>
#include <array>

namespace spherebench::metrics {
namespace {
namespace rows {

using enum Regime;
using enum Group;
using enum Rule;
using Rows = std::vector<Quantity>;

constexpr Regimes steady{steady_vertical, steady_oblique, helical};
constexpr Regimes periodic{oscillating_oblique, zigzag};
constexpr Regimes regular{steady_vertical, steady_oblique, oscillating_oblique, zigzag};
constexpr Regimes fixed{axisymmetric, steady_lift, shedding};
constexpr Regimes cyclic = periodic | Regimes{shedding};
constexpr Regimes irregular{chaotic, quasi_periodic};
constexpr Regimes unsteady{oscillating_oblique, zigzag, chaotic, quasi_periodic};
constexpr Regimes with_wake = steady | unsteady | fixed;
constexpr Regimes every = with_wake | Regimes{from_rest, confined};

// clang-format off
Rows integrity_rows() {
    return {
        {"G", "the Galileo number, where it is known", every, Data::none, integrity, holds, 0.015,
         "The viscosity, gravity or diameter is not the case's; gravity counts with the density ratio less 1.",
         "G", "", "G", "", 0, 2},
        {"reynolds", "the Reynolds number of a fixed sphere, where it is known", fixed, Data::none, integrity, holds, 0.015,
         "The viscosity, the stream's speed or the diameter is not the case's; the viscosity is the kinematic one.",
         "reynolds", "", "Re", "", 0, 2},
        {"history", "every row is finite and of a plausible size, and time goes on", every, Data::none, integrity, holds, 0,
         "The solver blew up or hung, and went on writing."},
        {"positions", "the positions follow the velocities, in some usual frame", every, Data::position, integrity, holds, 0,
         "Times, positions and velocities are in different units or frames, or their columns are mixed up."},
        {"stability", "the rows neither jump to and fro nor flutter", every, Data::none, integrity, holds, 0,
         "The coupling of sphere and fluid is unstable: it is explicit for too light a sphere, or the step is too long."},
        {"realizations", "no stretch of chaos counts twice", irregular, Data::none, integrity, holds, 0,
         "The solver ignores the seed, or a record was copied or restarted from an earlier state."},
        {"field", "the field is finite, and its sphere moves as the history's does", with_wake, Data::field, integrity, holds, 0,
         "The field has diverged, is only partly written, or belongs to another run, time or frame."},
        {"divergence", "of the velocity, over its three terms (rms)", with_wake, Data::field, integrity, at_most, 0.35,
         "The components are mixed up or scaled differently, or the field was written before the projection.",
         "", "", "", "", 0, 3},
    };
}

Rows physics_rows() {
    const auto row = [](std::string_view name, std::string_view meaning, Regimes regimes, Data needs, Rule rule,
                        double limit, std::string_view cause, int decimals = 3, double drift_scale = 0) {
        return Quantity{name, meaning, regimes, needs, physics, rule, limit, cause, "", "", "", "", drift_scale, decimals};
    };
    const char* const torque =
        "The torque is missing or has the wrong sign or axis, or the spin's components were permuted or mirrored alone.";
    const char* const lag = "A load lags the motion, the inertia is wrong, or the columns were written at different times.";
    const char* const bias = "A constant force or torque acts, as from a lopsided wall, grid or inflow.";
    return {
        row("regime", "the kind of path, or of a fixed sphere's wake", with_wake, Data::sideways, holds, 0,
            "Too coarse a grid or a dissipative scheme shifts the onsets, as do a wrong viscosity, a narrow box and a missing perturbation."),
        row("vertical_spin", "rms of the spin about the vertical, which a mirror plane forbids", regular, Data::spin, at_most, 0.003,
            "The torque's components are mixed up, or the wall or the grid is not symmetric.", 5),
        row("horizontal_spin", "the mean spin on a vertical path", {steady_vertical}, Data::spin, at_most, 0.007, bias, 5),
        row("spin_angle", "from the drift to the mean spin, in degrees about the vertical", {steady_oblique, oscillating_oblique},
            Data::spin, within_degrees, 25, torque, 1, 1800),
        row("out_of_plane", "the swing that leaves the mirror plane, over the swing that keeps it", cyclic, Data::sideways,
            at_most, 0.25, "The two horizontal directions are not treated alike, or one lags the other."),
        row("fall_phase", "by which u_pV leads u_pH, in degrees", {oscillating_oblique}, Data::sideways, within_degrees, 35,
            lag, 1, 1800),
        row("spin_phase", "by which the spin across the plane leads u_pH, in degrees", {oscillating_oblique}, Data::spin,
            within_degrees, 35, lag, 1, 1800),
        row("drag_phase", "by which the drag leads the lift, in degrees", {shedding}, Data::sideways, within_degrees, 35,
            "The force's components are mixed up or of different times, or it lacks its viscous or its pressure part.", 1, 1800),
        row("stray_motion", "the largest sideways speed or spin of a fall that symmetry keeps straight", {from_rest, confined},
            Data::sideways, at_most, 0.03, bias, 5),
        row("mean_drift", "the mean horizontal velocity over its rms fluctuation", {chaotic}, Data::sideways, at_most, 2.5, bias),
        row("mean_spin", "the same for the horizontal or the vertical spin", {chaotic}, Data::spin, at_most, 1.5, bias),
        row("isotropy", "the least over the largest rms of the horizontal swing or spin, by direction", {chaotic}, Data::sideways,
            at_least, 0.3, "A symmetry is imposed or was never broken, or one direction is damped or lacks its torque."),
        row("swing_frequency", "the median frequency of the horizontal acceleration", {chaotic}, Data::sideways, within_factor, 1.4,
            "The unit of time is wrong, or the inertia is."),
        row("broadness", "the median over the mean of that acceleration's spectrum", {chaotic}, Data::sideways, at_least, 0.02,
            "A few frequencies are not chaos: the flow is forced, or a dissipative scheme has delayed the onset."),
        row("spin_coupling", "the correlation of the swings of spin and drift", {chaotic}, Data::spin, within, 0.4, torque, 3, 200),
        row("fall_coupling", "the correlation of u_pV with u_pH", {chaotic}, Data::sideways, within, 0.5, lag),
        row("stagnation", "the rise of pressure ahead of the sphere, over Bernoulli's", with_wake, Data::pressure, within, 0.1,
            "The pressure has another unit, factor or sign, holds its hydrostatic part, or is only the last correction.", 3, 5),
    };
}

Rows accuracy_rows() {
    const auto row = [](std::string_view name, std::string_view meaning, Regimes regimes, Data needs, Rule rule,
                        std::string_view cause, std::string_view symbol, std::string_view counterpart = "",
                        std::string_view scale = "u_pV") {
        return Quantity{name, meaning, regimes, needs, accuracy, rule, 0, cause, scale, counterpart, symbol};
    };
    const auto curve = [](std::string_view name, std::string_view stored, std::string_view meaning, Regimes regimes,
                          Data needs, std::string_view cause) {
        return Quantity{name, meaning, regimes, needs, accuracy, Rule::curve, 0, cause, "", "", "", stored};
    };
    const char* const drag = "The drag is off, from a coarse or diffuse wall, a narrow box, or a wrong viscosity or buoyancy.";
    const char* const lift = "The lift is off: the boundary layer is too coarse, or the effective G is wrong.";
    const char* const spin = "The torque is missing, wrongly scaled, or spoilt by a coarse wall; or the spin is in other units.";
    const char* const swing = "The scheme damps or feeds the oscillation, or the effective G or the inertia is wrong.";
    const char* const wake = "The wake is too coarse or too viscous, as with upwind advection, or a boundary is too near.";
    const char* const shed = "The boundary layer or the wake is too coarse, or the scheme is dissipative, which shifts the effective Re.";
    const char* const wall = "The pressure is wrongly scaled or noisy, or the wall is too coarse.";
    return {
        row("u_pV_early", "the vertical velocity at t = 1, after a start from rest", {from_rest}, Data::none, error,
            "The inertia is wrong: the displaced fluid counts twice or not at all, or a diffuse wall drags too much along. "
            "If u_pV is as far off, suspect the weight.", "u_{pV}(1)", "", "u_pV_early"),
        row("u_pV_peak", "the vertical velocity at its fastest, in a tank", {confined}, Data::none, error,
            "The drag is off, from a coarse wall or a wrong viscosity or buoyancy, or the tank's walls slip or are missing.",
            R"(\hat{u}_{pV})", "", "u_pV_peak"),
        row("C_D", "the mean drag coefficient of a fixed sphere", fixed, Data::none, error,
            "The wall is coarse or diffuse, the domain is narrow, the viscosity is wrong, or the force lacks a part or has other units.",
            "C_{D}", "", "C_D"),
        row("C_L", "its mean lift coefficient", fixed, Data::sideways, error, shed, "C_{L}", "", "C_D"),
        row("C_D_amplitude", "the amplitude of C_D", {shedding}, Data::none, size, shed, "C'_{D}", "", "C_D"),
        row("C_L_amplitude", "the amplitude of C_L", {shedding}, Data::sideways, size, shed, "C'_{L}", "", "C_D"),
        row("St", "the Strouhal number", {shedding}, Data::sideways, error,
            "The unit of time is wrong, the wake is too coarse, or the domain is narrow.", "St", "", "St"),
        row("u_pV", "the vertical velocity; after a start from rest, at t = 19", steady | Regimes{from_rest}, Data::none, error, drag,
            "u_{pV}", "u_pV_mean"),
        row("u_pH", "the horizontal speed", steady, Data::sideways, error, lift, "u_{pH}", "u_pH_mean"),
        row("omega_pH", "the horizontal spin", steady, Data::spin, error, spin, R"(\omega_{pH})", "omega_pH_mean"),
        row("L_r", "the recirculation length", steady | Regimes{axisymmetric, steady_lift}, Data::field, error, wake, "L_{r}", "L_r_mean", "L_r"),
        row("u_pV_mean", "the mean of u_pV", unsteady, Data::none, error, drag, R"(\overline{u}_{pV})", "u_pV"),
        row("u_pH_mean", "the mean of u_pH", periodic, Data::sideways, error, lift, R"(\overline{u}_{pH})", "u_pH"),
        row("omega_pH_mean", "the mean of omega_pH", periodic, Data::spin, error, spin, R"(\overline{\omega}_{pH})", "omega_pH"),
        row("u_pV_amplitude", "the amplitude of u_pV", periodic, Data::none, size, swing, "u'_{pV}"),
        row("u_pH_amplitude", "the amplitude of u_pH", periodic, Data::sideways, size, swing, "u'_{pH}"),
        row("omega_pH_amplitude", "the amplitude of omega_pH", periodic, Data::spin, size, spin, R"(\omega'_{pH})"),
        row("f", "the frequency", periodic, Data::sideways, error, "The inertia or the unit of time is wrong, or the wake is too coarse.",
            "f", "", "f"),
        row("L_r_mean", "the mean of L_r", cyclic, Data::field, error, wake, R"(\overline{L}_{r})", "L_r", "L_r"),
        row("L_r_amplitude", "the amplitude of L_r", cyclic, Data::field, error,
            "The snapshots are of one instant, or the scheme damps or feeds the oscillation.", "L'_{r}", "", "L_r"),
        row("u_pV_rms", "the rms fluctuation of u_pV", irregular, Data::none, size, swing, R"(\langle u''^2_{pV}\rangle^{1/2})"),
        row("u_pr_rms", "that of a horizontal velocity", irregular, Data::sideways, size, swing, R"(\langle u''^2_{pr}\rangle^{1/2})"),
        row("omega_pV_rms", "that of the vertical spin", irregular, Data::spin, size, spin, R"(\langle \omega''^2_{pV}\rangle^{1/2})"),
        row("omega_px_rms", "that of a horizontal spin", irregular, Data::spin, size, spin, R"(\langle \omega''^2_{px}\rangle^{1/2})"),
        curve("curve:fall", "fall", "the vertical velocity from rest to t = 20", {from_rest}, Data::none,
              "The drag, the weight or the sphere's mass is wrong, or the clock does not start at the release."),
        curve("curve:cycle", "cycle", "the motion over a period", periodic, Data::sideways, swing),
        curve("curve:axis", "axis", "the velocity along the wake's axis", regular | fixed, Data::field, wake),
        curve("curve:cross_perp", "cross_perp", "profiles in the plane of motion", regular | fixed, Data::field, wake),
        curve("curve:cross_Hz_perp", "cross_Hz_perp", "profiles across that plane", regular | fixed, Data::field, wake),
        curve("curve:cp", "cp", "the pressure coefficient on the wall", regular | fixed, Data::pressure, wall),
        curve("curve:cp_amplitude", "cp_amplitude", "its amplitude", cyclic, Data::pressure, wall),
        curve("curve:pdf", "pdf", "the densities of the fluctuations", irregular, Data::sideways, swing),
        curve("curve:autocorrelation", "autocorrelation", "their autocorrelations", irregular, Data::sideways, swing),
    };
}

Rows unjudged_rows() {
    const auto row = [](std::string_view name, std::string_view meaning, Data needs, int decimals = 2) {
        return Quantity{.name = name, .meaning = meaning, .needs = needs, .decimals = decimals};
    };
    const char* const zero = "the first zero of its autocorrelation";
    const char* const period = "the period of its autocorrelation";
    return {
        row("Re", "the Reynolds number of the path", Data::sideways),
        row("alpha", "the path's angle from the vertical, in degrees", Data::sideways, 3),
        row("u_pV_first_zero", zero, Data::none), row("u_pV_period", period, Data::none),
        row("u_pr_first_zero", zero, Data::sideways), row("u_pr_period", period, Data::sideways),
        row("omega_pV_first_zero", zero, Data::spin), row("omega_pV_period", period, Data::spin),
        row("omega_px_first_zero", zero, Data::spin), row("omega_px_period", period, Data::spin),
        row("L_r_at_x_pH", "where L_r is reached", Data::field, 0), row("L_r_at_z", "where L_r is reached", Data::field, 0),
    };
}
// clang-format on

}  // namespace rows
}  // namespace

std::string_view name_of(Group group) {
    return std::array{"integrity", "physics", "accuracy"}.at(static_cast<std::size_t>(group));
}

std::string_view name_of(Data data) {
    return std::array{"", "horizontal velocity", "spin", "position", "field", "pressure"}.at(
        static_cast<std::size_t>(data));
}

const std::vector<Quantity>& quantity_table() {
    using namespace rows;
    static const Rows table = [] {
        Rows all;
        for (const Rows& part : {integrity_rows(), physics_rows(), accuracy_rows(), unjudged_rows()})
            all.insert(all.end(), part.begin(), part.end());
        return all;
    }();
    return table;
}

const Quantity& quantity_named(std::string_view name) {
    static const Quantity unknown;
    const std::vector<Quantity>& table = quantity_table();
    const auto row =
        std::find_if(table.begin(), table.end(), [&](const Quantity& q) { return q.name == name; });
    return row != table.end() ? *row : unknown;
}

std::string stand_in(const std::string& name, const Quantities& values) {
    const std::string other(quantity_named(name).counterpart);
    return values.contains(name) ? name : values.contains(other) ? other : "";
}

}  // namespace spherebench::metrics

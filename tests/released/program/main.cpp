// A user's program, written against the installed headers of commit 621d59f. It must build and run unchanged.
#include <spherebench/metrics/convergence.hpp>
#include <spherebench/metrics/correlation.hpp>
#include <spherebench/metrics/curve.hpp>
#include <spherebench/metrics/error.hpp>
#include <spherebench/metrics/flow.hpp>
#include <spherebench/metrics/grid_flow.hpp>
#include <spherebench/metrics/history.hpp>
#include <spherebench/metrics/irregular.hpp>
#include <spherebench/metrics/kinematics.hpp>
#include <spherebench/metrics/numerics.hpp>
#include <spherebench/metrics/oscillation.hpp>
#include <spherebench/metrics/periodic.hpp>
#include <spherebench/metrics/profiles.hpp>
#include <spherebench/metrics/recirculation.hpp>
#include <spherebench/metrics/regime.hpp>
#include <spherebench/metrics/signal.hpp>
#include <spherebench/metrics/spectral_flow.hpp>
#include <spherebench/metrics/statistics.hpp>
#include <spherebench/metrics/steady.hpp>
#include <spherebench/metrics/tail_fit.hpp>
#include <spherebench/metrics/vec3.hpp>
#include <spherebench/metrics/vortex.hpp>
#include <spherebench/protocol/history_writer.hpp>
#include <spherebench/protocol/kick.hpp>
#include <spherebench/protocol/request.hpp>
#include <spherebench/protocol/snapshot.hpp>
#include <spherebench/protocol/solver.hpp>
#include <spherebench/protocol/sphere_state.hpp>
#include <spherebench/protocol/spinning.hpp>
#include <spherebench/protocol/stage_clock.hpp>
#include <spherebench/support/error.hpp>
#include <spherebench/support/files.hpp>
#include <spherebench/support/hdf5.hpp>
#include <spherebench/support/hdf5_datasets.hpp>
#include <spherebench/support/json.hpp>
#include <spherebench/support/text.hpp>
#include <spherebench/support/unicode.hpp>

using namespace spherebench;
using namespace spherebench::metrics;
using namespace spherebench::protocol;

namespace {

template <class... Values>
void use(const Values&...) {}

void expect(bool holds, const char* what) {
    if (!holds) throw InputError("it no longer holds that {}", what);
}

class Stream : public Flow {
public:
    std::optional<Vec3> velocity(Vec3) const override { return ambient_velocity; }
    std::optional<double> pressure(Vec3) const override { return 0; }
    std::optional<double> wall_pressure(Vec3 direction) const override { return sphere_radius * direction.z; }
    bool belongs_to_image(Vec3) const override { return false; }
};

class Fall : public Solver {
public:
    void step() override {
        stages_.start();
        time_ += 0.125;
        stages_.lap("fall");
    }
    double time() const override { return time_; }
    SphereState sphere() const override {
        return {.position = {0, 0, -time_}, .velocity = {0, 0, -1}, .spin = {}};
    }
    std::size_t cells() const override { return 8; }
    void write_snapshot(Hdf5Writer& file) const override {
        write_header(file, {"rectilinear", time_, sphere().position, sphere().velocity, {}, {}, false});
        for (const char* name : {"u", "v", "w"}) {
            write_variable<float>(file, name, Axes{{0, 1}, {0, 1}, {0, 1}},
                                  [](std::size_t, std::span<float> plane) {
                                      for (float& value : plane) value = 2;
                                  });
        }
    }
    void save(Hdf5Writer& checkpoint) const override { checkpoint.attribute("time", time_); }
    void load(const Hdf5Reader& checkpoint) override { time_ = checkpoint.number("time"); }

private:
    double time_ = 0;
};

void run_a_solver() {
    const TemporaryFolder folder;
    const Request asked{"A", 144, 1.5, 8, 1, 7, 1, false, {1}, Domain{0, 5, 5, 10}, Json::object(), ""};
    to_json(asked).write(folder / request_name);
    const Request request = read_request(folder / request_name);
    expect(request.case_name == "A" && request.galileo == 144 && request.density_ratio == 1.5 &&
               request.seed == 7 && request.domain.width == 5 && request.domain.downstream == 10,
           "a request is read back");
    Fall solver;
    expect(run_request(solver, request, folder.path(), [] { return false; }), "a run ends");
    expect(read_tail(folder / history_name, 1).starts_with("1,") && exists(folder / checkpoint_name) &&
               Json::read(folder / cost_name).number_or("cells", 0) == 8 &&
               solver.stages().totals().size() == 1,
           "a run leaves its files");
    const Hdf5Reader snapshot(folder / snapshot_name(0));
    expect(read_header(snapshot).particle_position[2] == -1 && snapshot.read("w/values").at(7) == 2 &&
               list_datasets(snapshot.path(), 100).size() == 12,
           "a snapshot is read back");
}

void measure_a_fall() {
    History history;
    for (int row = 0; row <= 200; ++row) {
        history.time.push_back(row / 4.0);
        history.velocity.push_back({0.3, 0.4, -1.2});
        history.spin.push_back({0.04, -0.03, 0});
    }
    const Assessment assessment = assess(history);
    const SteadyValues values = measure_steady(history, assessment.window);
    expect(assessment.regime == Regime::steady_oblique && name_of(assessment.regime) == "steady-oblique",
           "the regime is found");
    expect(std::abs(reynolds_number(values.u_pV, values.u_pH, 100) - 130) < 1e-6 &&
               std::abs(values.omega_pH - 0.05) < 1e-9,
           "steady values are measured");
    expect(std::abs(benchmark_error("u_pH", 0.2, Quantities{{"u_pV", -2}, {"u_pH", 0.1}}) - 0.05) < 1e-12,
           "an error is a fraction of u_pV");
    expect(std::abs(assess_convergence({{1, 17}, {2, 5}, GridValue{4, 2}}).order - 2) < 1e-3,
           "an order is found");
}

}  // namespace

// These need only compile and link.

void use_histories(const History& h, Window window) {
    use(h.size(), h.span().length(), h.tail(1).start, h.position, first_not_finite(h), slice(h, window),
        thin(h, 1), longest_gap(h, window), resample(h, window, 1), assess_irregularity(h),
        assess_periodicity(h, 1).has_value(), assess_steadiness(h, threshold::settled),
        assess(std::vector{h}, 1).size(), time_to_change(1, 1), least_rows);
    const Assessment a = assess(h, 1);
    use(a.frequency, a.trend, a.rate, a.more_time, a.ruled_out, is_steady(a.regime), is_periodic(a.regime),
        regime_named("zigzag"), threshold::vertical, threshold::oscillating, threshold::steady_time,
        threshold::periods, threshold::chaos_time, is_size_of_motion("f"), path_angle(1, 1));
    use(Regime::steady_vertical, Regime::oscillating_oblique, Regime::zigzag, Regime::chaotic,
        Regime::quasi_periodic, Regime::noise, Regime::transient, Trend::none, Trend::too_short,
        Trend::too_sparse, Trend::drift, Trend::sideways_growth, Trend::growing_oscillation,
        Trend::decaying_oscillation, Trend::few_periods, Trend::irregular);
    const Cycle cycle = measure_cycle(h, window, 1);
    use(cycle.u_pV.mean, cycle.u_pH.amplitude, cycle.omega_pH, cycle.curves, largest_phase_gap(h.time, 1));
    const Statistics s = measure_statistics({h});
    use(s.u_pV_mean.value, s.fluctuations[0].rms.uncertainty, s.fluctuations[0].autocorrelation, s.curves,
        fluctuation_names, component(h, h.velocity, e_x + e_y - 2 * e_z), horizontal_magnitude(h, h.spin),
        signal_of(h, h.velocity,
                  [](Vec3 v) { return dot(v, cross(v, v)) + norm(v) + horizontal(v) + v[0]; }));
}

void use_signals(const Signal& s, Window window, double* numbers) {
    use(s.size(), s.step(), s.time, mean(s.value), root_mean_square(s.value), largest_magnitude(s.value),
        hann(window, 1), tapered_mean(s, window), smooth(s, 1), autocorrelation({s}, 1), first_zero(s),
        main_period(s), from_extremes(s.value), Harmonics(s, 1).at(1), without_ripple(s), lowest_frequency,
        highest_frequency);
    const TailFit t = fit_tail(s);
    use(t.drift_rate, t.drift_passed, t.drift_left, t.frequency, t.oscillation_rate, t.amplitude, t.residual,
        t.largest_residual, t.ripple);
    const LinearFit fit = least_squares({s.time}, s.value);
    use(fit.coefficients, fit.residual, lagged_products(s.value),
        minimize([](double x) { return x; }, 0, 1, 9));
    lagrange(numbers, 2, 0.5, numbers);
    const Convergence c = assess_convergence({}, 0.1);
    use(name_of(c.sequence), c.extrapolated, c.index, c.least_ratio, c.finest.resolution, c.finest.value,
        c.predict(1), Sequence::too_short, Sequence::two_grids, Sequence::unchanged, Sequence::converging,
        Sequence::oscillating, Sequence::diverging);
}

void use_flows(const GridVariable& variable) {
    const GridFlow grid(GridData{{variable, variable, variable}, variable, Vec3{}, Vec3{}, true});
    const SpectralFlow spectral(SpectralData{{}, {}, {}, SpectralData::most_points, {}});
    Stream flow;
    flow.particle_velocity = {1, 2, 3};
    use(variable.coordinates[0], variable.value(0, 0, 0), grid.velocity({}).has_value(),
        grid.wall_pressure({}), spectral.pressure({}).value_or(0), flow.time,
        is_finite(flow.ambient_velocity));
    Curve curve = axis_profile(flow);
    curve.add_row({1, 2});
    const CurveDifference d = compare(pressure_coefficient(flow), wake_plane(flow)).front();
    const Envelope e = envelope(cross_profiles(flow));
    use(curve.name, curve.headings, curve.columns, curve.notes, curve.rows(), curve.column("x"), d.curve,
        d.column, d.largest, d.rms, find_curve({e.mean, e.amplitude}, "axis"));
    const Recirculation r = measure_recirculation(flow);
    const LocalAxes axes(flow.particle_velocity);
    const SampledFlow sampled = sample_flow(flow, SampleBox{8, 4, 2, 6});
    use(r.length, r.x_pH, r.z, axes.e_pH, axes.e_pHz_perp, axes.e_parallel, axes.e_perp, sampled.origin,
        sampled.spacing, sampled.count, sampled.velocity, sampled.lambda_2, lambda_2({e_x, e_y, e_z}));
}

int use_protocol(int argc, char** argv, const Request& request) {
    limit_spinning(argv);
    HistoryWriter history(history_name, 0);
    history.append(request.duration, {Kick(request).force(1), Vector{}, Vector{}});
    use(history.sync(), request.resolution, request.threads, request.resume, request.snapshot_times,
        request.options, request.initial_field, request.domain.diameter, request.domain.upstream,
        StageClock::Totals());
    return solver_main(
        argc, argv,
        Program{.validate = [](const Request&) {},
                .create = [](const Request&, const Path&) { return std::make_unique<Fall>(); }});
}

void use_support(const Path& path, std::vector<double>& numbers) {
    Hdf5Writer writer(path);
    writer.attribute("a", numbers);
    writer.attribute("a", std::string());
    writer.write("a", Shape{1}, numbers.data());
    writer.create<double>("a", {1});
    writer.write_slab("a", Slab{{0}, {1}}, numbers.data());
    writer.commit();
    const Hdf5Reader reader(path);
    reader.read_slab("a", {.start = {0}, .count = {1}}, numbers.data());
    use(reader.has_attribute("a"), reader.numbers("a", 1), reader.text("a"), reader.has("a"),
        reader.shape("a"));

    Json json = Json::parse(decode_text(valid_utf8(read_file(path, 1))), "a");
    json.set("a", Json::object({{"b", true}, {"c", 1}, {"d", "e"}}));
    json.push(Json::array(numbers));
    json.allow_only({"a"});
    use(json.boolean(), json.number(), json.number(0, 1), json.integer(0, 1), json.string(), json.numbers(),
        json.strings(), json.items(), json.members(), json.key(), json.find("a"), json.at("a"),
        json.string_or("a", ""));
    if (json.type() == Json::Type::null) json.refuse("a");

    write_file(partial_name(path),
               join(split(trim(lower_case(upper_case(printable(json.dump())))), ','), ";"));
    publish(path);
    require_known_format(parse_number("1").value_or(file_format), path);
    if (contains({"a"}, "b")) throw_write_error(path);
}

int main() try {
    run_a_solver();
    measure_a_fall();
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}

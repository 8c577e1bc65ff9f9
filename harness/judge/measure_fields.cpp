#include "spherebench/harness/judge/measure_fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/field_means.hpp"
#include "spherebench/harness/judge/field_pictures.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/metrics/flows/flow_laws.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/profiles.hpp"
#include "spherebench/metrics/recirculation.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Curve;
using metrics::Flow;
using metrics::History;
using metrics::Vec3;

/// A period needs as many snapshots as the paper takes, with no gap of more than this share of the period.
constexpr std::size_t least_snapshots = 5;
constexpr double widest_phase_gap = 0.3;
/// A field's sphere may differ from the history's by a grid's ripple; without a time, by case C's swing too.
constexpr double same_velocity = 0.025, same_swing = 0.08;
/// A motion within this share of its final speed has the final wake, to a tenth of the usual tolerance.
constexpr double nearly_settled = 0.005;
/// The stream needs this time to carry the disturbance of the start past the last profile, even if the
/// sphere's speed is steady sooner.
constexpr double wake_start = 20;
/// A stream may take this long to start.
constexpr double stream_start = 5;
/// Diameters from the centre: just short of where the search for L_r ends, and beyond any sphere's solid.
constexpr double far_behind = 5.9, beyond_solid = 1.5;
/// If a field's time is uncertain by more than this share of a period, its phase is unknown.
constexpr double widest_time_spread = 0.1;

std::vector<Curve> profiles_of(const Flow& flow) {
    std::vector<Curve> curves = cross_profiles(flow);
    curves.insert(curves.begin(), axis_profile(flow));
    // Nearer to the sphere, the pressure is more than 0.04 of the dynamic one above the ambient.
    const double upstream = flow.particle_velocity.z > flow.ambient_velocity.z ? 2 : -2;
    if (flow.pressure({0, 0, upstream})) curves.push_back(pressure_coefficient(flow));
    std::erase_if(curves, [](const Curve& curve) { return curve.rows() == 0; });
    return curves;
}

/// Whether the history's sphere moves so at that time, in whatever horizontal axes. A field that states no
/// time may be from any moment of a swing.
bool moves_so(const History& history, double time, Vec3 velocity) {
    const auto after = std::isnan(time)
                           ? history.time.end() - 1
                           : std::lower_bound(history.time.begin(), history.time.end() - 1, time);
    const auto row = static_cast<std::size_t>(after - history.time.begin());
    const Vec3 there = history.velocity[row];
    const double allowed = (std::isnan(time) ? same_swing : same_velocity) +
                           2 * norm(there - history.velocity[row > 0 ? row - 1 : 0]);
    return std::abs(velocity.z - there.z) < allowed &&
           std::abs(horizontal(velocity) - horizontal(there)) < allowed;
}

/// A field may have another unit of time than its history, which may count steps.
FileUnits units_of(const Flow& flow) {
    return {.time = flow.provenance().time_unit};
}

/// No larger field would mend a wake that is still reversed where the search for its end stops.
bool is_reversed_far_behind(const Flow& flow) {
    const Vec3 relative = flow.particle_velocity - flow.ambient_velocity;
    const std::optional<Vec3> velocity = flow.velocity(-far_behind / norm(relative) * relative);
    return velocity && dot(flow.particle_velocity - *velocity, relative) < 0;
}

/// Whether what is not finite at a point reaches further than a sphere that is filled with NaN could.
bool is_wider_than_sphere(const Flow& flow, Vec3 point) {
    const std::array steps{Vec3{beyond_solid, 0, 0}, Vec3{0, beyond_solid, 0}, Vec3{0, 0, beyond_solid}};
    return std::any_of(steps.begin(), steps.end(), [&](Vec3 step) {
        return !is_finite(flow.velocity(point + step).value_or(Vec3{})) ||
               !std::isfinite(flow.pressure(point + step).value_or(0));
    });
}

class FieldMeasurer {
public:
    FieldMeasurer(const std::vector<FieldSource>& fields, const History& course, std::optional<Vec3> constant,
                  Measured& result)
        : fields_(fields), course_(course), constant_(constant), result_(result) {
        result_.absent.erase(metrics::Data::field);
        result_.absent.erase(metrics::Data::pressure);
        result_.findings.try_emplace("field");
    }

    /// Every field from after the motion has settled is measured. If there is none, the latest is.
    void measure_settled() {
        const metrics::Assessment& assessment = result_.assessment;
        const FieldSource* latest = nullptr;
        std::unique_ptr<Flow> latest_flow;
        std::vector<MeasuredField> late;
        const auto measure = [&](const FieldSource& source, const Flow& flow) {
            if (result_.field_shortfall.empty()) result_.field_shortfall = flow.provenance().doubt_of_place;
            MeasuredField field = measure_instant(source, flow);
            if (has_wake()) field.curves = profiles_of(flow);
            if (!(flow.time < assessment.window.start)) late.push_back(field);
            result_.fields.push_back(std::move(field));
        };
        bool latest_is_measured = false;
        for (const FieldSource& source : fields_) {
            std::unique_ptr<Flow> flow = open(source);
            if (!flow) continue;
            const bool counts =
                assessment.regime != metrics::Regime::transient &&
                (!(flow->time < assessment.window.start) ||
                 (is_steady(assessment.regime) && flow->time > course_.span().start + wake_start &&
                  has_settled_by(flow->time)));
            if (counts) measure(source, *flow);
            if (latest_flow && flow->time < latest_flow->time) continue;
            latest = &source, latest_flow = std::move(flow), latest_is_measured = counts;
        }
        if (latest == nullptr) {
            result_.field_shortfall = fmt::format(
                "No field is from before the sphere nears the floor. Give one from {} or earlier.",
                time_text(course_.span().end, result_.units, 4));
            return;
        }
        if (!latest_is_measured) {
            if (latest_flow->provenance().doubt_of_place.empty() && is_steady(assessment.regime) &&
                !has_settled_by(latest_flow->time)) {
                result_.field_shortfall = fmt::format(
                    "{} is from {}, before the motion has settled. Give a field from {} or later.",
                    latest->name, time_text(latest_flow->time, units_of(*latest_flow)),
                    time_text(assessment.window.start, units_of(*latest_flow), 4));
            }
            measure(*latest, *latest_flow);
        }
        picture(*latest, *latest_flow);
        add_curves(picture_instant(*latest_flow, assessment.regime));
        if (late.empty()) late = result_.fields;
        report_use(late.size());
        if (!has_wake()) {
            result_.fields.clear();
            return;
        }
        const MeasuredField mean = mean_of_fields(late);
        for (const auto& [quantity, value] : mean.values) result_.values[quantity] = value;
        add_curves(mean.curves);
        result_.fields_in_mean = late.size();
    }

    void measure_period() {
        const metrics::Assessment& assessment = result_.assessment;
        std::vector<double> times;
        std::vector<double> lengths;
        std::map<std::string, std::vector<Curve>> curves;
        PeriodPictures pictures(measure_cycle(course_, assessment.window, assessment.frequency).start,
                                assessment.frequency);
        for (auto source = fields_.rbegin(); source != fields_.rend(); ++source) {
            const std::unique_ptr<Flow> flow = open(*source);
            if (!flow || flow->time < assessment.window.start) continue;
            const metrics::Provenance provenance = flow->provenance();
            if (!provenance.doubt_of_place.empty()) {
                result_.field_shortfall = provenance.doubt_of_place;
            } else if (std::isnan(flow->time) ||
                       provenance.time_spread * assessment.frequency > widest_time_spread) {
                result_.field_shortfall = fmt::format(
                    "{} states no time, and its sphere's place does not tell it. L_r needs at least {} "
                    "fields "
                    "that are spread over the period, so give each one's time with --field-time.",
                    source->name, least_snapshots);
            }
            lengths.push_back(measure_instant(*source, *flow).values.at("L_r"));
            if (times.empty()) picture(*source, *flow);
            pictures.offer(*source, *flow);
            times.push_back(flow->time);
            for (Curve& curve : profiles_of(*flow)) curves[curve.name].push_back(std::move(curve));
        }
        report_use(0);
        const bool is_covered = covers_a_period(times, assessment.frequency);
        add_curves(pictures.finish(is_covered && result_.field_shortfall.empty()));
        if (!is_covered) {
            if (!result_.field_shortfall.empty()) return;
            result_.field_shortfall = fmt::format(
                "L_r needs at least {} snapshots after {}, spread over the period of {}. The {} that were "
                "given from those times are not enough, so write more.",
                least_snapshots, time_text(assessment.window.start, result_.units, 4),
                duration_text(1 / assessment.frequency, result_.units), times.size());
            return;
        }
        const metrics::Oscillation length = metrics::from_extremes(lengths);
        result_.values["L_r_mean"] = length.mean;
        result_.values["L_r_amplitude"] = length.amplitude;
        for (const auto& [name, instants] : curves) {
            // Some of the fields may miss the extremes.
            if (instants.size() < times.size()) continue;
            const metrics::Envelope extremes = envelope(instants);
            result_.curves.push_back(extremes.mean);
            if (name == "cp") result_.curves.push_back(extremes.amplitude);
        }
    }

private:
    bool has_wake() const { return result_.values.contains("u_pV") || constant_; }

    void add_curves(const std::vector<Curve>& curves) {
        result_.curves.insert(result_.curves.end(), curves.begin(), curves.end());
    }

    /// Says which fields were measured, and notes if they lack the pressure.
    void report_use(std::size_t in_mean) {
        constexpr std::size_t most_named = 3;
        if (used_.empty()) return;
        if (without_pressure_ > 0) result_.partial.insert(metrics::Data::pressure);
        if (without_pressure_ == used_.size()) result_.absent.insert(metrics::Data::pressure);
        const std::size_t count = used_.size();
        if (count > most_named) used_ = {used_.front(), fmt::format("{} more", count - 2), used_.back()};
        std::string note =
            count == 1 ? fmt::format("The field that was measured is {}.", used_.front())
                       : fmt::format("The {} fields that were measured are {}.", count, join(used_, "; "));
        if (in_mean > 1 && has_wake())
            note += fmt::format(" The values are the mean of {}.",
                                in_mean == count ? "all" : fmt::format("the last {}", in_mean));
        if (count < fields_.size())
            note += fmt::format(" The other {} are not from the settled motion.", fields_.size() - count);
        result_.notes.push_back(note);
    }

    /// Of a field that has been measured.
    void picture(const FieldSource& source, const Flow& flow) {
        const std::vector<std::string> notes = flow.provenance().notes;
        result_.notes.insert(result_.notes.end(), notes.begin(), notes.end());
        const metrics::Recirculation bubble = bubbles_.at(&source);
        result_.curves.push_back(wake_plane(flow));
        result_.values["L_r_at_x_pH"] = bubble.x_pH;
        result_.values["L_r_at_z"] = bubble.z;
    }

    void find_fault(const std::string& fault) {
        if (result_.findings["field"].empty()) result_.findings["field"] = fault;
    }

    /// Every field must be finite and of this record, whether or not it is measured. Returns null for a field
    /// from after the sphere nears a floor.
    std::unique_ptr<Flow> open(const FieldSource& source) {
        std::unique_ptr<Flow> flow = source.open();
        if (result_.is_cut_at_floor && flow->time > course_.span().end) return nullptr;
        if (flow->time > course_.span().end + std::max(1.0, longest_gap(course_, course_.tail(1)))) {
            throw InputError(
                "{}: is from {}, but the history ends at {}. Give a field of this record, or the rest of the "
                "history",
                source.name, time_text(flow->time, units_of(*flow)),
                time_text(course_.span().end, result_.units));
        }
        const std::optional<Vec3> point = flow->stored_not_finite();
        // A code may fill the solid with NaN, and the solid may be elsewhere than we guess.
        if (point && (flow->provenance().doubt_of_place.empty() || is_wider_than_sphere(*flow, *point))) {
            find_fault(fmt::format(
                "{} is not finite near {:.3g},{:.3g},{:.3g} from the sphere's centre, in diameters.",
                source.name, point->x, point->y, point->z));
        }
        return flow;
    }

    /// Gives the field its value, and keeps in the result the one that is furthest from the right one.
    void keep_worst(metrics::Quantity name, std::optional<double> value, double right, MeasuredField& field) {
        if (!value) return;
        field.values[name] = *value;
        const auto [kept, is_new] = result_.values.try_emplace(name, *value);
        if (!std::isnan(kept->second) && !(std::abs(*value - right) <= std::abs(kept->second - right)))
            kept->second = *value;
    }

    MeasuredField measure_instant(const FieldSource& source, const Flow& flow) {
        const Vec3 velocity = flow.particle_velocity - flow.ambient_velocity;
        const bool is_straight = result_.absent.contains(metrics::Data::sideways);
        const bool agrees =
            constant_ ? flow.time < stream_start || norm(velocity - *constant_) < same_velocity
                      : flow.time < course_.span().start - 1 || !result_.field_shortfall.empty() ||
                            moves_so(course_, flow.time, is_straight ? Vec3{0, 0, velocity.z} : velocity);
        if (!is_finite(velocity)) {
            find_fault(fmt::format("In {} the sphere's velocity is not finite.", source.name));
        } else if (!agrees) {
            find_fault(fmt::format(
                "In {} the sphere has u_pV = {:.4g} and u_pH = {:.4g}, which the history does not "
                "have at that time.",
                source.name, velocity.z, horizontal(velocity)));
        }
        const metrics::Provenance provenance = flow.provenance();
        const Vec3 centre = provenance.centre;
        used_.push_back(fmt::format(
            "{}, {}, with the sphere at {:.6g},{:.6g},{:.6g}", source.name,
            std::isnan(flow.time) ? "without a time"
                                  : fmt::format("from the time {:.6g}", flow.time * provenance.time_unit),
            centre.x, centre.y, centre.z));
        if (provenance.doubt_of_place.empty() && result_.pressure_shortfall.empty())
            result_.pressure_shortfall = provenance.doubt_of_pressure;
        MeasuredField field{source.name};
        keep_worst("divergence", relative_divergence(flow), 0, field);
        keep_worst("stagnation", stagnation_ratio(flow), 1, field);
        if (!flow.pressure({0, 0, 1}) && !flow.pressure({0, 0, -1})) ++without_pressure_;

        const metrics::Recirculation bubble = bubbles_[&source] = measure_recirculation(flow);
        if (std::isnan(bubble.length) && result_.findings["field"].empty() && !is_reversed_far_behind(flow)) {
            result_.partial.insert(metrics::Data::field);
            if (result_.field_shortfall.empty())
                result_.field_shortfall = fmt::format(
                    "{} ends, or is masked, inside the recirculation region, so L_r cannot be measured. Give "
                    "a larger field, or --period "
                    "if the wake crosses a periodic edge.",
                    source.name);
        }
        field.values["L_r"] = bubble.length;
        return field;
    }

    /// The settled window is only the record's tail, so an earlier time counts if the motion is the same by
    /// then.
    bool has_settled_by(double time) const {
        constexpr double reach = 2;  // To either side, which averages a grid's ripple out.
        const metrics::Window settled = result_.assessment.window;
        if (!(time < settled.start)) return true;
        if (time < course_.span().start + reach) return false;
        const metrics::SteadyValues then = measure_steady(course_, {time - reach, time + reach});
        const metrics::SteadyValues end = measure_steady(course_, settled);
        return std::hypot(then.u_pV - end.u_pV, then.u_pH - end.u_pH) < nearly_settled * std::abs(end.u_pV);
    }

    const std::vector<FieldSource>& fields_;
    const History& course_;
    std::optional<Vec3> constant_;
    Measured& result_;
    /// A phrase for each field that was measured.
    std::vector<std::string> used_;
    std::map<const FieldSource*, metrics::Recirculation> bubbles_;
    std::size_t without_pressure_ = 0;
};

}  // namespace

bool covers_a_period(const std::vector<double>& times, double frequency) {
    return times.size() >= least_snapshots &&
           std::ranges::all_of(times, [](double time) { return std::isfinite(time); }) &&
           metrics::largest_phase_gap(times, frequency) < widest_phase_gap;
}

void measure_fields(const std::vector<FieldSource>& fields, const History& course,
                    std::optional<Vec3> constant, Measured& result) {
    if (fields.empty()) return;
    FieldMeasurer measurer(fields, course, constant, result);
    if (is_periodic(result.assessment.regime)) {
        measurer.measure_period();
    } else {
        measurer.measure_settled();
    }
}

}  // namespace spherebench::harness

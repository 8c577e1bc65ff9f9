#include "spherebench/harness/import/field/framed_flow.hpp"

#include <utility>

#include "spherebench/harness/import/field/placement.hpp"
#include "spherebench/metrics/flows/flow_laws.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// A flow in a code's own units and axes, seen in the paper's.
class FramedFlow : public metrics::Flow {
public:
    explicit FramedFlow(ForeignField field) : field_(std::move(field)) {
        std::optional<StoredField> stored;
        if (std::isnan(field_.time) || field_.is_alone) stored = read();
        time =
            (std::isnan(field_.time) ? stored.value().time * options_.time_unit.value_or(1) : field_.time) /
            frame_.time();
        // A steady solver counts iterations.
        if (options_.sphere_is_fixed && field_.is_alone && options_.times.empty() &&
            !is_within(time, history_))
            time = NAN;
        is_timed_ = !std::isnan(time);
        if (is_timed_) {
            require_within_history();
        } else {
            time = find_time(field_, Probe(stored.value().data), provenance_);
        }
        sphere_ = state_at(field_, std::isnan(time) ? history_.span().end : time);
        provenance_.centre = sphere_.position;
        provenance_.time_unit = frame_.time();
        particle_velocity = converted(sphere_.velocity);
        ambient_velocity = converted(sphere_.velocity - sphere_.relative);
        if (stored) adopt(std::move(*stored));
        if (field_.is_alone) own();
    }

    std::optional<Vec3> velocity(Vec3 offset) const override {
        const std::optional<Vec3> value = own().velocity(frame_.in_code(offset));
        return value ? std::optional(converted(*value)) : std::nullopt;
    }
    std::optional<double> pressure(Vec3 offset) const override {
        return scaled(own().pressure(frame_.in_code(offset)));
    }
    std::optional<double> wall_pressure(Vec3 direction) const override {
        return scaled(own().wall_pressure(frame_.in_code(direction)));
    }
    std::optional<double> far_pressure(Vec3 offset) const override {
        return scaled(own().far_pressure(frame_.in_code(offset)));
    }
    bool belongs_to_image(Vec3 offset) const override {
        return own().belongs_to_image(frame_.in_code(offset));
    }
    std::optional<Vec3> stored_not_finite() const override {
        const std::optional<Vec3> place = unguarded().stored_not_finite();
        return place ? std::optional(frame_.upright(*place)) : std::nullopt;
    }
    metrics::Provenance provenance() const override {
        own();
        return provenance_;
    }

private:
    Vec3 converted(Vec3 velocity) const { return 1 / frame_.speed * frame_.upright(velocity); }

    std::optional<double> scaled(std::optional<double> value) const {
        const double unit = density_ * frame_.speed * frame_.speed;
        return value ? std::optional(*value / unit) : std::nullopt;
    }

    const metrics::MeshFlow& unguarded() const {
        if (!own_) adopt(read());
        return *own_;
    }

    const Flow& own() const {
        if (!std::exchange(guarded_, true)) {
            const metrics::MeshData& data = unguarded().data();
            if (is_timed_ || frame_.is_fixed) confirm_place(field_, Probe(data), sphere_, provenance_);
            require_sphere_inside(data.velocity[0]);
            require_ambient_upstream();
            if (data.pressure) choose_density();
        }
        return unguarded();
    }

    StoredField read() const {
        StoredField stored = read_instant(field_.instant, options_);
        stored.data.period = options_.period;
        stored.data.diameter = frame_.length;
        return stored;
    }

    void adopt(StoredField stored) const {
        metrics::MeshData& data = stored.data;
        data.particle_position = sphere_.position;
        if (options_.sharp_interface) {
            data.sharp_interface = *options_.sharp_interface;
        } else if (data.pressure && has_sharp_wall(Probe(data).around(sphere_.position), sphere_.velocity)) {
            data.sharp_interface = true;
            provenance_.notes.push_back(
                fmt::format("{} holds no flow within the sphere, so c_p is read as on a sharp wall.", name_));
        }
        pressure_unit_ = stored.pressure_unit;
        own_ = std::make_unique<metrics::MeshFlow>(std::move(data));
    }

    /// Where nothing states the density, 1 stands only if the pressure then rises as Bernoulli's law says.
    void choose_density() const {
        const std::optional<double> given = options_.fluid_density;
        if (pressure_unit_ == PressureUnit::per_density) return;
        if (pressure_unit_ == PressureUnit::pascal && !given) {
            throw InputError(
                "{}: its pressure is in Pa, as its dimensions say. Give the density with --fluid-density, or "
                "leave the pressure out with --pressure-array none",
                name_);
        }
        if (given && (pressure_unit_ == PressureUnit::pascal || !frame_.has_kinematic_pressure)) {
            density_ = *given;
            return;
        }
        const double ratio = stagnation_ratio(*this).value_or(NAN);
        const auto confirms = [&](double density) {
            return std::abs(ratio / density - 1) <= metrics::Quantity("stagnation")->limit;
        };
        // No density explains a pressure that falls towards the sphere.
        if (!(ratio > 0) || confirms(1)) return;
        if (given) {
            // A VTK file has lost the dimensions, which tell OpenFOAM's two kinds of pressure apart.
            if (std::abs(std::log(ratio / *given)) < std::abs(std::log(ratio))) density_ = *given;
        } else if (frame_.dimensional) {
            provenance_.doubt_of_pressure = fmt::format(
                "In {} the pressure ahead of the sphere rises {:.4g} times as much as it would at a density "
                "of 1{}. Give the density that the simulation used with --fluid-density, or 1 if the "
                "pressure "
                "is already divided by it.",
                name_, ratio,
                metrics::may_be_coarse_stagnation(ratio) ? ", which a coarse grid alone can cause" : "");
        }
    }

    void require_within_history() const {
        if (is_within(time, history_)) return;
        const metrics::Window span = history_.span();
        throw InputError(
            "{}: its time is {:.6g}, but the history spans {:.6g} to {:.6g}. Give a field of this run, "
            "its right time with --field-time, or --field-time-step if it counts steps",
            name_, time * frame_.time(), span.start * frame_.time(), span.end * frame_.time());
    }

    /// A field that does not fit may only have its sphere in the wrong place, which is then said too.
    [[noreturn]] void refuse(const std::string& problem) const {
        const std::string& doubt = provenance_.doubt_of_place;
        throw InputError("{}{}", problem, doubt.empty() ? "" : ". " + doubt.substr(0, doubt.size() - 1));
    }

    /// By how much a period may be longer than the variable's extent: a grid need not repeat its first nodes.
    static double widest_seam(const metrics::MeshVariable& variable, int axis) {
        const metrics::GridPatch* const grid = variable.whole_grid();
        if (grid == nullptr) return 0.05 * variable.extent().size()[axis];
        const std::vector<double>& x = grid->sites[axis];
        return (grid->on_cells ? 1.1 : 2.1) * std::max(x[1] - x[0], x.back() - x[x.size() - 2]);
    }

    void require_sphere_inside(const metrics::MeshVariable& variable) const {
        const auto [low, high] = variable.extent();
        for (int axis = 0; axis < 3; ++axis) {
            const double period = options_.period[axis];
            const double span = high[axis] - low[axis];
            const double room =
                std::min(sphere_.position[axis] - low[axis], high[axis] - sphere_.position[axis]);
            if (period > 0 ? period < span + widest_seam(variable, axis) && period > span / 2
                           : room > 0.9 * frame_.length)
                continue;
            const std::string reach = fmt::format("{}: along {} it reaches from {:.6g} to {:.6g}", name_,
                                                  "xyz"[axis], low[axis], high[axis]);
            if (period > 0) throw InputError("{}, which is not one period. Correct --period", reach);
            refuse(fmt::format(
                "{}, and the sphere at {:.6g} is outside or at the edge. Give --period X,Y,Z if the grid is "
                "periodic, --fixed-sphere X,Y,Z if the sphere is held in a stream, or else the centre with "
                "--sphere-position",
                reach, sphere_.position[axis]));
        }
    }

    /// In the wrong frame or units a field still has a bubble, of the wrong length.
    void require_ambient_upstream() const {
        const Vec3 relative = particle_velocity - ambient_velocity;
        for (const double distance : {3.0, 2.0, 1.5}) {
            const std::optional<Vec3> found = velocity(distance / norm(relative) * relative);
            if (!found) continue;
            if (!(norm(*found - ambient_velocity) > 0.25 * norm(relative))) return;
            const auto shown = [&](Vec3 upright) {
                const Vec3 v = frame_.speed * frame_.in_code(upright);
                return fmt::format("{:.4g},{:.4g},{:.4g}", v.x, v.y, v.z);
            };
            refuse(fmt::format(
                "{}: ahead of the sphere its fluid moves at {}, but the ambient velocity is taken as {}. The "
                "field must have the history's units and axes. If its frame is another, give "
                "--ambient-velocity, or --sphere-velocity 0,0,0 for the sphere's own",
                name_, shown(*found), shown(ambient_velocity)));
        }
    }

    const ForeignField field_;
    const std::string& name_ = field_.instant.name;
    const FieldOptions& options_ = field_.options;
    const Frame& frame_ = field_.frame;
    const metrics::History& history_ = *field_.history;
    /// Whether the file or the user states the time.
    bool is_timed_ = false;
    SphereState sphere_;
    mutable metrics::Provenance provenance_;
    mutable PressureUnit pressure_unit_ = PressureUnit::unstated;
    mutable double density_ = 1;
    mutable std::unique_ptr<metrics::MeshFlow> own_;
    mutable bool guarded_ = false;
};

}  // namespace

bool is_within(double time, const metrics::History& history) {
    return time >= history.span().start - 1 && time <= history.span().end + 1;
}

std::unique_ptr<metrics::Flow> open_foreign(const ForeignField& field) {
    return std::make_unique<FramedFlow>(field);
}

}  // namespace spherebench::harness

#include "spherebench/harness/import/field/framed_flow.hpp"

#include <utility>

#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// A flow in a code's own units and axes, seen in the paper's.
class FramedFlow : public metrics::Flow {
public:
    explicit FramedFlow(ForeignField field) : field_(std::move(field)) {
        std::optional<StoredField> stored;
        if (std::isnan(field_.time) || field_.is_alone) stored = read_instant(field_.instant, options_);
        time = (std::isnan(field_.time) ? stored->time * options_.time_unit : field_.time) / frame_.time();
        // A steady solver counts iterations.
        if (options_.sphere_is_fixed && field_.is_alone && options_.times.empty() &&
            !is_within(time, history_))
            time = NAN;
        const double when = time_in_history();
        const auto after = std::lower_bound(history_.time.begin(), history_.time.end() - 1, when);
        auto row = static_cast<std::size_t>(after - history_.time.begin());
        if (row > 0 && when - history_.time[row - 1] < history_.time[row] - when) --row;
        centre_ = position_at(when, row);
        set_velocities(history_.velocity[row]);
        if (stored) adopt(std::move(stored->data));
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

private:
    Vec3 converted(Vec3 velocity) const { return 1 / frame_.speed * frame_.upright(velocity); }

    std::optional<double> scaled(std::optional<double> value) const {
        const double unit = options_.fluid_density.value_or(1) * frame_.speed * frame_.speed;
        return value ? std::optional(*value / unit) : std::nullopt;
    }

    const metrics::MeshFlow& unguarded() const {
        if (!own_) adopt(read_instant(field_.instant, options_).data);
        return *own_;
    }

    const Flow& own() const {
        if (!std::exchange(guarded_, true)) {
            require_sphere_inside(unguarded().data().velocity[0]);
            require_ambient_upstream();
        }
        return unguarded();
    }

    void adopt(metrics::MeshData data) const {
        data.particle_position = centre_;
        data.period = options_.period;
        data.diameter = frame_.length;
        data.sharp_interface = options_.sharp_interface;
        own_ = std::make_unique<metrics::MeshFlow>(std::move(data));
    }

    double time_in_history() const {
        const metrics::Window span = history_.span();
        if (std::isnan(time) && !field_.is_alone && !options_.sphere_position)
            throw InputError(
                "{}: states no time, so the sphere cannot be found in it. Give each field's with "
                "--field-time",
                name_);
        if (!std::isnan(time) && !is_within(time, history_)) {
            throw InputError(
                "{}: its time is {:.6g}, but the history spans {:.6g} to {:.6g}. Give a field of this run, "
                "its right time with --field-time, or --field-time-step if it counts steps",
                name_, time * frame_.time(), span.start * frame_.time(), span.end * frame_.time());
        }
        return std::isnan(time) ? span.end : time;
    }

    /// In the code's units and axes.
    Vec3 position_at(double when, std::size_t row) const {
        if (options_.sphere_position) return *options_.sphere_position;
        if (history_.position.empty()) {
            throw InputError(
                "{}: the history has no position, so the sphere cannot be found. Give --sphere-position "
                "X,Y,Z, or --fixed-sphere X,Y,Z if it is held in a stream",
                name_);
        }
        return frame_.length *
               frame_.in_code(history_.position[row] + (when - history_.time[row]) * history_.velocity[row] +
                              Vec3{0, 0, frame_.inflow * when});
    }

    void set_velocities(Vec3 relative) {
        const bool at_rest = options_.sphere_velocity && norm(*options_.sphere_velocity) == 0;
        const bool moves_with_sphere = at_rest && (frame_.inflow == 0 || options_.sphere_is_fixed);
        const Vec3 usual = moves_with_sphere ? -1 * relative : Vec3{0, 0, frame_.inflow};
        ambient_velocity = options_.ambient_velocity ? converted(*options_.ambient_velocity) : usual;
        particle_velocity =
            options_.sphere_velocity ? converted(*options_.sphere_velocity) : ambient_velocity + relative;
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
            const double room = std::min(centre_[axis] - low[axis], high[axis] - centre_[axis]);
            if (period > 0 ? period < span + widest_seam(variable, axis) && period > span / 2
                           : room > 0.9 * frame_.length)
                continue;
            const std::string reach = fmt::format("{}: along {} it reaches from {:.6g} to {:.6g}", name_,
                                                  "xyz"[axis], low[axis], high[axis]);
            if (period > 0) throw InputError("{}, which is not one period. Correct --period", reach);
            throw InputError(
                "{}, and the sphere at {:.6g} is outside or at the edge. Give --period X,Y,Z if the grid is "
                "periodic, --fixed-sphere X,Y,Z if the sphere is held in a stream, or else the centre with "
                "--sphere-position",
                reach, centre_[axis]);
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
            throw InputError(
                "{}: ahead of the sphere its fluid moves at {}, but the ambient velocity is taken as {}. The "
                "field must have the history's units and axes. If its frame is another, give "
                "--ambient-velocity, or --sphere-velocity 0,0,0 for the sphere's own",
                name_, shown(*found), shown(ambient_velocity));
        }
    }

    const ForeignField field_;
    const std::string& name_ = field_.instant.name;
    const FieldOptions& options_ = field_.options;
    const Frame& frame_ = field_.frame;
    const metrics::History& history_ = *field_.history;
    Vec3 centre_;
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

#include "spherebench/harness/import/field/fields.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/formats.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;
using metrics::Vec3;

/// Any flow in a code's own units and axes, seen in the paper's. Its coordinates are in diameters already.
class FramedFlow : public metrics::Flow {
public:
    FramedFlow(std::unique_ptr<Flow> stored, const Frame& frame, double density)
        : own_(std::move(stored)), frame_(frame), pressure_unit_(density * frame.speed * frame.speed) {}

    std::optional<Vec3> velocity(Vec3 offset) const override {
        const std::optional<Vec3> value = own_->velocity(frame_.in_code(offset));
        return value ? std::optional(1 / frame_.speed * frame_.upright(*value)) : std::nullopt;
    }
    std::optional<double> pressure(Vec3 offset) const override {
        return scaled(own_->pressure(frame_.in_code(offset)));
    }
    std::optional<double> wall_pressure(Vec3 direction) const override {
        return scaled(own_->wall_pressure(frame_.in_code(direction)));
    }
    bool belongs_to_image(Vec3 offset) const override {
        return own_->belongs_to_image(frame_.in_code(offset));
    }

private:
    std::optional<double> scaled(std::optional<double> value) const {
        return value ? std::optional(*value / pressure_unit_) : std::nullopt;
    }

    std::unique_ptr<Flow> own_;
    Frame frame_;
    double pressure_unit_;
};

/// Rows about 0.01 apart, and the last. They are not averaged, as the position may jump at a periodic edge.
History sparse_copy(const History& history) {
    History copy;
    for (std::size_t row = 0; row < history.size(); ++row) {
        if (row > 0 && row + 1 < history.size() && history.time[row] < copy.time.back() + 0.01) continue;
        copy.time.push_back(history.time[row]);
        copy.velocity.push_back(history.velocity[row]);
        if (!history.position.empty()) copy.position.push_back(history.position[row]);
    }
    return copy;
}

/// A code's file, and all that places the sphere in it.
struct ForeignField {
    Path file;
    FieldOptions options;
    Frame frame;
    std::shared_ptr<const History> history;
    /// In the code's units; NaN if the user gave none.
    double given_time = NAN;
    bool is_alone = true;

    std::unique_ptr<metrics::Flow> operator()() const {
        const StoredField stored = read_field(file, options);
        const double time = (std::isnan(given_time) ? stored.time : given_time) / frame.time();
        const double when = time_in_history(time);
        const auto after = std::lower_bound(history->time.begin(), history->time.end() - 1, when);
        auto row = static_cast<std::size_t>(after - history->time.begin());
        if (row > 0 && when - history->time[row - 1] < history->time[row] - when) --row;

        const Vec3 centre = position_at(when, row);
        require_sphere_inside(stored, frame.length * centre);
        auto flow = std::make_unique<FramedFlow>(
            stored.around(centre, 1 / frame.length * options.period, frame.length), frame,
            options.fluid_density.value_or(1));
        flow->time = time;
        set_velocities(*flow, history->velocity[row]);
        require_ambient_upstream(*flow);
        return flow;
    }

    double time_in_history(double time) const {
        const metrics::Window span = history->span();
        if (std::isnan(time) && !is_alone && !options.sphere_position) {
            throw InputError(
                "{}: states no time, so the sphere cannot be found in it. Give each field's with "
                "--field-time",
                file.string());
        }
        if (time < span.start - 1 || time > span.end + 1) {
            throw InputError(
                "{}: its time is {:.6g}, but the history spans {:.6g} to {:.6g}. Give a field of this run, "
                "or its right time with --field-time",
                file.string(), time * frame.time(), span.start * frame.time(), span.end * frame.time());
        }
        return std::isnan(time) ? span.end : time;
    }

    /// In diameters, along the code's axes.
    Vec3 position_at(double time, std::size_t row) const {
        if (options.sphere_position) return 1 / frame.length * *options.sphere_position;
        if (history->position.empty()) {
            throw InputError(
                "{}: the history has no position, so the sphere cannot be found. Give --sphere-position "
                "X,Y,Z",
                file.string());
        }
        return frame.in_code(history->position[row] + (time - history->time[row]) * history->velocity[row] +
                             Vec3{0, 0, frame.inflow * time});
    }

    void set_velocities(metrics::Flow& flow, Vec3 relative) const {
        const auto converted = [&](Vec3 given) { return 1 / frame.speed * frame.upright(given); };
        const bool moves_with_sphere = options.sphere_velocity && norm(*options.sphere_velocity) == 0;
        const Vec3 usual = moves_with_sphere && frame.inflow == 0 ? -1 * relative : Vec3{0, 0, frame.inflow};
        flow.ambient_velocity = options.ambient_velocity ? converted(*options.ambient_velocity) : usual;
        flow.particle_velocity =
            options.sphere_velocity ? converted(*options.sphere_velocity) : flow.ambient_velocity + relative;
    }

    void require_sphere_inside(const StoredField& stored, Vec3 centre) const {
        for (int axis = 0; axis < 3; ++axis) {
            const double period = options.period[axis];
            const double span = stored.high[axis] - stored.low[axis];
            const double room = std::min(centre[axis] - stored.low[axis], stored.high[axis] - centre[axis]);
            if (period > 0 ? period < span + 2.1 * stored.cell[axis] && period > span / 2
                           : room > 0.9 * frame.length)
                continue;
            const std::string reach =
                fmt::format("{}: along {} its values reach from {:.6g} to {:.6g}", file.string(), "xyz"[axis],
                            stored.low[axis], stored.high[axis]);
            if (period > 0) throw InputError("{}, which is not one period. Correct --period", reach);
            throw InputError(
                "{}, and the sphere at {:.6g} is outside or at the edge. Give --period X,Y,Z if the grid is "
                "periodic, or else the centre with --sphere-position",
                reach, centre[axis]);
        }
    }

    /// In the wrong frame or units a field still has a bubble, of the wrong length.
    void require_ambient_upstream(const metrics::Flow& flow) const {
        const Vec3 relative = flow.particle_velocity - flow.ambient_velocity;
        for (const double distance : {3.0, 2.0, 1.5}) {
            const std::optional<Vec3> found = flow.velocity(distance / norm(relative) * relative);
            if (!found) continue;
            if (!(norm(*found - flow.ambient_velocity) > 0.25 * norm(relative))) return;
            const auto shown = [&](Vec3 upright) {
                const Vec3 v = frame.speed * frame.in_code(upright);
                return fmt::format("{:.4g},{:.4g},{:.4g}", v.x, v.y, v.z);
            };
            throw InputError(
                "{}: ahead of the sphere its fluid moves at {}, but the ambient velocity is taken as {}. The "
                "field must have the history's units and axes. If its frame is another, give "
                "--ambient-velocity, or --sphere-velocity 0,0,0 for the sphere's own",
                file.string(), shown(*found), shown(flow.ambient_velocity));
        }
    }
};

std::string describe_state(const FieldOptions& o) {
    if (o.sphere_position && o.sphere_velocity) return "In fields the sphere's state is as given.";
    return fmt::format("In fields the sphere's {} the history's at the field's time, or else at its end.",
                       o.sphere_position   ? "velocity is"
                       : o.sphere_velocity ? "position is"
                                           : "state is");
}

}  // namespace

void add_fields(const std::vector<Path>& files, const FieldOptions& options, const Frame& frame,
                Evidence& evidence) {
    if (!options.times.empty() && !files.empty() && options.times.size() != files.size())
        throw InputError("there are {} fields and {} times. Give --field-time one for each", files.size(),
                         options.times.size());
    std::shared_ptr<const History> history;
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (!is_regular_file(files[i]))
            throw InputError("{}: is not a file. Check the path", files[i].string());
        if (InputFile(files[i]).is_hdf5()) {
            evidence.fields.push_back(field_in(files[i]));
            continue;
        }
        if (!history) {
            history = std::make_shared<History>(sparse_copy(evidence.histories.back()));
            evidence.notes.push_back(describe_state(options));
        }
        const double time = options.times.empty() ? NAN : options.times[i];
        evidence.fields.push_back(
            {files[i].string(), ForeignField{files[i], options, frame, history, time, files.size() == 1}});
    }
}

}  // namespace spherebench::harness

#include "spherebench/harness/import/field/framed_flow.hpp"

#include <utility>

#include "spherebench/harness/import/field/placement.hpp"
#include "spherebench/harness/import/field/pressure_scale.hpp"
#include "spherebench/harness/import/field/symmetry.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// The field's own axis of symmetry is the vertical, whichever axis that is in the history.
ForeignField with_axis(ForeignField field, std::optional<int> axis) {
    field.options.symmetry_axis = axis;
    if (!axis) return field;
    field.frame.vertical = *axis;
    field.options.period = field.options.period[*axis] * metrics::unit_along(*axis);
    return field;
}

[[noreturn]] void refuse_with_axis_hint(const ForeignField& field, const InputError& error, bool is_flat);

/// A flow in a code's own units and axes, seen in the paper's.
class FramedFlow : public metrics::Flow {
public:
    /// A trial only finds out whether the field fits, and tries no other axis if it does not.
    FramedFlow(ForeignField field, bool is_trial) : field_(std::move(field)), is_trial_(is_trial) {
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
            time = find_time(field_, Probe(stored.value().data, revolution_), provenance_);
        }
        sphere_ = state_at(field_, std::isnan(time) ? history_.span().end : time);
        provenance_.centre = sphere_.position;
        provenance_.time_unit = frame_.time();
        particle_velocity = converted(sphere_.velocity);
        ambient_velocity = converted(sphere_.velocity - sphere_.relative);
        if (options_.symmetry_axis) provenance_.centre = provenance_.centre + off_axis();
        if (stored) adopt(std::move(*stored));
        if (field_.is_alone) own();
    }

    std::optional<Vec3> velocity(Vec3 offset) const override {
        const std::optional<Vec3> value = own().velocity(in_file(offset));
        if (!value) return std::nullopt;
        return converted(revolution_ ? revolution_->turned_to(frame_.in_code(offset), *value) : *value);
    }
    std::optional<double> pressure(Vec3 offset) const override {
        return scaled(own().pressure(in_file(offset)));
    }
    std::optional<double> wall_pressure(Vec3 direction) const override {
        return scaled(own().wall_pressure(in_file(direction)));
    }
    std::optional<double> far_pressure(Vec3 offset) const override {
        return scaled(own().far_pressure(in_file(offset)));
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
        if (!value || scale_.factor == 0) return std::nullopt;
        return (*value - scale_.zero) * scale_.factor / (frame_.speed * frame_.speed);
    }

    /// Where the values for an offset in the paper's axes are stored. The field must have been read.
    Vec3 in_file(Vec3 offset) const {
        return revolution_ ? revolution_->onto_plane(frame_.in_code(offset)) : frame_.in_code(offset);
    }

    /// Does something that may refuse the field. If another axis of symmetry would fit, the error names it.
    template <class Action>
    auto with_axis_hint(const Action& action) const {
        try {
            return action();
        } catch (const FlatField& error) {
            refuse_with_axis_hint(field_, error, true);
        } catch (const InputError& error) {
            if (is_trial_ || !(may_be_wedge_ || options_.symmetry_axis)) throw;
            refuse_with_axis_hint(field_, error, false);
        }
    }

    const metrics::MeshFlow& unguarded() const {
        if (!own_) adopt(read());
        return *own_;
    }

    const Flow& own() const {
        if (!std::exchange(guarded_, true)) {
            const metrics::MeshData& data = unguarded().data();
            const Probe probe(data, revolution_);
            if (is_timed_ || frame_.is_fixed) confirm_place(field_, probe, sphere_, provenance_);
            with_axis_hint([&] {
                require_sphere_inside(data.velocity[0]);
                if (revolution_) require_equal_sides(*own_, *revolution_, norm(sphere_.relative), name_);
                require_ambient_upstream();
            });
            if (data.pressure) scale_pressure(probe);
        }
        return unguarded();
    }

    /// From the origin to the axis of symmetry, as the file has it.
    Vec3 off_axis() const {
        const Vec3 point = axis_point_of(field_);
        return point - point[frame_.vertical] * metrics::unit_along(frame_.vertical);
    }

    StoredField read() const {
        const Vec3 axis_point = axis_point_of(field_);
        StoredField stored =
            with_axis_hint([&] { return read_instant(field_.instant, options_, axis_point); });
        stored.data.period = options_.period;
        stored.data.diameter = frame_.length;
        revolution_ = stored.revolution;
        may_be_wedge_ = stored.may_be_wedge;
        return stored;
    }

    void adopt(StoredField stored) const {
        metrics::MeshData& data = stored.data;
        data.particle_position = sphere_.position;
        if (options_.sharp_interface) {
            data.sharp_interface = *options_.sharp_interface;
        } else if (data.pressure && has_sharp_wall(Probe(data, revolution_).around(sphere_.position),
                                                   sphere_.velocity, revolution_.has_value())) {
            data.sharp_interface = true;
            provenance_.notes.push_back(
                fmt::format("{} holds no flow within the sphere, so c_p is read as on a sharp wall.", name_));
        }
        pressure_unit_ = stored.pressure_unit;
        own_ = std::make_unique<metrics::MeshFlow>(std::move(data));
    }

    void scale_pressure(const Probe& probe) const {
        const Vec3 ahead = 1 / norm(sphere_.relative) * sphere_.relative;
        const std::optional<metrics::CellShape> cell =
            probe.cell_at(sphere_.position + 0.8 * frame_.length * ahead);
        const double width = cell ? cell->width(metrics::unit_along(frame_.vertical)) : NAN;
        scale_ = find_pressure_scale(field_, pressure_unit_, *this, width, provenance_.notes);
        provenance_.doubt_of_pressure = scale_.doubt;
    }

    void require_within_history() const {
        if (is_within(time, history_)) return;
        const metrics::Window span = history_.span();
        throw InputError(
            "{}: its time is {:.6g}, but the history spans {:.6g} to {:.6g}. Give a field of this run, "
            "its right time with --field-time, or --field-time-step if it counts steps",
            name_, time * frame_.time(), span.start * frame_.time(), span.end * frame_.time());
    }

    /// The real cause may be that the sphere was not found where it was expected. If so, the error says that
    /// too.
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
            if (revolution_ && axis != revolution_->axis) continue;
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

    /// A field in the wrong frame or units still has a recirculation zone, but of the wrong length.
    void require_ambient_upstream() const {
        // Of the sphere's speed. From 1.5 diameters ahead, the sphere changes a stream at Re = 100 by far
        // less.
        constexpr double most_difference = 0.25;
        const Vec3 relative = particle_velocity - ambient_velocity;
        for (const double distance : {3.0, 2.0, 1.5}) {
            const std::optional<Vec3> found = velocity(distance / norm(relative) * relative);
            if (!found) continue;
            if (!(norm(*found - ambient_velocity) > most_difference * norm(relative))) return;
            const auto shown = [&](Vec3 upright) {
                const Vec3 v = frame_.speed * frame_.in_code(upright);
                return fmt::format("{:.4g},{:.4g},{:.4g}", v.x, v.y, v.z);
            };
            // A history of the drag coefficient alone does not tell the direction of the stream.
            // If it runs the other way, the point opposite is upstream.
            const Vec3 stream =
                frame_.in_code(velocity(-distance / norm(relative) * relative).value_or(*found));
            for (int axis = 0; axis < 3 && frame_.is_fixed && !options_.ambient_velocity; ++axis) {
                const Vec3 along = std::copysign(1, stream[axis]) * metrics::unit_along(axis);
                if (!(norm(stream - along) < most_difference) ||
                    dot(frame_.upright(along), ambient_velocity) > 0)
                    continue;
                refuse(fmt::format(
                    "{}: its stream moves at {}, but the history's is taken as {}. Give the direction of the "
                    "stream with --up={}{}",
                    name_, shown(frame_.upright(stream)), shown(ambient_velocity),
                    stream[axis] < 0 ? "-" : "", "xyz"[axis]));
            }
            refuse(fmt::format(
                "{}: ahead of the sphere its fluid moves at {}, but the ambient velocity is taken as {}. The "
                "field must have the history's units and axes. If it is in another frame, give "
                "--ambient-velocity. If its frame moves with the sphere, give --sphere-velocity 0,0,0",
                name_, shown(*found), shown(ambient_velocity)));
        }
    }

    const ForeignField field_;
    const bool is_trial_;
    const std::string& name_ = field_.instant.name;
    const FieldOptions& options_ = field_.options;
    const Frame& frame_ = field_.frame;
    const metrics::History& history_ = *field_.history;
    /// Whether the file or the user states the time.
    bool is_timed_ = false;
    SphereState sphere_;
    mutable metrics::Provenance provenance_;
    mutable PressureUnit pressure_unit_ = PressureUnit::unstated;
    mutable PressureScale scale_;
    mutable std::optional<metrics::Revolution> revolution_;
    mutable bool may_be_wedge_ = false;
    mutable std::unique_ptr<metrics::MeshFlow> own_;
    mutable bool guarded_ = false;
};

/// How well a field fits an axis of symmetry, from worst to best. A domain is usually longer than it is wide.
enum class AxisFit : std::uint8_t { none, whole_plane, half_plane, long_half_plane, measured };

AxisFit fit_of_axis(const ForeignField& field, int axis) {
    const ForeignField trial = with_axis(field, axis);
    AxisFit fit = AxisFit::none;
    try {
        const StoredField stored = read_instant(trial.instant, trial.options, axis_point_of(trial));
        const Vec3 size = stored.data.velocity[0].extent().size();
        fit = !stored.data.velocity[0].is_mirrored()                    ? AxisFit::whole_plane
              : 2 * size[axis] > size[stored.revolution.value().radial] ? AxisFit::long_half_plane
                                                                        : AxisFit::half_plane;
        return FramedFlow(trial, true).provenance().doubt_of_place.empty() ? AxisFit::measured : fit;
    } catch (const InputError&) {
        return fit;
    }
}

void refuse_with_axis_hint(const ForeignField& field, const InputError& error, bool is_flat) {
    // Of axes that fit equally well, the vertical is named.
    int best = field.frame.vertical;
    std::array<AxisFit, 3> fits{};
    for (int axis = 0; axis < 3; ++axis) fits[axis] = fit_of_axis(field, axis);
    for (int axis = 0; axis < 3; ++axis) best = fits[axis] > fits[best] ? axis : best;
    const std::string& name = field.instant.name;
    if (is_flat && fits[best] == AxisFit::none) {
        throw InputError(
            "{}. If it is a half plane of an axisymmetric flow, name its axis, as in --axisymmetric x. "
            "Otherwise give the file with the fluid's three-dimensional cells",
            error.what());
    }
    if (!field.options.symmetry_axis && (is_flat || fits[best] >= AxisFit::half_plane)) {
        throw InputError("{}: is {}. If it is from an axisymmetric run, give --axisymmetric {}", name,
                         is_flat ? "flat" : "only one cell thick", "xyz"[best]);
    }
    if (fits[best] != AxisFit::measured || best == field.options.symmetry_axis)
        throw InputError("{}", error.what());
    throw InputError(
        "{}: does not fit an axis of symmetry along {}, but it does fit one along {}. Give --axisymmetric {}",
        name, "xyz"[field.frame.vertical], "xyz"[best], "xyz"[best]);
}

}  // namespace

bool is_within(double time, const metrics::History& history) {
    return time >= history.span().start - 1 && time <= history.span().end + 1;
}

std::unique_ptr<metrics::Flow> open_foreign(const ForeignField& field) {
    return std::make_unique<FramedFlow>(with_axis(field, field.options.symmetry_axis), false);
}

}  // namespace spherebench::harness

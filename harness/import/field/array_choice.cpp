#include "spherebench/harness/import/field/array_choice.hpp"

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

class Chooser {
public:
    Chooser(const std::vector<FieldArray>& arrays, const std::string& file) : arrays_(arrays), file_(file) {
        // The name of an HDF5 dataset starts with a slash, and with its groups.
        for (const FieldArray& array : arrays)
            keys_.push_back(Column(array.name.starts_with('/') ? array.name.substr(array.name.rfind('/') + 1)
                                                               : array.name)
                                .key);
    }

    void choose_velocity(const std::vector<std::string>& given, bool is_flat, ArrayChoice& choice) const {
        const char* const remedy =
            "Name the array of vectors, or one array for each component, with --velocity-array. Leave out "
            "the commas within a name";
        if (given.size() == 2 && !is_flat)
            throw InputError(
                "{}: --velocity-array names two components. Name three, or give --axisymmetric if the field "
                "is flat",
                file_);
        const auto vector = [&](const std::string& name) {
            const FieldArray* const array = find(name, 3);
            return array == nullptr && is_flat ? find(name, 2) : array;
        };
        for (const std::string& name : given) {
            const FieldArray* const array = given.size() == 1 ? vector(name) : nullptr;
            choice.velocity.push_back(array != nullptr ? array
                                                       : require(name, given.size() == 1 ? 3 : 1, remedy));
        }
        if (!given.empty()) return;
        for (const char* name :
             {"velocity", "fluidvelocity", "physvelocity", "vel", "u", "v", "velocityfrompdf", "uh"}) {
            choice.velocity = {vector(name)};
            if (choice.velocity[0] != nullptr) return;
        }
        // The names that a history prefers are those of a particle's velocity, so here they come last.
        std::vector<usual::Triple> families = usual::velocities();
        std::stable_partition(families.begin(), families.end(), [](const usual::Triple& names) {
            return names[0].find('p') == std::string::npos;
        });
        families.push_back({"ug", "vg", "wg"});
        usual::add_spellings(families, {"x", "y", "z"}, {"velocityfield*component"});
        if (is_flat) choice.velocity = cylindrical();
        choice.is_cylindrical = is_flat && !choice.velocity.empty();
        if (choice.is_cylindrical) return;
        for (std::size_t count = 3; count >= (is_flat ? 2U : 3U); --count) {
            for (const usual::Triple& names : families) {
                choice.velocity = {find(names[0], 1), find(names[1], 1), find(names[2], 1)};
                std::erase(choice.velocity, nullptr);
                if (choice.velocity.size() == count) return;
            }
        }
        choice.velocity = {require("velocity", is_flat ? 2 : 3, remedy)};
    }

    void choose_pressure(const FieldOptions& options, ArrayChoice& choice) const {
        const std::vector<std::string> densities{"density", "densityfrompdf", "rho", "fluiddensity",
                                                 "deltarho"};
        const char* const remedy = "Name an array of scalars with --pressure-array";
        if (options.pressure_array == "none") return;
        if (!options.pressure_array.empty()) {
            choice.pressure = require(options.pressure_array, 1, remedy);
        } else if (!options.sound_speed) {
            choice.pressure = first_of({"prgh", "pressure", "physpressure", "p", "avgpressure", "ph"});
        }
        if (choice.pressure == nullptr) choice.pressure = first_of(densities);
        if (choice.pressure == nullptr && options.sound_speed)
            choice.pressure = require("density", 1, remedy);
        choice.is_density =
            options.sound_speed ||
            (choice.pressure != nullptr && contains(densities, keys_[choice.pressure - arrays_.data()]));
    }

private:
    const FieldArray* first_of(const std::vector<std::string>& names) const {
        for (const std::string& name : names) {
            if (const FieldArray* array = find(name, 1)) return array;
        }
        return nullptr;
    }

    /// Components with names such as u_z, u_r and u_theta, of which the last may be missing. Or else none.
    std::vector<const FieldArray*> cylindrical() const {
        for (const std::string stem : {"u", "v", "vel", "velocity"}) {
            // COMSOL writes "Velocity_field,_r_component".
            const auto comsol = [&](const char* axis) { return stem + "field" + axis + "component"; };
            std::vector found{
                first_of({stem + "z", stem + "x", stem + "axial", "axial" + stem, comsol("z")}),
                first_of({stem + "r", stem + "radial", "radial" + stem, comsol("r")}),
                first_of({stem + "theta", stem + "phi", stem + "t", "swirl" + stem, comsol("phi")})};
            if (found[0] == nullptr || found[1] == nullptr) continue;
            std::erase(found, nullptr);
            return found;
        }
        return {};
    }

    const FieldArray* find(const std::string& name, std::size_t components) const {
        const auto is_exact = [&](const FieldArray& array) {
            return array.name == name || array.name == "/" + name;
        };
        const FieldArray* best = nullptr;
        const FieldArray* rival = nullptr;
        for (std::size_t i = 0; i < arrays_.size(); ++i) {
            const FieldArray& array = arrays_[i];
            if (array.components != components || (keys_[i] != name && !is_exact(array))) continue;
            if (best == nullptr ||
                std::pair(is_exact(array), array.on_cells) > std::pair(is_exact(*best), best->on_cells)) {
                best = &array;
            } else {
                rival = &array;
            }
        }
        if (rival != nullptr && best->name.starts_with('/') && !is_exact(*best)) {
            throw InputError(
                "{}: has both {} and {}. Name the datasets in full with --velocity-array and "
                "--pressure-array",
                file_, excerpt(best->name), excerpt(rival->name));
        }
        return best;
    }

    const FieldArray* require(const std::string& name, std::size_t components, const char* remedy) const {
        if (const FieldArray* array = find(name, components)) return array;
        if (const FieldArray* array = find(simplified(name), components)) return array;
        std::vector<std::string> names;
        for (std::size_t i = 0; i < std::min<std::size_t>(arrays_.size(), 40); ++i)
            names.push_back(fmt::format("{} ({})", excerpt(arrays_[i].name), arrays_[i].components));
        throw InputError("{}: has no array {} of {} component{}; found {}. {}", file_, excerpt(name),
                         components, components == 1 ? "" : "s", names.empty() ? "none" : join(names),
                         remedy);
    }

    const std::vector<FieldArray>& arrays_;
    const std::string& file_;
    std::vector<std::string> keys_;
};

}  // namespace

ArrayChoice choose_arrays(const std::vector<FieldArray>& arrays, const FieldOptions& options,
                          const std::string& file) {
    const Chooser chooser(arrays, file);
    ArrayChoice choice;
    chooser.choose_velocity(options.velocity_arrays, options.symmetry_axis.has_value(), choice);
    chooser.choose_pressure(options, choice);
    return choice;
}

bool may_hold_velocity(const std::vector<std::string>& names, const FieldOptions& options) {
    std::vector<FieldArray> arrays;
    for (const std::string& name : names) arrays.insert(arrays.end(), {{name, 1}, {name, 3}});
    try {
        ArrayChoice choice;
        Chooser(arrays, "")
            .choose_velocity(options.velocity_arrays, options.symmetry_axis.has_value(), choice);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace spherebench::harness

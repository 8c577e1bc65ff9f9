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

    std::vector<const FieldArray*> velocity(const std::vector<std::string>& given) const {
        const char* const remedy = "Name one of three components, or three of one, with --velocity-array";
        std::vector<const FieldArray*> chosen;
        chosen.reserve(given.size());
        for (const std::string& name : given)
            chosen.push_back(require(name, given.size() == 1 ? 3 : 1, remedy));
        if (!chosen.empty()) return chosen;
        for (const char* name :
             {"velocity", "fluidvelocity", "physvelocity", "vel", "u", "v", "velocityfrompdf"}) {
            if (const FieldArray* array = find(name, 3)) return {array};
        }
        // A particle's own velocity, which comes first in a history, is not the fluid's.
        std::vector<usual::Triple> families = usual::velocities();
        std::stable_partition(families.begin(), families.end(), [](const usual::Triple& names) {
            return names[0].find('p') == std::string::npos;
        });
        families.push_back({"ug", "vg", "wg"});
        for (const usual::Triple& names : families) {
            chosen = {find(names[0], 1), find(names[1], 1), find(names[2], 1)};
            if (std::count(chosen.begin(), chosen.end(), nullptr) == 0) return chosen;
        }
        return {require("velocity", 3, remedy)};
    }

    const FieldArray* pressure(const std::string& given) const {
        if (given == "none") return nullptr;
        if (!given.empty()) return require(given, 1, "Name one of one component with --pressure-array");
        for (const char* name : {"prgh", "pressure", "physpressure", "p", "avgpressure"}) {
            if (const FieldArray* array = find(name, 1)) return array;
        }
        return nullptr;
    }

private:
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
    return {chooser.velocity(options.velocity_arrays), chooser.pressure(options.pressure_array)};
}

}  // namespace spherebench::harness

#include "spherebench/harness/import/history/history_formats.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/body_dictionary.hpp"
#include "spherebench/harness/import/history/foam_forces.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

bool has(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// The lines "key = number" of a file, by their simplified keys.
std::map<std::string, double> read_assignments(const Path& file) {
    InputFile input(file);
    LineReader lines(input);
    std::map<std::string, double> values;
    while (const std::optional<Line> line = lines.next()) {
        const std::string text = plain_text(line->text);
        const std::size_t sign = text.find('=');
        if (sign == std::string::npos || comment_mark(text, blanks) > 0) continue;
        const std::string_view cell = std::string_view(text).substr(sign + 1);
        if (const auto value = read_number(cell, has(cell, ",") ? ',' : '.'))
            values[simplified(text.substr(0, sign))] = *value;
    }
    return values;
}

bool is_settling_sphere(std::string_view head) {
    return has(simplified(head), "posxposygapzvelxvelyvelz");
}

/// SettlingSphere writes the step, the time, an empty cell, three positions in diameters, and the velocity in
/// SI units. Without the empty cell, the header's names do not fit the columns.
void prepare_settling_sphere(std::string_view head, Recording& recording) {
    ImportOptions& options = recording.options;
    if (!options.diameter && !options.gravity) {
        throw InputError(
            "{}: is a log of waLBerla's SettlingSphere, which is in SI units. Give --diameter, --gravity and "
            "--viscosity; the program comes with a diameter of 0.015 and a gravity of 9.81",
            recording.name);
    }
    const std::string_view rows = head.substr(std::min(head.find("gapz"), head.size()));
    const std::size_t first = std::min(rows.find_first_of("0123456789"), rows.size());
    const std::string_view row = rows.substr(first, rows.find_first_of("\r\n", first) - first);
    for (const char separator : {'\t', ';', '|', ','}) {
        Cells cells;
        split_cells(row, separator, cells);
        if (cells.size() > 2 && bare(cells[2]).empty()) return;
    }
    options.columns.insert({{"t", "2"}, {"u", "6"}, {"v", "7"}, {"w", "8"}});
}

/// In MotionSingleHeavySphere's log the first column counts lattice steps, sub-cycles included, and has no
/// name. The scales are in setup.txt.
void prepare_walberla(const Path& file, std::string_view head, Recording& recording) {
    if (is_settling_sphere(head)) return prepare_settling_sphere(head, recording);
    ImportOptions& options = recording.options;
    for (std::size_t role = 0; role < role::id; ++role)
        options.columns.emplace(role::names[role], std::to_string(role + 1));
    // Its series of fields count steps of the time loop, each of which has numLBMSubCycles lattice steps.
    options.fields.time_unit = NAN;
    const Path setup = file.parent_path() / "setup.txt";
    if (file == "-" || !exists(setup)) {
        if (options.diameter) return;
        throw InputError(
            "{}: is in waLBerla's lattice units, and no setup.txt lies beside it. Put that there, or give "
            "--diameter, --gravity, --viscosity and --inflow",
            recording.name);
    }
    const std::map<std::string, double> values = read_assignments(setup);
    const auto value = [&](const char* key) {
        const auto found = values.find(simplified(key));
        if (found == values.end() || !(found->second > 0 && std::isfinite(found->second))) {
            throw InputError(
                "{}: has no line \"{} = NUMBER\" with a number above 0. Use the file that waLBerla wrote",
                setup.string(), key);
        }
        return found->second;
    };
    if (!options.density_ratio) {
        // The file has six digits.
        const double excess = std::pow(value("u_{ref}"), 2) / (value("gravity") * value("diameter"));
        options.density_ratio = 1 + std::round(1e4 * excess) / 1e4;
    }
    if (values.contains("numlbmsubcycles")) options.fields.time_unit = value("numLBMSubCycles");
    if (!options.diameter) options.diameter = value("diameter");
    if (!options.gravity) options.gravity = value("gravity");
    if (!options.viscosity) options.viscosity = value("viscosity");
    if (!options.inflow) options.inflow = value("uInfty");
    recording.notes.push_back(fmt::format("The scales that no option gives come from {}.", setup.string()));
}

/// "Angle Units" holds for the spin too, unless that has its own line. OpenFOAM.org writes a unit as
/// [dimensions][angles][factor], and leaves out a factor of 1.
void prepare_openfoam(const Path&, std::string_view head, Recording& recording) {
    if (!recording.options.spin_unit.empty()) return;
    for (const std::string& line : split(head, '\n')) {
        const std::string words = simplified(line);
        if (!words.starts_with("angleunits") && !words.starts_with("angularvelocityunits")) continue;
        recording.options.spin_unit = has(words, "deg") ? "deg" : has(words, "rpm") ? "rpm" : "rad";
        const std::vector<std::string> brackets = split(line, '[');
        if (brackets.size() != 4) continue;
        const std::string factor = split(brackets.back(), ']').front();
        const double size = read_number(factor, has(factor, ",") ? ',' : '.').value_or(0);
        if (!(size > 0 && std::isfinite(size)))
            throw InputError("{}: its unit's factor {} is no number above 0. Give --spin-unit",
                             recording.name, excerpt(factor));
        recording.options.spin_unit = fmt::format("{}", size);
    }
}

bool is_iamrex(std::string_view head) {
    const std::array names{"istep", "vx", "vy", "vz", "rx", "ry", "rz", "fx", "mx"};
    const std::string words = simplified(head);
    return std::all_of(names.begin(), names.end(), [&](const char* name) { return has(words, name); });
}

/// Unless --columns says what the spin is.
void name_spin(const std::string& stem, Recording& recording) {
    auto& columns = recording.options.columns;
    if (columns.contains("omega_x") || columns.contains("omega_y") || columns.contains("omega_z")) return;
    columns.insert({{"omega_x", stem + "x"}, {"omega_y", stem + "y"}, {"omega_z", stem + "z"}});
}

/// Its Rx, Ry and Rz are the spin; in another code's file they might be a position. UpdateParticles() in
/// DiffusedIB.cpp writes the state after a step under the time of its start, at every write_freq-th step. Fx,
/// Fy and Fz are what the markers spread to the fluid, over its density.
void prepare_iamrex(const Path&, std::string_view head, Recording& recording) {
    name_spin("R", recording);
    recording.has_force_on_fluid = true;
    std::optional<double> first;
    Cells cells;
    for (const std::string& line : split(head, '\n')) {
        split_cells(line, any_separator, cells);
        const std::optional<double> step = Census(cells).is_row() ? read_number(cells.front()) : std::nullopt;
        if (!first) first = step;
        if (!first || !step || !(*step >= *first + 1)) continue;
        recording.steps_between_rows = *step - *first;
        return;
    }
}

/// Its urx, ury and urz are the spin; in another code's file u_r might be a relative velocity.
void prepare_musubi(const Path&, std::string_view, Recording& recording) {
    name_spin("ur", recording);
}

/// The file's name says which body it is.
void prepare_body(const Path&, std::string_view, Recording& recording) {
    if (!recording.part.choose)
        throw InputError(
            "{}: is one step of a body. Give the folder bodiesInfo, or all the steps with --join",
            recording.name);
    recording.options.particle.clear();
}

std::optional<std::vector<Array>> list_hdf5(InputFile& input, const Path& file) {
    if (!input.is_hdf5()) return std::nullopt;
    if (file == "-") throw InputError("HDF5 cannot be read from standard input. Give its path");
    return hdf5_arrays(file);
}

std::optional<std::vector<Array>> list_numpy(InputFile& input, const Path& file) {
    if (!input.is_numpy()) return std::nullopt;
    std::error_code not_regular;
    const std::uintmax_t size = file_size(file, not_regular);
    std::size_t expected = not_regular ? 0 : size;
    std::string bytes;
    if (expected <= limit::numpy_bytes) bytes.reserve(expected);
    for (; expected <= limit::numpy_bytes && !input.peek().empty(); expected = bytes.size())
        bytes += input.next();
    if (expected > limit::numpy_bytes)
        throw InputError("{}: is larger than the limit of {} GiB for NumPy. Save fewer rows", input.name(),
                         limit::numpy_bytes >> 30);
    return numpy_arrays(std::move(bytes), input.name());
}

/// Turns the frames of a LAMMPS dump into rows that start with their step and, if it is stated, their time.
class DumpTable {
public:
    DumpTable(Lines lines, std::string name) : lines_(std::move(lines)), name_(std::move(name)) {}

    std::optional<Line> operator()() {
        while (std::optional<Line> line = lines_()) {
            const std::string_view text = bare(line->text);
            if (text.empty() || comment_mark(text, blanks) > 0) continue;
            if (lower_case(text.substr(0, 5)) == "item:") {
                if (!start_item(trim(text.substr(5)))) continue;
            } else if (item_ == "atoms") {
                text_.assign(step_).append(" ").append(time_).append(" ").append(line->text);
                has_atoms_ = true;
            } else if (item_ == "number" && text == "0" && has_atoms_) {
                text_ =
                    fmt::format("Step {} has no atom: the sphere left the box, or the run diverged", step_);
            } else {
                if (item_ == "timestep") step_ = text;
                if (item_ == "time") time_ = text;
                continue;
            }
            if (step_.empty())
                throw InputError("{}:{}: no ITEM: TIMESTEP comes before the atoms. Give a whole dump", name_,
                                 line->number);
            line->text = text_;
            return line;
        }
        return std::nullopt;
    }

private:
    /// Returns whether the item names columns that have not been passed on yet.
    bool start_item(std::string_view item) {
        item_ = lower_case(item.substr(0, item.find_first_of(" \t,;")));
        if (item_ != "atoms") return false;
        text_ = (time_.empty() ? "step" : "step time") + std::string(item.substr(item_.size()));
        return std::exchange(header_, text_) != text_;
    }

    Lines lines_;
    std::string name_;
    std::string item_;
    std::string step_;
    std::string time_;
    std::string header_;
    bool has_atoms_ = false;
    std::string text_;
};

}  // namespace

const std::vector<HistoryFormat>& history_formats() {
    using Head = std::string_view;
    const auto tabulate_dump = [](const Lines& lines, const std::string& name) {
        return Lines(DumpTable(lines, name));
    };
    static const std::vector<HistoryFormat> formats{
        {"hdf5", "datasets of columns, vectors or records", nullptr, nullptr, nullptr, list_hdf5},
        {"numpy", "a .npy or .npz file, of plain or structured arrays", nullptr, nullptr, nullptr,
         list_numpy},
        {"hfdib", "the folder bodiesInfo of openHFDIB-DEM",
         [](Head head) { return has(head, "foamfile") && has(head, ".info"); }, prepare_body, tabulate_body},
        {"iamrex", "IB_Particle_N.csv of IAMReX", is_iamrex, prepare_iamrex},
        {"musubi", "particleN.dat of Musubi",
         [](Head head) { return has(head, "urx") && has(simplified(head), "uxuyuzurxuryurz"); },
         prepare_musubi},
        {"walberla", "log_results.txt of MotionSingleHeavySphere with its setup.txt, or SettlingSphere's log",
         [](Head head) { return has(simplified(head), "omegapzuprxupryuprz") || is_settling_sphere(head); },
         prepare_walberla},
        {"openfoam", "the file of the function object sixDoFRigidBodyState",
         [](Head head) { return has(head, "motion state") || has(head, "angle units"); }, prepare_openfoam},
        {"openfoam-force", "force.dat of the function object forces, from OpenFOAM.com", is_foam_force,
         prepare_foam_force},
        {"openfoam-forces", "its forces.dat, from OpenFOAM.org", is_foam_force_parts,
         prepare_foam_force_parts, sum_foam_force_parts},
        {"openfoam-coefficients", "the file of the function object forceCoeffs", is_foam_coefficients,
         prepare_foam_coefficients},
        {"lethe", "the particle table of the sharp immersed boundary solver",
         [](Head head) { return has(head, "particle_id") && has(head, "t_x"); }},
        {"fluent", "a report file", [](Head head) { return has(head, "(\"time step\""); }},
        {"lammps", "a text dump of style custom", [](Head head) { return has(head, "item: timestep"); },
         nullptr, tabulate_dump},
        {"liggghts", "the same as lammps", [](Head) { return false; }, nullptr, tabulate_dump},
        {"csv", "the same as text", [](Head) { return false; }},
        {"text", "any delimited or fixed-width table", [](Head) { return true; }},
    };
    return formats;
}

std::vector<std::string> history_format_names() {
    std::vector<std::string> names{"auto"};
    for (const HistoryFormat& format : history_formats()) names.push_back(format.name);
    return names;
}

void stamp_ends_of_steps(Recording& recording) {
    if (!recording.steps_between_rows) return;
    std::vector<double>& times = recording.rows.time;
    double behind = HUGE_VAL;
    double step = 0;
    for (std::size_t row = 0; row < times.size(); ++row) {
        const double ahead = row + 1 < times.size() ? times[row + 1] - times[row] : NAN;
        // A step never doubles at once, so such a spacing is a gap in the record.
        if (ahead < 2 * behind) step = ahead / *recording.steps_between_rows;
        times[row] += step;
        behind = ahead;
    }
}

Recording read_history(const Path& file, const ImportOptions& options, const Part& part) {
    InputFile input(file);
    Recording recording{.name = input.name(), .options = options, .part = part};
    for (const HistoryFormat& format : history_formats()) {
        const auto arrays = format.arrays != nullptr ? format.arrays(input, file) : std::nullopt;
        if (!arrays) continue;
        recording.format = format.name;
        read_arrays(*arrays, recording);
        return recording;
    }
    LineReader reader(input);
    const std::string head = lower_case(reader.head().substr(0, 4096));
    if (has(head, "# vtk datafile") || has(head, "<vtkfile"))
        throw InputError("{}: is a VTK file, not a history. Give it with --field", input.name());
    if (file != "-" && is_regular_file(file) && !head.empty())
        recording.expected_lines = file_size(file) / head.size() * std::ranges::count(head, '\n');
    const Lines lines = [&reader] { return reader.next(); };
    for (const HistoryFormat& format : history_formats()) {
        if (format.arrays != nullptr ||
            (options.format == "auto" ? !format.recognise(head) : options.format != format.name))
            continue;
        recording.format = format.name;
        if (format.prepare != nullptr) format.prepare(file, head, recording);
        read_text_table(format.tabulate != nullptr ? format.tabulate(lines, input.name()) : lines, recording);
        return recording;
    }
    throw InputError("{}: is not of the format {}. Leave out --format", input.name(), options.format);
}

}  // namespace spherebench::harness

#include "spherebench/reference/curve_file.hpp"

#include <cmath>
#include <set>

#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::reference {
namespace {

/// Whether a curve may have this column. The samples of a history have those of their kind.
bool is_column(const std::string& curve, std::string name) {
    if (curve.starts_with("cross") &&
        contains({"_1", "_3", "_5", "_7"}, name.substr(std::max<std::size_t>(name.size(), 2) - 2)))
        name.resize(name.size() - 2);
    return curve == "history_samples" ||
           contains(split("t phase bin lag theta z x_pH x_parallel x_perp x_Hz_perp u_parallel u_perp "
                          "u_Hz_perp cp_pH cp_Hz_perp "
                          "u_pV u_pH u_pr omega_pH omega_pV omega_px u v omega_x omega_y omega_z "
                          "point part view level depth across along cp_upstream cp_downstream",
                          ' '),
                    name);
}

metrics::Curve read_curve(const Path& file) {
    metrics::Curve curve{file.stem().string()};
    int number = 0;
    for (const std::string& whole : split(decode_text(read_file(file, std::size_t{64} << 20)), '\n')) {
        ++number;
        const std::string_view line = trim(whole);
        if (line.starts_with('#')) curve.notes.emplace_back(trim(line.substr(1)));
        if (line.empty() || line.starts_with('#')) continue;
        if (curve.headings.empty()) {
            curve.headings = split(line, ',');
            for (const std::string& name : curve.headings) {
                if (!contains(curve_names, curve.name) || !is_column(curve.name, name))
                    throw InputError("{}:{}: no curve named {} has a column {}. Restore the file",
                                     file.string(), number, curve.name, name);
            }
            continue;
        }
        std::vector<double> row;
        for (const std::string& cell : split(line, ',')) {
            if (const auto value = cell.empty() ? NAN : parse_number(cell)) row.push_back(*value);
        }
        if (row.size() != curve.headings.size()) {
            throw InputError("{}:{}: is not a row of {} numbers. Restore the file", file.string(), number,
                             curve.headings.size());
        }
        curve.add_row(row);
    }
    return curve;
}

}  // namespace

void write_curves(const Path& folder, const std::vector<metrics::Curve>& curves) {
    for (const metrics::Curve& curve : curves) {
        std::string text;
        // Notes hold users' names. Without separators, no part of one can start a cell of a spreadsheet.
        for (std::string note : curve.notes) {
            std::erase_if(note,
                          [](char c) { return c == ',' || c == ';' || c == '\t' || c == '\n' || c == '"'; });
            text += "# " + printable(note) + "\n";
        }
        text += join(curve.headings, ",") + "\n";
        for (std::size_t row = 0; row < curve.rows(); ++row) {
            for (const std::vector<double>& column : curve.columns) {
                if (std::isfinite(column[row])) text += fmt::format("{:.7g}", column[row] + 0.0);
                text += &column == &curve.columns.back() ? '\n' : ',';
            }
        }
        create_directories(folder);
        write_file(folder / (curve.name + ".csv"), text);
    }
}

std::vector<metrics::Curve> read_curves(const Path& folder, bool is_stored) {
    if (!is_directory(folder)) return {};
    const std::set<Path> files{std::filesystem::directory_iterator(folder), {}};
    std::vector<metrics::Curve> curves;
    for (const Path& file : files) {
        if (file.extension() == ".csv" && (is_stored || contains(curve_names, file.stem().string())))
            curves.push_back(read_curve(file));
    }
    return curves;
}

}  // namespace spherebench::reference

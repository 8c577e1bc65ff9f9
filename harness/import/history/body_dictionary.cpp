#include "spherebench/harness/import/history/body_dictionary.hpp"

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The numbers of each whole entry "key numbers;", at any depth. The first of a key wins.
std::map<std::string, std::vector<double>> read_entries(const Lines& lines, const std::string& name) {
    std::string text;
    while (const std::optional<Line> line = lines()) {
        text.append(line->text.substr(0, line->text.find("//"))).append(" ");
        if (text.size() > limit::line_bytes)
            throw InputError("{}: is longer than the limit of {} bytes for a dictionary. Give one body's",
                             name, limit::line_bytes);
    }
    std::vector<std::string> entries = split(text, ';');
    entries.pop_back();
    std::map<std::string, std::vector<double>> values;
    Cells cells;
    for (const std::string_view entry : entries) {
        split_cells(entry.substr(entry.find_last_of("{}/") + 1), blanks, cells);
        std::vector<double> numbers;
        for (std::size_t i = 1; i < cells.size(); ++i) {
            if (const std::optional<double> number = read_number(cells[i])) numbers.push_back(*number);
        }
        if (!numbers.empty()) values.emplace(cells.front(), std::move(numbers));
    }
    return values;
}

}  // namespace

Lines tabulate_body(const Lines& lines, const std::string& name) {
    auto entries = read_entries(lines, name);
    const auto entry = [&](const char* key, std::size_t count) {
        if (entries[key].size() == count) return entries[key];
        throw InputError(
            "{}: has no entry {} of {} number{}. If the solver was killed as it wrote this step, remove it",
            name, key, count, count == 1 ? "" : "s");
    };
    std::vector<double> row = entry("Vel", 3);
    // The spin is a rate and an axis.
    for (const double component : entry("Axis", 3)) row.push_back(entry("omega", 1).front() * component);
    std::array<std::string, 2> table{"u v w omega_x omega_y omega_z"};
    if (entries.contains("position")) {
        table[0] += " x y z";
        for (const double component : entry("position", 3)) row.push_back(component);
    }
    for (const double number : row) table[1] += fmt::format("{} ", number);
    return [table, given = std::size_t{0}]() mutable -> std::optional<Line> {
        if (given == table.size()) return std::nullopt;
        return Line{table[given++], 1};
    };
}

std::vector<Path> find_body_files(const Path& folder, const std::string& particle) {
    for (const Path steps : {"bodiesInfo/*", "*", "."}) {
        std::vector<Path> files = find_files(folder, steps / "body[0-9]*.info");
        if (files.empty()) continue;
        const Path first = files.front().filename();
        const Path chosen = particle.empty() ? first : Path("body" + particle + ".info");
        const std::size_t others =
            std::erase_if(files, [&](const Path& file) { return file.filename() != chosen; });
        if (files.empty() || (others > 0 && particle.empty())) {
            throw InputError("{}: holds {}. Give --particle the number of one, as in {}", folder.string(),
                             files.empty() ? "no " + chosen.string() : "several bodies", first.string());
        }
        return files;
    }
    return {};
}

}  // namespace spherebench::harness

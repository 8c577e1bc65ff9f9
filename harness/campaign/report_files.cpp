#include "spherebench/harness/campaign/report_files.hpp"

#include <fmt/core.h>

#include <array>
#include <fstream>

#include "spherebench/harness/campaign/checksum.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr const char* report_list_name = ".reports.json";

/// Each report, and words near its start by which it is known in a folder that has no list.
constexpr std::array<std::array<const char*, 2>, 4> report_marks{
    {{"report.json", "\"format\": 1,\n  \"verdict\": "},
     {"report.html", "<title>spherebench: "},
     {"report.md", "## spherebench: "},
     {"junit.xml", "<testsuites name=\"spherebench\""}}};

bool is_plain_file(const Path& file) {
    return is_regular_file(symlink_status(file));
}

bool begins_with_mark(const Path& file, const char* mark) {
    std::string start(1024, '\0');
    if (is_plain_file(file))
        std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
    return start.find(mark) != start.npos;
}

/// What the releases that kept no list wrote, as far as its name and its text tell.
std::vector<Path> files_of_earlier_release(const Path& out, const std::vector<std::string>& runs) {
    std::vector<Path> files;
    for (const auto& [name, mark] : report_marks) {
        if (!begins_with_mark(out / name, mark)) continue;
        files.push_back(out / name);
        if (files.back().extension() != ".html") continue;
        const std::string page = read_file(out / name, file_size(out / name));
        std::error_code none;
        for (const Path& plot : std::filesystem::directory_iterator(out / "plots", none)) {
            // The page is written after the plots that it links to.
            if (page.find(fmt::format("href=\"plots/{}\"", plot.filename().string())) != page.npos &&
                begins_with_mark(plot, "Produced by GNUPLOT") &&
                last_write_time(plot) <= last_write_time(out / name))
                files.push_back(plot);
        }
    }
    for (const std::string& run : runs) {
        for (const std::string& curve : reference::curve_names) {
            const Path file = RunFolder(out / run).curves() / (curve + ".csv");
            if (begins_with_mark(file, "# Measured by spherebench ")) files.push_back(file);
        }
    }
    return files;
}

}  // namespace

std::vector<Path> ReportFiles::listed_files() const {
    std::vector<Path> files;
    const Json list = Json::read(out_ / report_list_name);
    for (const Json& entry : list.at("files").items()) {
        const Path name = Path(entry.at("name").string()).lexically_normal();
        if (name.is_relative() && !name.string().starts_with("..") && is_plain_file(out_ / name) &&
            checksum_of(out_ / name) == entry.at("checksum").string())
            files.push_back(out_ / name);
    }
    return files;
}

void ReportFiles::remove_ours(const std::vector<std::string>& runs) {
    for (const Path& file :
         exists(out_ / report_list_name) ? listed_files() : files_of_earlier_release(out_, runs))
        remove(file);
    // If this command is killed, no old verdict may stand in for its own.
    for (const auto& report : report_marks) make_room(report.front());
    save();
}

void ReportFiles::make_room(const Path& name) const {
    const Path file = out_ / name;
    if (!exists(symlink_status(file)) || checksums_.contains(name.string())) return;
    for (int number = 1;; ++number) {
        const Path folder = file.parent_path() / fmt::format("kept-{}", number);
        if (exists(symlink_status(folder / name.filename())) || (exists(folder) && !is_directory(folder)))
            continue;
        create_directory(folder);
        rename(file, folder / name.filename());
        fmt::print(stderr, "{}: is not as spherebench wrote it, so it is kept in {}\n",
                   printable(file.string()), printable(folder.string()));
        return;
    }
}

void ReportFiles::claim(const Path& name) {
    checksums_[name.string()] = checksum_of(out_ / name);
}

void ReportFiles::write(const Path& name, std::string_view text) {
    make_room(name);
    write_file(out_ / name, text);
    checksums_[name.string()] = checksum_of_text(text);
}

void ReportFiles::write_unflushed(const Path& name, std::string_view text) {
    make_room(name);
    const Path file = out_ / name;
    create_directories(file.parent_path());
    if (!(std::ofstream(partial_name(file), std::ios::binary) << text << std::flush)) throw_write_error(file);
    rename(partial_name(file), file);
    checksums_[name.string()] = checksum_of_text(text);
}

void ReportFiles::save() const {
    Json files = Json::array();
    for (const auto& [name, checksum] : checksums_)
        files.push(Json::object({{"name", name}, {"checksum", checksum}}));
    Json::object({{"files", files}}).write(out_ / report_list_name);
}

}  // namespace spherebench::harness

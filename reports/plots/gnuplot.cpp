#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <system_error>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/reports/plots/script.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

void write_temporary(const Path& file, const std::string& text) {
    if (!(std::ofstream(file, std::ios::binary) << text << std::flush)) throw_write_error(file);
}

/// The page's figures come first, so that they do not depend on gnuplot's support of PDF.
void run_gnuplot(const std::vector<Figure*>& figures, const Path& folder) {
    // gnuplot starts more slowly than it draws, so a second process pays only for more figures than this.
    constexpr std::size_t few_figures = 10;
    std::string scripts;
    for (const Figure* figure : figures) scripts += figure->script;
    for (const char* format : {"svg", "pdf"})
        write_temporary(folder / format, fmt::format("formats = '{}'\n{}", format, scripts));
    const std::string gnuplot = fmt::format("timeout {} gnuplot --default-settings", 60 + figures.size());
    const std::string command = fmt::format(
        "cd {} && exec </dev/null >log 2>&1 && {{ {}; }}; exit 0", shell_line({absolute(folder).string()}),
        figures.size() <= few_figures ? gnuplot + " svg pdf"
                                      : fmt::format("{0} svg & {0} pdf; wait", gnuplot));
    // Unlike system(), this leaves Ctrl-C its effect. The files tell whether it worked.
    std::FILE* const shell = ::popen(command.c_str(), "w");
    if (shell == nullptr) throw std::system_error(errno, std::generic_category(), "cannot start a shell");
    ::pclose(shell);
}

/// Empty if gnuplot did not finish it.
std::string finished_file(const Path& file, std::string_view ending) {
    std::string whole = exists(file) ? read_file(file, std::size_t{64} << 20) : "";
    return trim(whole).ends_with(ending) ? std::move(whole) : "";
}

}  // namespace

std::string draw(const std::vector<Figure*>& figures) {
    try {
        const TemporaryFolder folder;
        std::vector<Figure*> drawn;
        std::vector<std::string> names;
        for (Figure* figure : figures) {
            const std::string name = figure->name.empty() ? std::to_string(names.size()) : figure->name;
            Script script = script_for(*figure, name);
            if (script.commands.empty()) continue;
            figure->script = std::move(script.commands);
            write_temporary(folder / (name + ".dat"), figure->data = std::move(script.data));
            drawn.push_back(figure);
            names.push_back(name);
        }
        if (drawn.empty()) return "";
        run_gnuplot(drawn, folder.path());

        std::size_t missing = 0;
        for (std::size_t i = 0; i < drawn.size(); ++i) {
            drawn[i]->svg = finished_file(folder / (names[i] + ".svg"), "</svg>");
            drawn[i]->pdf = finished_file(folder / (names[i] + ".pdf"), "%%EOF");
            missing += drawn[i]->svg.empty() || drawn[i]->pdf.empty() ? 1 : 0;
        }
        if (missing == 0) return "";
        // Both processes may end with the same words.
        std::vector<std::string> lines;
        for (const std::string& line : split(trim(read_tail(folder / "log", 6)), '\n')) add_once(lines, line);
        const std::string said = clean_text(join(lines, "\n"));
        return fmt::format(
            "{} of the plots could not be drawn. They need gnuplot 5.2 or later, with its terminal pdfcairo, "
            "on "
            "PATH (gnuplot-nox on Debian).{}",
            missing, said.empty() ? "" : " The attempt ended with: " + said);
    } catch (const std::exception& error) {
        return fmt::format("The plots could not be drawn with gnuplot: {}", error.what());
    }
}

}  // namespace spherebench::reports

#include <fmt/core.h>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/plots/figure.hpp"
#include "spherebench/reports/plots/script.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

void run_gnuplot(const std::vector<Script>& scripts, const Path& folder) {
    std::string commands;
    for (const Script& script : scripts) commands += script.commands;
    // Unless it is named as a file, gnuplot reads its input a byte at a time.
    pipe_to(fmt::format("cd {} && timeout {} gnuplot --default-settings /dev/stdin >log 2>&1; exit 0",
                        shell_line({absolute(folder).string()}), 60 + scripts.size()),
            commands);
}

void erase_elements(std::string& svg, const std::string& tag) {
    for (std::size_t at = 0; (at = svg.find("<" + tag + ">", at)) != std::string::npos;) {
        const std::size_t end = svg.find("</" + tag + ">", at);
        svg.erase(at, end == std::string::npos ? end : end + tag.size() + 3 - at);
    }
}

/// The <svg> element alone, with the users' text put in; empty if gnuplot did not finish it.
std::string finish_svg(const Path& file, const Script& script, const std::string& title) {
    if (!exists(file)) return "";
    const std::string whole = read_file(file, std::size_t{64} << 20);
    const std::size_t start = whole.find("<svg");
    if (start == std::string::npos || !trim(whole).ends_with("</svg>")) return "";
    std::string svg = whole.substr(start);
    // A browser would show gnuplot's own titles as tips.
    erase_elements(svg, "title");

    std::string result;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = svg.find("TOKEN", done)) != std::string::npos;) {
        result.append(svg, done, at - done);
        done = std::min(svg.find('<', at), svg.size());
        for (const auto& [token, text] : script.texts) {
            if (svg.compare(at, done - at, token) == 0) result += escape_html(text);
        }
    }
    result.append(svg, done);
    return result.insert(result.find('>') + 1, "\n<title>" + escape_html(title) + "</title>");
}

}  // namespace

std::string draw(const std::vector<Figure*>& figures) {
    try {
        const TemporaryFolder folder;
        const auto output = [](std::size_t i) { return fmt::format("{}.svg", i); };
        std::vector<Script> scripts;
        scripts.reserve(figures.size());
        for (const Figure* figure : figures) scripts.push_back(script_for(*figure, output(scripts.size())));
        if (!scripts.empty()) run_gnuplot(scripts, folder.path());

        std::size_t missing = 0;
        for (std::size_t i = 0; i < figures.size(); ++i) {
            figures[i]->svg = finish_svg(folder / output(i), scripts[i], figures[i]->title);
            missing += figures[i]->svg.empty() && !scripts[i].commands.empty() ? 1 : 0;
        }
        if (missing == 0) return "";
        const std::string said = clean_text(trim(read_tail(folder / "log", 3)));
        return fmt::format(
            "{} of the plots could not be drawn. They need gnuplot 5.2 or later on PATH (gnuplot-nox on "
            "Debian).{}",
            missing, said.empty() ? "" : " The attempt ended with: " + said);
    } catch (const std::exception& error) {
        return fmt::format("The plots could not be drawn with gnuplot: {}", error.what());
    }
}

}  // namespace spherebench::reports

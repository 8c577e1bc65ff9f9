#include "spherebench/reports/citation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace spherebench::reports {
namespace {

constexpr const char* the_paper = "Uhlmann and Dušek, Int. J. Multiphase Flow 59 (2014)";
constexpr const char* by_the_tool = "computed with spectral elements by the program spherebench";

std::string_view after(std::string_view text, std::string_view start) {
    return text.starts_with(start) ? text.substr(start.size()) : text;
}

std::string papers_case(const Reference& reference) {
    return reference.name.substr(0, reference.name.find(' '));
}

/// With its domain in words, and not as --domain takes it.
std::string computed_solution(const Reference& reference) {
    std::string text(after(reference.name, "the computed "));
    // A stored report has the domain only in the name, as its last word.
    const std::size_t at = text.rfind(' ') + 1;
    const std::optional<Domain> domain = parse_domain(text.substr(at));
    if (!domain) return text;
    const char* const shape = domain->closed
                                  ? (domain->width > 0 ? "closed square tank" : "closed round vessel")
                                  : (domain->width > 0 ? "square box" : "cylinder");
    return text.replace(
        at, text.size() - at,
        fmt::format("a {} that is {:.3g} diameters wide, and reaches {:.3g} {} and {:.3g} {} the centre",
                    shape, domain->width + domain->diameter, domain->upstream,
                    domain->closed ? "below" : "ahead of", domain->downstream,
                    domain->closed ? "above" : "behind"));
}

}  // namespace

std::string cite(const Reference& reference) {
    const std::string& name = reference.name;
    if (name.empty()) return "";
    if (reference.source == Reference::Source::paper) {
        return fmt::format("The reference is the spectral-element solution {} of {}.", papers_case(reference),
                           the_paper);
    }
    if (name.starts_with("experiment"))
        return fmt::format("The reference is {}, Phys. Fluids 14, 4012.", name);
    // Older reports do not record the source of a stored reference, so it is taken from the name.
    if (name.starts_with("our ")) {
        const bool is_papers_case = name[4] >= 'A' && name[4] <= 'D';
        return fmt::format("The reference is the solution of the same case{}, {}.{}",
                           name.substr(std::min(name.find(' ', 4), name.size())), by_the_tool,
                           is_papers_case ? fmt::format(" The case is that of {}.", the_paper) : "");
    }
    if (reference.source == Reference::Source::own)
        return fmt::format("The reference is the {}, {}.", computed_solution(reference), by_the_tool);
    return "The reference is a separate simulation of the same case.";
}

std::string cite_curves(const Reference& reference) {
    if (reference.source != Reference::Source::paper) return cite(reference);
    return fmt::format("The reference curves are {} for case {} of {}; they are not those authors' data.",
                       by_the_tool, papers_case(reference), the_paper);
}

}  // namespace spherebench::reports

#include "spherebench/setup/set_up.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/support/text.hpp"

namespace spherebench {
namespace {

constexpr std::string_view unbounded_word = "unbounded ";

const char* shape_of(const Domain& domain) {
    return domain.closed      ? (domain.width > 0 ? "tank" : "jar")
           : domain.width > 0 ? "box"
           : domain.slip      ? "cylinder"
                              : "open";
}

}  // namespace

std::optional<Domain> parse_domain(std::string_view text) {
    const bool unbounded = text.starts_with(unbounded_word);
    const std::vector<std::string> parts = split(text.substr(unbounded ? unbounded_word.size() : 0), ':');
    std::vector<double> sizes;
    for (const std::string& size : split(parts.back(), ','))
        sizes.push_back(parse_number(size).value_or(NAN));
    if (parts.size() != 2 || sizes.size() != 3 ||
        !std::ranges::all_of(sizes, [](double size) { return size > 0 && std::isfinite(size); }))
        return std::nullopt;
    const bool square = parts[0] == "box" || parts[0] == "tank";
    const Domain domain{square ? 0 : sizes[0],
                        square ? sizes[0] : 0,
                        sizes[1],
                        sizes[2],
                        unbounded,
                        parts[0] == "tank" || parts[0] == "jar",
                        parts[0] == "cylinder"};
    return parts[0] == shape_of(domain) ? std::optional(domain) : std::nullopt;
}

std::string to_text(const Domain& domain) {
    return fmt::format("{}{}:{:g},{:g},{:g}", domain.unbounded ? unbounded_word : "", shape_of(domain),
                       domain.width + domain.diameter, domain.upstream, domain.downstream);
}

bool has_same_extent(const Domain& a, const Domain& b) {
    constexpr double rounding = 0.02;
    return std::string_view(shape_of(a)) == shape_of(b) &&
           std::hypot(a.width + a.diameter - b.width - b.diameter, a.upstream - b.upstream,
                      a.downstream - b.downstream) < rounding;
}

std::string torque_text(const protocol::Vector& torque) {
    return torque == protocol::Vector{} ? "none"
                                        : fmt::format("{:g},{:g},{:g}", torque[0], torque[1], torque[2]);
}

bool is_same_torque(const protocol::Vector& a, const protocol::Vector& b) {
    constexpr double rounding = 1e-3;
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) <= rounding * std::hypot(a[0], a[1], a[2]);
}

SetUp SetUp::of(const protocol::Request& request) {
    if (request.is_fixed()) return {Held{request.reynolds}, request.domain};
    return {Free{request.galileo, request.density_ratio, request.torque}, request.domain};
}

std::vector<SetUp::Parameter> SetUp::parameters() const {
    if (is_held()) return {{"reynolds", "reynolds", "Re", "--reynolds", std::get<Held>(sphere).reynolds}};
    return {{"galileo", "G", "G", "--galileo", std::get<Free>(sphere).galileo},
            {"density_ratio", "density_ratio", "density ratio", "--density-ratio", density_ratio()}};
}

SetUp SetUp::with(double number, double ratio) const {
    number = std::isnan(number) ? inertia().value : number;
    if (is_held()) return {Held{number}, domain};
    return {Free{number, std::isnan(ratio) ? density_ratio() : ratio, torque()}, domain};
}

}  // namespace spherebench

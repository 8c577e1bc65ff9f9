#include "spherebench/harness/import/history/foam_forces.hpp"

#include <algorithm>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

bool mentions(std::string_view head, std::string_view words) {
    return simplified(head).find(words) != std::string::npos;
}

/// The numbers in a text, between blanks, brackets or semicolons; NaN for each other word.
std::vector<double> numbers_in(std::string text) {
    std::replace_if(
        text.begin(), text.end(),
        [](char c) { return std::string_view("()\t\r;\"").find(c) != std::string_view::npos; }, ' ');
    std::vector<double> numbers;
    for (const std::string& word : split(text, ' ')) {
        if (!word.empty())
            numbers.push_back(
                read_number(word, word.find(',') != std::string::npos ? ',' : '.').value_or(NAN));
    }
    return numbers;
}

/// Of the header's line "# KEY : VALUE"; none if there is no such line.
std::vector<double> stated_in(std::string_view head, std::string_view key) {
    for (const std::string& line : split(head, '\n')) {
        const std::size_t colon = line.find(':');
        if (colon != std::string::npos && simplified(line.substr(0, colon)) == key)
            return numbers_in(plain_text(line.substr(colon + 1)));
    }
    return {};
}

void require_fixed_case(Recording& recording) {
    if (!recording.options.of_force)
        throw InputError(
            "{}: holds forces, by which only a fixed sphere is judged. Give a case such as fixed-100, or the "
            "sphere's motion",
            recording.name);
    recording.is_from_openfoam = true;
}

/// Turns each row of parts into one of the time and the total force.
class ForceSums {
public:
    explicit ForceSums(Lines lines) : lines_(std::move(lines)) {}

    std::optional<Line> operator()() {
        std::optional<Line> line = lines_();
        if (!line || comment_mark(line->text, blanks) > 0) return line;
        const std::vector<double> numbers = numbers_in(std::string(line->text));
        if (numbers.empty()) return line;
        if (width_ == 0 && numbers.size() >= 13) width_ = numbers.size();
        text_ = fmt::format("{}", numbers[0]);
        // Pressure, viscous and perhaps porous; with a coordinate system, all twice. A row that is cut short
        // stays so.
        const std::size_t parts = (width_ - 1) % 18 == 0 ? 3 : 2;
        for (std::size_t c = 0; c < 3 && numbers.size() == width_; ++c) {
            double sum = 0;
            for (std::size_t part = 0; part < parts; ++part) sum += numbers[1 + 3 * part + c];
            text_ += fmt::format(" {}", sum);
        }
        line->text = text_;
        return line;
    }

private:
    Lines lines_;
    std::size_t width_ = 0;
    std::string text_;
};

}  // namespace

bool is_foam_force(std::string_view head) {
    return mentions(head, "timetotalxtotalytotalz");
}

void prepare_foam_force(const Path& file, std::string_view head, Recording& recording) {
    if (simplified(head).starts_with("moment"))
        throw InputError("{}: holds the moment. Give the force.dat beside it", recording.name);
    prepare_foam_force_parts(file, head, recording);
}

bool is_foam_force_parts(std::string_view head) {
    return mentions(head, "timeforcespressureviscous");
}

void prepare_foam_force_parts(const Path&, std::string_view, Recording& recording) {
    require_fixed_case(recording);
    recording.options.columns.insert({{"t", "1"}, {"u", "2"}, {"v", "3"}, {"w", "4"}});
}

Lines sum_foam_force_parts(const Lines& lines, const std::string&) {
    return ForceSums(lines);
}

bool is_foam_coefficients(std::string_view head) {
    return mentions(head, "dragdir") && mentions(head, "maguinf");
}

void prepare_foam_coefficients(const Path&, std::string_view head, Recording& recording) {
    require_fixed_case(recording);
    const auto stated = [&](const char* key, std::size_t count) {
        std::vector<double> numbers = stated_in(head, lower_case(key));
        const double size =
            count == numbers.size() ? std::hypot(numbers[0], numbers[count / 2], numbers[count - 1]) : 0;
        if (!(size > 0 && std::isfinite(size)) || (count == 1 && numbers[0] < 0))
            throw InputError("{}: its header does not give {}. Use the file as OpenFOAM wrote it",
                             recording.name, key);
        return numbers;
    };
    const auto direction = [&](const char* key) {
        const std::vector<double> v = stated(key, 3);
        return 1 / std::hypot(v[0], v[1], v[2]) * metrics::Vec3{v[0], v[1], v[2]};
    };
    const metrics::Vec3 drag = direction("dragDir");
    const metrics::Vec3 lift = direction("liftDir");
    const metrics::Vec3 side = stated_in(head, "sidedir").empty() ? cross(lift, drag) : direction("sideDir");
    recording.basis = {
        stated("magUInf", 1)[0], stated("lRef", 1)[0], stated("Aref", 1)[0], {lift, side, drag}};
}

}  // namespace spherebench::harness

#include "spherebench/harness/import/history/divergences.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// No start or ripple takes a speed or a late force to this multiple of its settled size.
constexpr double blow_up = 3;
/// A restart repeats the rows after its checkpoint more closely than this, over their size.
constexpr double restart_agreement = 0.01;
/// A file may hold a sign in each row, and the first few tell enough.
constexpr std::size_t most_sentences = 3;

/// Runs of letters, digits and underscores, so that "u_inf" is one word; and the equals sign.
std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words{""};
    for (const char c : lower_case(text)) {
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_') {
            words.back() += c;
            continue;
        }
        if (!words.back().empty()) words.emplace_back();
        if (c == '=' || c == ':') words.insert(words.end() - 1, "=");
    }
    return words;
}

double largest_late_vector(const RawRows& rows) {
    double largest = 0;
    for (std::size_t row = rows.size() / 2; row < rows.main.size(); ++row)
        largest = std::fmax(largest, norm(rows.main[row]));
    return largest;
}

bool repeats_vector(const RawRows& rows, double time, metrics::Vec3 vector) {
    const auto after = static_cast<std::size_t>(std::lower_bound(rows.time.begin(), rows.time.end(), time) -
                                                rows.time.begin());
    if (after == rows.size()) return false;
    const std::vector<metrics::Vec3>& column = rows.main.empty() ? rows.position : rows.main;
    const metrics::Vec3 found = column[after];
    const double step = after > 0 && rows.time[after] > time ? norm(found - column[after - 1]) : 0;
    return norm(found - vector) <= restart_agreement * norm(found) + step;
}

}  // namespace

bool tells_of_divergence(std::string_view text) {
    const std::vector<std::string> words = words_of(text);
    bool tells = false;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const std::string before = i > 0 ? words[i - 1] : "";
        const std::string pair = before + word;
        const bool denied = before == "no" || before == "not" || before == "for" ||
                            (i + 2 < words.size() && contains({"false", "no", "passed", "ok"}, words[i + 2]));
        // "inf" also names a norm, and the divergence of the velocity is an ordinary figure.
        const bool is_value =
            before == "=" || (!before.empty() && before.front() >= '0' && before.front() <= '9');
        tells =
            tells || (!denied &&
                      (contains({"nan", "nans", "qnan", "diverged", "diverges", "diverging", "blowup",
                                 "sigfpe", "unreasonable", "unstable"},
                                word) ||
                       (is_value && contains({"inf", "infinity"}, word)) ||
                       contains({"blewup", "blownup", "blowup", "divergencedetected", "pointexception",
                                 "pointerror", "emergencyexit", "notfinite", "nonfinite", "floatingoverflow",
                                 "floatinginvalid", "floatingdivide", "instabilitydetected", "cfltoo"},
                                pair)));
    }
    return tells;
}

bool tells_of_crash(std::string_view text) {
    const std::vector<std::string> words = words_of(text);
    if (contains(words, "no") || contains(words, "false")) return false;
    // "ERROR: 0.003" is a figure.
    if (trim(text).starts_with("ERROR:") && words.size() > 2 && words[2] >= "a") return true;
    return std::ranges::any_of(words, [](const std::string& word) {
        return contains({"fatal", "aborted", "aborting", "mpi_abort", "segmentation", "sigsegv"}, word);
    });
}

void Divergences::replace(const RawRows& rows, std::size_t first, double time,
                          const std::optional<Source>& source) {
    for (auto sign = signs_.rbegin(); sign != signs_.rend() && sign->time >= time; ++sign)
        sign->is_replaced = sign->is_replaced || sign->is_text;
    const double end = rows.time.back();
    const std::string whose = source ? "the rows of " + source->name : "the rows before a restart";
    Sign largest{.what = whose + " blow up", .is_replaced = true, .peak = 0};
    for (std::size_t row = first; row < rows.size(); ++row) {
        const auto is_broken = [&](const std::vector<metrics::Vec3>& column) {
            return !column.empty() && !is_finite(column[row]);
        };
        if (is_broken(rows.main) || is_broken(rows.spin) || is_broken(rows.position)) {
            // Within a file the later rows are the newer ones. Between files, only the longer life shows
            // that.
            signs_.push_back({whose + " hold a NaN or an infinity", rows.time[row],
                              source ? end : rows.time[row], !source || !source->is_newer});
            return;
        }
        if (rows.main.empty() || norm(rows.main[row]) <= largest.peak) continue;
        largest.peak = norm(rows.main[row]);
        largest.time = largest.to_reach = rows.time[row];
    }
    if (end > time) signs_.push_back(std::move(largest));
    if (end > time && source && source->is_newer) {
        signs_.push_back(
            {.what = whose + " were written later than those that replace them, and differ from them",
             .time = end,
             .last = (rows.main.empty() ? rows.position : rows.main).back()});
    }
}

void Divergences::add_text(double time, std::string place) {
    if (!signs_.empty() && signs_.back().time == time && !signs_.back().is_replaced) return;
    signs_.push_back({.what = std::move(place) + ", tells of a NaN or a divergence",
                      .time = time,
                      .to_reach = std::nextafter(time, HUGE_VAL),
                      .is_text = true});
}

void Divergences::report(const std::string& name, const RawRows& rows, std::optional<double> until,
                         std::vector<std::string>& notes, std::vector<std::string>& doubts) const {
    if (signs_.empty()) return;
    const double usual = largest_late_vector(rows);
    std::size_t noted = 0;
    std::size_t doubted = 0;
    for (const Sign& sign : signs_) {
        const bool is_made_good = sign.is_replaced && rows.time.back() >= sign.to_reach;
        if (sign.peak && (is_made_good || !(*sign.peak > blow_up * usual))) continue;
        if (sign.last && repeats_vector(rows, sign.time, *sign.last)) continue;
        const std::string seen = fmt::format("{}: near the time {:.7g}, {}.", name, sign.time, sign.what);
        if (is_made_good || (until && sign.time > *until && !sign.last)) {
            if (noted++ >= most_sentences) continue;
            notes.push_back(fmt::format("Warning: {} {}", seen,
                                        is_made_good
                                            ? "A restart has replaced that stretch, and has run past it."
                                            : "That is in the part that is left out."));
        } else if (doubted++ < most_sentences) {
            doubts.push_back(
                seen +
                " No newer restart has run through that stretch, so the run may have diverged. Run it "
                "again from before that time, or remove what does not belong to this run.");
        }
    }
}

}  // namespace spherebench::harness

#include "spherebench/harness/import/history/statements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/harness/import/history/conversion.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

bool is_flag_of_convergence(const Column& column) {
    return contains({"converged", "isconverged", "status"}, column.key);
}

/// `letters` are simplified().
bool denies_convergence(const std::string& letters) {
    return std::ranges::any_of(
               std::array{"notconverg", "ntconverge", "noconverg", "nonconverg", "unconverg", "notyetconverg",
                          "failedtoconverg", "failstoconverg", "failuretoconverg", "unabletoconverg",
                          "convergencefail", "convergencenot", "convergencewasnot", "withoutconverg",
                          "beforeconverg", "convergedfalse"},
               [&](std::string_view words) {
                   // "Fluent converged" is no denial.
                   const std::size_t at = letters.find(words);
                   return at != letters.npos && (words != "ntconverge" || letters.find("ntconverged") != at);
               }) ||
           letters.ends_with("convergedno");
}

bool tells_of_iteration_limit(const std::string& letters) {
    const auto has = [&](std::string_view word) { return letters.find(word) != letters.npos; };
    return has("iter") && (has("max") || has("limit")) && (has("reached") || has("exceeded"));
}

}  // namespace

bool ends_with_reynolds(const std::string& phrase) {
    std::vector<std::string> words = split(lower_case(phrase), ' ');
    if (!words.empty() && words.back() == "number") words.pop_back();
    const auto is_of_another = [](const std::string& word) {
        return contains(
            {"cell", "grid", "mesh", "local", "critical", "transition", "max", "min", "ref", "reference"},
            word);
    };
    return !words.empty() && contains(usual::reynolds, Column(words.back()).key) &&
           std::ranges::none_of(words, is_of_another);
}

bool Statements::is_telling(const Column& column) {
    return contains(usual::reynolds, column.key) || looks_like_residual(column) ||
           is_flag_of_convergence(column);
}

/// Whether the rows that are judged have ended, and this many more have followed.
bool Statements::is_past(std::size_t rows_after) const {
    const ImportOptions& options = recording_.options;
    const std::vector<double>& times = recording_.rows.time;
    return (options.until && !times.empty() && times.back() >= *options.until) ||
           (options.table_row && times.size() > *options.table_row + rows_after);
}

void Statements::mind_value(const Column& column, std::string_view text, std::size_t line) {
    if (is_past(0)) return;
    const ImportOptions& options = recording_.options;
    std::optional<double> number = read_number(text);
    if (!number) number = read_number(text, ',');
    if (contains(usual::reynolds, column.key)) {
        // That of a free sphere is a result, and that of a table's row is checked already.
        if (options.of_force && options.reynolds_column.empty() && !options.table_row && number > 0.0 &&
            std::isfinite(number.value_or(NAN)))
            recording_.stated_reynolds = number.value_or(NAN);
        return;
    }
    const bool is_flag = is_flag_of_convergence(column);
    const std::string word = is_flag ? simplified(text) : "";
    const bool is_denied = column.key != "status" && contains({"0", "false", "no", "f"}, word);
    const bool is_against =
        is_flag ? contains({"diverged", "failed"}, word) ||
                      (counts_iterations(recording_) && (is_denied || denies_convergence(word)))
                : !std::isfinite(number.value_or(0));
    if (is_against) {
        against_[column.name] =
            fmt::format("{}: {} ends as {}", line, excerpt(column.name), excerpt(bare(text)));
    } else {
        against_.erase(column.name);
    }
}

void Statements::mind_text(std::string_view text, std::size_t line) {
    // In a run through time, the iterations within a step often stop at their limit, and do no harm.
    if (!counts_iterations(recording_) || is_past(1)) return;
    const std::string letters = simplified(text);
    // Several rows show by themselves whether the iterations were enough.
    const bool is_cut_short = recording_.rows.size() <= 1 && tells_of_iteration_limit(letters);
    if (denies_convergence(letters) || is_cut_short ||
        (recording_.rows.size() == 0 && tells_of_divergence(text))) {
        failure_ = fmt::format("{}: it says {}", line, excerpt(text, 80));
        rows_before_failure_ = recording_.rows.size();
    } else if (letters.find("converged") != letters.npos) {
        failure_.clear();
    }
}

void Statements::finish() {
    const std::size_t rows = recording_.options.table_row.value_or(recording_.rows.size() - 1) + 1;
    const bool has_failed = !failure_.empty() && rows <= rows_before_failure_ + 1;
    if (!has_failed && against_.empty()) return;
    recording_.doubts.push_back(fmt::format(
        "{}:{}. So the solver has diverged or has not converged, and its last values may mean nothing. "
        "Mend the run; or, if that is about something else, remove it from the file.",
        recording_.name, has_failed ? failure_ : against_.begin()->second));
}

}  // namespace spherebench::harness

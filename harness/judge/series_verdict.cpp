// The verdict of --converge: does a series of runs converge to its reference?
#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/series_errors.hpp"
#include "spherebench/harness/judge/study.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Quantity;

/// Over a narrower range of resolutions, a slow trend cannot be told from no trend.
constexpr double narrowest_span = 1.3;
/// The grid that is advised next. Celik et al. (2008) advise a ratio of at least 1.3.
constexpr double next_ratio = 1.5;

void conclude(SeriesVerdict& result, Verdict verdict, const std::string& message) {
    result.verdict = std::max(result.verdict, verdict);
    add_once(result.messages, message);
}

/// Integrity, physics and a baseline still apply to each run, and each must be fit to be a grid.
void check_runs(const Series& series, SeriesVerdict& result) {
    for (const RunResult* run : series.runs) {
        std::vector<std::string> faults;
        for (const Check& check : run->checks) {
            if (check.status == Status::fail && !check.is_left_to_series()) faults.push_back(check.name);
        }
        if (run->verdict == Verdict::error) {
            conclude(result, Verdict::error, fmt::format("The run {} did not finish.", run->name));
        } else if (!faults.empty()) {
            conclude(
                result, Verdict::fail,
                fmt::format(
                    "The run {} fails {}, which every run of a series must pass.{}", run->name, join(faults),
                    run == series.runs.back() ? "" : " If its grid is too coarse for that, leave it out."));
        } else if (!run->has_settled() || !run->is_complete) {
            conclude(result, Verdict::inconclusive,
                     fmt::format("The run {} cannot be judged whole. Its own messages say what it needs.",
                                 run->name));
        } else if (run->reference.name.empty()) {
            conclude(
                result, Verdict::inconclusive,
                "There is no reference to converge to. Give your domain with --domain, or give --reference.");
        } else if (!(run->resolution > 0)) {
            conclude(result, Verdict::inconclusive,
                     "The resolutions are not known. Give one for each run, as in --resolution 8,12,16,24.");
        } else if (std::ranges::count(series.grids, run) == 0) {
            conclude(result, Verdict::inconclusive,
                     fmt::format("The resolution {:g} stands twice in the series. Give each once.",
                                 run->resolution));
        }
    }
}

/// Runs that agree in every digit were not computed on different grids, unless they have no error.
bool check_distinct(const Series& series, SeriesVerdict& result) {
    for (std::size_t i = 1; i < series.grids.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const RunResult &coarse = *series.grids[j], &fine = *series.grids[i];
            if (coarse.measured != fine.measured) continue;
            conclude(
                result, Verdict::inconclusive,
                fmt::format(
                    "The runs {} and {} agree in every digit. Check that they are different files, and that "
                    "the solver uses the resolution.",
                    coarse.name, fine.name));
            return false;
        }
    }
    return true;
}

/// Of the values and curves that any run was to be judged by, in the order of the checks.
std::vector<Quantity> judged_quantities(const Series& series) {
    std::vector<Quantity> quantities;
    for (const RunResult* run : series.grids) {
        for (const Check& check : run->checks) {
            const bool is_judged = check.status != Status::skipped || std::isfinite(check.signed_error);
            if (check.is_left_to_series() && is_judged && std::ranges::count(quantities, check.quantity) == 0)
                quantities.push_back(check.quantity);
        }
    }
    return quantities;
}

/// A published value may be off by its own rounding and resolution. The profile `strict` says how far a
/// converged code lies from it, and half of that profile's usual limit is the code's part.
double slack_of(Quantity quantity, const Study& study, const Tolerance& strict) {
    const bool is_published =
        study.reference.source == Reference::Source::paper || study.reference.name.starts_with("experiment");
    return is_published && quantity->has_papers_error()
               ? strict.limit(study.case_name, quantity) - strict.usual / 2
               : 0;
}

/// A check may fail for one realization or one field, which the run's error does not show.
void heed_parts(const RunResult& finest, SeriesCheck& check) {
    const Check* const own = accuracy_check(finest, check.quantity);
    if (check.verdict != Verdict::pass || own == nullptr || !own->fails_in_a_part) return;
    check.verdict = Verdict::inconclusive;
    check.note = fmt::format("On the finest grid, {}.", own->note);
}

bool would_a_grid_tell(const SeriesCheck& check, const RunResult& finest) {
    return !std::isnan(check.trend.limit) && check.reference_uncertainty < check.tolerance &&
           accuracy_check(finest, check.quantity) != nullptr &&
           (check.trend.sequence != metrics::Sequence::unchanged || !check.place.empty());
}

std::string explain(const SeriesCheck& check) {
    const std::string name = check.quantity.name() + (check.place.empty() ? "" : " (" + check.place + ")");
    const metrics::Convergence& trend = check.trend;
    if (!check.note.empty()) return fmt::format("{}: {}", check.quantity.name(), check.note);
    if (check.verdict == Verdict::fail) {
        return fmt::format("{} converges to an error of {}, and at most {} is allowed.", name,
                           signed_percent(trend.limit), percent(check.tolerance));
    }
    if (check.reference_uncertainty >= check.tolerance) {
        return fmt::format(
            "The reference of {} is itself uncertain by {}, so no grid can confirm {}. Give a wider limit.",
            check.quantity.name(), percent(check.reference_uncertainty), percent(check.tolerance));
    }
    if (trend.sequence == metrics::Sequence::unchanged && check.place.empty()) {
        return fmt::format(
            "{} has an error of {} on every grid, and its own uncertainty or the reference's does not show "
            "whether that is within {}. A finer grid will not help. Run for longer, or give a wider limit.",
            name, signed_percent(trend.limit), percent(check.tolerance));
    }
    const bool looks_wrong = trend.likely.low > check.tolerance || trend.likely.high < -check.tolerance;
    if (looks_wrong) {
        return fmt::format(
            "{} seems to converge to an error of {}, but these grids are too few to rule out {}.", name,
            signed_percent(trend.limit), percent(check.tolerance));
    }
    return fmt::format(
        "The error of {} on an infinitely fine grid lies between {} and {}, so the grids cannot confirm {}.",
        name, signed_percent(trend.likely.low - check.reference_uncertainty),
        signed_percent(trend.likely.high + check.reference_uncertainty), percent(check.tolerance));
}

void advise_on_domain(const Study& study, const RunResult& finest, SeriesVerdict& result) {
    if (study.reference.source == Reference::Source::own || study.reference.source == Reference::Source::run)
        return;
    const std::optional<Domain>&ours = finest.set_up.domain, &theirs = study.reference.set_up.domain;
    if (ours && theirs && (has_same_extent(*ours, *theirs) || (ours->unbounded && theirs->unbounded))) return;
    result.messages.emplace_back(
        "A code converges to the solution in its own domain. If that is not the reference's domain, give it "
        "with "
        "--domain; for the paper's periodic box, give --reference box.");
}

/// If a record that is judged against time ends much earlier than another, says so; else empty.
std::string find_short_record(const Series& series) {
    const auto end_of = [](const RunResult* run) {
        const bool has_curve = std::ranges::any_of(
            run->curves, [](const metrics::Curve& one) { return one.headings.front() == "t"; });
        return has_curve && !run->windows.empty() && std::isnan(run->duration) ? run->windows.front().end : 0;
    };
    const auto [shortest, longest] = std::ranges::minmax(series.grids, {}, end_of);
    if (!(end_of(shortest) < much_shorter * end_of(longest))) return "";
    return fmt::format("The run {} ends at t = {:.3g}, and {} at t = {:.3g}. Run it for as long.",
                       shortest->name, end_of(shortest), longest->name, end_of(longest));
}

/// A smaller share of the limit seldom decides a series.
constexpr double telling_share = 0.25;

/// Empty if the runs' G or Re is close enough to the reference's.
std::string describe_mismatch(const Series& series, double limit) {
    const Check* const mismatch = largest_mismatch(series);
    if (mismatch == nullptr || mismatch->error < telling_share * limit) return "";
    const bool is_held = mismatch->name == "reynolds";
    return fmt::format(
        "Your {} is {:.5g} and the reference's is {:.5g}, which can change the result by {}. Run the case's "
        "own number, or judge yours with --domain and {}.",
        is_held ? "Re" : "G", mismatch->value, mismatch->reference, percent(mismatch->error),
        is_held ? "--case fixed" : "--case drop or custom");
}

/// If a run is too short for the series to be decided, says so; else empty.
std::string find_short_run(const Series& series, const SeriesVerdict& result) {
    for (const SeriesCheck& check : result.checks) {
        if (check.verdict == Verdict::pass || check.noise < telling_share * check.tolerance) continue;
        return fmt::format(
            "In one run, {} is itself uncertain by {}. Run for longer before you add a finer grid.",
            check.quantity.name(), percent(check.noise));
    }
    return find_short_record(series);
}

SeriesVerdict judge_series(const Study& study, const Series& series, double limit, const Tolerance& strict) {
    SeriesVerdict result{.limit = limit, .verdict = Verdict::pass};
    check_runs(series, result);
    if (series.grids.empty() || study.reference.name.empty()) return result;
    const RunResult& finest = *series.grids.back();
    const double span = finest.resolution / series.grids.front()->resolution;
    const bool suffices = series.grids.size() >= metrics::fewest_grids && span >= narrowest_span;
    const std::string mismatch = describe_mismatch(series, limit);
    bool needs_a_grid = !suffices, misses = false;
    for (const Quantity quantity : judged_quantities(series)) {
        SeriesCheck& check = result.checks.emplace_back(
            check_limit(quantity, series, limit, slack_of(quantity, study, strict)));
        heed_parts(finest, check);
        if (!suffices) check.verdict = Verdict::inconclusive;
        if (!suffices || check.verdict == Verdict::pass) continue;
        const bool is_mismatched = !mismatch.empty() && check.verdict == Verdict::inconclusive &&
                                   check.reference_uncertainty >= check.tolerance;
        conclude(result, check.verdict, is_mismatched ? mismatch : explain(check));
        needs_a_grid = needs_a_grid || would_a_grid_tell(check, finest);
        misses =
            misses || check.trend.likely.low > check.tolerance || check.trend.likely.high < -check.tolerance;
    }
    if (!suffices) {
        conclude(result, Verdict::inconclusive,
                 series.grids.size() < metrics::fewest_grids
                     ? fmt::format("A limit needs at least three grids, and this series has {}.",
                                   series.grids.size())
                     : fmt::format("The finest grid is only {:.2f} times as fine as the coarsest, and a "
                                   "limit needs {} times.",
                                   span, narrowest_span));
    } else if (result.checks.empty()) {
        conclude(result, Verdict::inconclusive,
                 "The runs have no error that could be followed from grid to grid.");
    }
    if (misses) advise_on_domain(study, finest, result);
    if (!check_distinct(series, result) || result.verdict != Verdict::inconclusive) return result;
    const std::string advice = mismatch.empty() ? find_short_run(series, result) : mismatch;
    if (suffices && !advice.empty()) {
        std::erase(result.messages, advice);
        result.messages.push_back(advice);
        return result;
    }
    if (!needs_a_grid) return result;
    // One more point along an element's edge refines spectral elements as much.
    const auto after = [&](double resolution) {
        return finest.spectral ? resolution + 1 : std::ceil(next_ratio * resolution);
    };
    result.next_resolution = after(finest.resolution);
    result.messages.push_back(series.grids.size() == 1
                                  ? fmt::format("Add runs at the resolutions {:g} and {:g}.",
                                                result.next_resolution, after(result.next_resolution))
                                  : fmt::format("Add a run at the resolution {:g}.", result.next_resolution));
    const bool has_no_order = std::ranges::any_of(result.checks, [](const SeriesCheck& check) {
        return check.verdict != Verdict::pass && check.trend.sequence != metrics::Sequence::converging;
    });
    if (has_no_order && series.grids.size() > metrics::fewest_grids)
        result.messages.back() += " If the coarsest grid is too coarse to follow the trend, leave it out.";
    return result;
}

}  // namespace

void judge_convergence(Report& report, const Tolerance& strict) {
    std::vector<const RunResult*> in_series;
    Verdict verdict = Verdict::measured;
    for (Study& study : report.studies) {
        for (Series& series : study.series) {
            double limit = NAN;
            for (const RunResult* run : series.runs) limit = std::fmin(limit, run->converge);
            if (std::isnan(limit)) continue;
            series.judged = judge_series(study, series, limit, strict);
            verdict = std::max(verdict, series.judged->verdict);
            in_series.insert(in_series.end(), series.runs.begin(), series.runs.end());
        }
    }
    if (in_series.empty()) return;
    for (const RunResult& run : report.runs) {
        if (std::isnan(run.converge) || std::ranges::count(in_series, &run) == 0)
            verdict = std::max(verdict, run.verdict);
    }
    report.verdict = verdict;
}

}  // namespace spherebench::harness

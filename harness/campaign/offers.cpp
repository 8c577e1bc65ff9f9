#include "spherebench/harness/campaign/campaign.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <set>
#include <utility>

#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/placeholder.hpp"
#include "spherebench/harness/campaign/stored_runs.hpp"
#include "spherebench/harness/import/history/hints.hpp"
#include "spherebench/harness/import/results/drag_table.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// The realizations that make one run.
struct Offer {
    std::vector<Results> realizations;
    double resolution = NAN;
    double reynolds = NAN;
    /// Of its resolution, among those that were given.
    std::size_t place = 0;
    /// Its name and its solver's traits, if it is checked as the run that it was.
    std::optional<Run> launched;
};

/// Paths that are joined count as one. The flags override `import`.
ImportOptions options_of_path(const CheckOptions& options, std::size_t path, std::size_t paths,
                              ImportOptions import = {}) {
    import.join = import.join || options.join;
    import.steady = import.steady || options.steady;
    if (options.density_ratio) import.density_ratio = options.density_ratio;
    for (const auto& [index, text] : options.import) {
        const ImportFlag& flag = import_flags()[index];
        const std::vector<std::string> values = flag.per_path ? split(text, ',') : std::vector{text};
        if (flag.name == std::string_view("columns")) import.columns.clear();
        try {
            if (values.size() != 1 && values.size() != paths)
                throw InputError("Give one number, with a decimal point, or one for each path");
            flag.store(import, fill_resolution(values[values.size() == 1 ? 0 : path], options, path));
        } catch (const InputError& remedy) {
            throw InputError("--{} is \"{}\". {}", flag.name, text, remedy.what());
        }
    }
    return import;
}

/// The share of a list that belongs to one of `count` runs.
template <class Item>
std::vector<Item> share_of(const std::vector<Item>& all, std::size_t run, std::size_t count,
                           const char* what) {
    if (all.size() % count != 0) {
        throw InputError("there are {} runs and {} {}. Give each run as many, in the order of the paths",
                         count, all.size(), what);
    }
    const auto start = [&](std::size_t i) { return all.begin() + static_cast<long>(i * all.size() / count); };
    return {start(run), start(run + 1)};
}

std::vector<Offer> joined_offers(const CheckOptions& options, std::size_t count) {
    std::vector<Offer> offers(count);
    for (std::size_t run = 0; run < count; ++run) {
        const std::vector<std::string> paths = share_of(options.paths, run, count, "paths");
        offers[run].realizations.push_back(
            {paths.back(), options_of_path(options, run, count), {}, {paths.begin(), paths.end() - 1}});
    }
    return offers;
}

std::vector<Offer> separate_offers(const CheckOptions& options, std::size_t count) {
    if (count > 1 && count != options.paths.size()) {
        throw InputError("there are {} paths and {} {}. Give one for each path, or one for all",
                         options.paths.size(), count,
                         options.resolutions.size() == count ? "resolutions" : "Reynolds numbers");
    }
    std::vector<Offer> offers(count);
    std::set<std::pair<dev_t, ino_t>> seen;
    for (std::size_t i = 0; i < options.paths.size(); ++i) {
        // A record that counts twice would pass for a longer one.
        struct stat file {};
        if (count == 1 && ::stat(options.paths[i].c_str(), &file) == 0 &&
            !seen.emplace(file.st_dev, file.st_ino).second)
            throw InputError("{}: is given twice. Give each realization once", options.paths[i]);
        const RunFolder folder(options.paths[i]);
        if (const std::optional<std::string> seed = folder.missing_seed())
            throw InputError(
                "{}: lacks its realization {}. Resume the run, or name the folders of the others",
                options.paths[i], *seed);
        for (const Path& path : folder.realizations())
            offers[i % count].realizations.push_back(
                {path, options_of_path(options, i, options.paths.size(), stored_import(path))});
    }
    return offers;
}

std::vector<Offer> group_paths(const CheckOptions& options) {
    const std::size_t count = std::max({options.resolutions.size(), options.reynolds.size(), std::size_t{1}});
    if (std::min(options.resolutions.size(), options.reynolds.size()) > 1 &&
        options.resolutions.size() != options.reynolds.size())
        throw InputError(
            "there are {} resolutions and {} Reynolds numbers. Give one of each for each path, or one for "
            "all",
            options.resolutions.size(), options.reynolds.size());
    std::vector<Offer> offers =
        options.join ? joined_offers(options, count) : separate_offers(options, count);
    for (std::size_t run = 0; run < count; ++run) {
        if (!options.resolutions.empty())
            offers[run].resolution = options.resolutions[run % options.resolutions.size()];
        if (!options.reynolds.empty()) offers[run].reynolds = options.reynolds[run % options.reynolds.size()];
        offers[run].place = run;
        Results& last = offers[run].realizations.back();
        for (const std::string& field : share_of(options.fields, run, count, "fields"))
            last.fields.emplace_back(field);
        last.options.fields.times = share_of(last.options.fields.times, run, count, "times of fields");
    }
    return offers;
}

/// If the paths are tables of C_D against Re, each row is a run; --reynolds then chooses among the rows.
std::vector<Offer> offers_of_tables(CheckOptions options) {
    if (options.join || !choose_case(options.case_name, options).set_up.is_held() ||
        read_drag_table(options.paths.front(), options_of_path(options, 0, options.paths.size())).empty())
        return {};
    const std::vector<double> chosen = std::exchange(options.reynolds, {});
    const double of_case = choose_case(options.case_name, options).set_up.inertia().value;
    std::vector<Offer> offers;
    for (const Offer& offer : group_paths(options)) {
        const Results& table = offer.realizations.front();
        const std::string name = table.path.string();
        const std::vector<DragRow> rows = read_drag_table(table.path, table.options);
        if (rows.empty() || offer.realizations.size() > 1 || (rows.size() > 1 && !table.fields.empty())) {
            throw InputError(
                "{}: is a table of C_D against Re, so it takes no field, and no other kind of path beside "
                "it. "
                "For several tables, give each its --resolution",
                options.paths.front());
        }
        for (const double number : chosen) {
            if (std::ranges::count(rows, number, &DragRow::reynolds) == 0)
                throw InputError("{}: has no row with Re = {:g}. Correct --reynolds", name, number);
        }
        for (const DragRow& row : rows) {
            if (!chosen.empty() && std::ranges::count(chosen, row.reynolds) == 0) continue;
            if (rows.size() > 1 && chosen.empty() && !std::isnan(of_case)) {
                throw InputError(
                    "{}: is a table of C_D against Re, but the case {} has one Re. To judge each row, give "
                    "--case fixed and your --domain. To judge one, give --reynolds {:g}",
                    name, options.case_name, of_case);
            }
            offers.push_back(
                {{{table.path, row.options, table.fields}}, offer.resolution, row.reynolds, offer.place});
        }
    }
    return offers;
}

Evidence read_offer(const Offer& offer, const Expectation& expected, double inertia) {
    Evidence evidence;
    for (const Results& results : offer.realizations) {
        try {
            add_existing_results(results, expected, inertia, evidence);
            if (evidence.histories.size() != 2) continue;
            if (const auto hint = suggest_joining(evidence.histories[0], evidence.histories[1]))
                evidence.notes.push_back(*hint);
        } catch (const InputError& error) {
            if (offer.realizations.size() == 1 || !is_regular_file(results.path)) throw;
            throw InputError("{}. If the paths are parts of one history, give --join", error.what());
        }
    }
    return evidence;
}

Draft check_offer(const Offer& offer, std::size_t place, const CheckOptions& options,
                  const JudgingOptions& judging) {
    const Criteria criteria =
        choose_criteria(options.case_name, judging, reference::parse_tolerance("paper"));
    require_limits_apply({criteria});
    const Case& benchmark = criteria.benchmark;
    const std::string name = options.name.value_or(benchmark.short_name());
    Run run{folder_name(fill_resolution(name, options, place)), benchmark.short_name(),
            name_of_series(options), offer.resolution, benchmark.set_up};
    if (offer.resolution > 0 && !holds_resolution(name)) run.name += fmt::format("-{:g}", offer.resolution);
    run.name += judging.suffix;
    if (offer.launched) run = *offer.launched;
    run.case_name = benchmark.short_name();
    for (const auto& [index, text] : options.import)
        run.options.set(import_flags()[index].name, fill_resolution(text, options, place));
    if (options.join) run.options.set("join", true);
    if (options.steady) run.options.set("steady", true);
    try {
        Expectation expected = expectation_of(benchmark);
        if (criteria.domain) expected.is_closed = criteria.domain->closed;
        Evidence evidence = read_offer(offer, expected, judging.inertia());
        return judge_run(run, std::move(evidence), criteria);
    } catch (const UnfinishedRun& error) {
        return {{run, {}, {.messages = {error.what()}}}};
    }
}

}  // namespace

std::vector<Draft> judge_offers(const CheckOptions& given) {
    const CheckOptions options = spell_out_paths(given);
    std::vector<Draft> runs;
    std::vector<StoredRun> stored = stored_runs(options);
    for (std::size_t i = 0; i < stored.size(); ++i) {
        CheckOptions& own = stored[i].options;
        own.fields = share_of(options.fields, i, stored.size(), "fields");
        Offer offer = group_paths(own).front();
        offer.launched = stored[i].run;
        if (std::ranges::count(runs, stored[i].run.name, &Run::name) > 0)
            throw InputError("two of the runs are named {}. Check each by itself", stored[i].run.name);
        JudgingOptions judging = own;
        fill_criteria(own, 0, judging);
        runs.push_back(check_offer(offer, 0, own, judging));
    }
    if (!stored.empty()) return runs;

    std::vector<Offer> offers = offers_of_tables(options);
    if (offers.empty()) offers = group_paths(options);
    JudgingOptions shared = options;
    // One Reynolds number for each path may repeat, at other resolutions.
    const bool is_sweep =
        !std::isnan(offers.front().reynolds) &&
        std::ranges::count(offers, offers.front().reynolds, &Offer::reynolds) < std::ssize(offers);
    for (const Offer& offer : offers) {
        if (!std::isnan(offer.reynolds)) shared.reynolds = {offer.reynolds};
        if (is_sweep) shared.suffix = suffix_of_reynolds(shared.inertia());
        fill_criteria(options, offer.place, shared);
        Draft run = check_offer(offer, offer.place, options, shared);
        if (std::ranges::count(runs, run.name, &Run::name) > 0)
            throw InputError(
                "the run {} appears twice. For realizations of one run, give its resolution or Re once",
                run.name);
        runs.push_back(std::move(run));
    }
    return runs;
}

}  // namespace spherebench::harness

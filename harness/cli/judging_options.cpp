#include "spherebench/harness/cli/judging_options.hpp"

#include <algorithm>

#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/labels.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

namespace {

void read_required(const std::string& text, JudgingOptions& options) {
    using metrics::Data;
    for (const std::string& part : split(text, ',')) {
        const std::string word = lower_case(trim(part));
        constexpr std::array choices{Data::spin, Data::field, Data::pressure};
        const auto* const data = std::ranges::find(choices, word, [](Data one) { return name_of(one); });
        if (data == choices.end() && word != "all")
            throw InputError("--require is \"{}\". Give all, or some of spin,field,pressure", text);
        if (data != choices.end()) options.required.insert(*data);
        options.requires_all = options.requires_all || word == "all";
    }
}

std::string read_label(const std::string& text) {
    // A label must fit in a column's heading and in a figure's legend.
    constexpr std::size_t longest = 200;
    if (trim(text).empty() || text.size() > longest) {
        throw InputError("--label {}. Give the version of your code in at most {} bytes, as in v2.1",
                         text.size() > longest ? fmt::format("has {} bytes", text.size()) : "is blank",
                         longest);
    }
    return as_label(text);
}

}  // namespace

double read_fraction(const std::string& flag, const std::string& text) {
    const double fraction = reference::parse_fraction(text).value_or(NAN);
    if (!(fraction > 0 && fraction <= 1))
        throw InputError("{} is \"{}\". Give a fraction above 0 and at most 1, such as 0.05 or 5%", flag,
                         text);
    return fraction;
}

int publish_results(std::vector<Draft> runs, const JudgingOptions& options, const Path& out) {
    const Report report =
        publish({command_line(), version(), machine(), compiler()}, std::move(runs), options, out);
    fmt::print("{}", options.json ? reports::to_json(report).dump() : reports::terminal_report(report));
    for (const RunResult& run : report.runs) {
        // The terminal's report holds all other messages, but a reader of the JSON's verdict would miss them.
        if ((options.json || run.verdict == Verdict::error) && !run.messages.empty())
            fmt::print(stderr, "{}\n", printable(run.name + ": " + join(run.messages, " ")));
        if (!run.log_tail.empty()) fmt::print(stderr, "The end of its log:\n{}\n", printable(run.log_tail));
    }
    fmt::print(stderr, "The results are in {}\n", printable(out.string()));
    if (!options.json) fmt::print("{}", reports::verdict_line(report));
    return exit_status(report.verdict);
}

void add_set_up_flags(Command& command, JudgingOptions& options) {
    command.group("What was simulated");
    command.number<double>("--galileo", options.galileo, 0.1, 10000, "The Galileo number G");
    command.number<double>("--density-ratio", options.density_ratio, 0, 100000,
                           "The sphere's density divided by the fluid's");
    command.value(
        "--torque", "X,Y,Z", "A constant torque in the case drop, in units of rho_f u_g^2 d^3, with z up",
        [&options](const std::string& text) {
            const std::vector<std::string> parts = split(text, ',');
            if (parts.size() != 3)
                throw InputError("--torque is \"{}\". Give its three components, as in 0,0.03,0", text);
            protocol::Vector& torque = options.torque.emplace();
            for (const int c : {0, 1, 2}) torque[c] = Command::to_number("--torque", parts[c], -1000, 1000);
        });
    command.value("--reynolds", "RE,...",
                  "The Reynolds number of a fixed sphere; several values give one run each",
                  [&options](const std::string& text) {
                      for (const std::string& part : split(text, ','))
                          options.reynolds.push_back(Command::to_number("--reynolds", part, 0.01, 10000));
                  });
    command.text(
        "--domain", options.domain, "DOMAIN",
        "The domain, in diameters from the sphere's centre: unbounded, box:W,UP,DOWN, cylinder:D,UP,DOWN, "
        "tank:W,BELOW,ABOVE or jar:D,BELOW,ABOVE. UP is the distance upstream, which is below a falling "
        "sphere. A stored case also takes paper, box or a run's folder");
}

void add_output_flags(Command& command, JudgingOptions& options) {
    command.group("Output");
    command.text("--out", options.out, "DIR",
                 "A new or empty folder for the reports; by default one under spherebench-runs/");
    command.flag("--json", options.json, "Print report.json in place of the summary");
}

void add_judging_flags(Command& command, JudgingOptions& options) {
    add_set_up_flags(command, options);
    command.value("--resolution", "15,18,24",
                  "Grid cells per diameter; for spectral elements, points along an element's edge",
                  [&options](const std::string& text) {
                      for (const std::string& part : split(text, ','))
                          options.resolutions.push_back(Command::to_number("--resolution", part, 1, 10000));
                  });
    command.group("How to judge");
    command.text("--tolerance", options.tolerance, "PROFILE|NUMBER|FILE.json",
                 "The limits on the errors: a profile that `list` shows, one limit such as 5%, or a file");
    command.value(
        "--converge", "LIMIT",
        "Judge the resolutions as one series, which must converge to the reference within this limit, such "
        "as 1%",
        [&options](const std::string& text) {
            try {
                options.converge = read_series_limit(text);
            } catch (const InputError& error) {
                throw InputError("--converge {}", error.what());
            }
        });
    command.text("--reference", options.reference, "own|paper|box|unbounded|RUN_DIR",
                 "The solution to compare with. `own` is computed for your set-up, and is the default if "
                 "--domain has dimensions");
    command.value("--require", "spin,field,pressure|all", "Call a run inconclusive if it lacks this data",
                  [&options](const std::string& text) { read_required(text, options); });
    command.value("--baseline", "FILE.json",
                  "Fail if the results differ from those that `bless` stored in this file",
                  [&options](const std::string& file) {
                      options.baseline = std::make_shared<const Baseline>(read_baseline(file));
                  });
    add_output_flags(command, options);
    command.value("--label", "TEXT",
                  "The version of your code; for a plugin, by default what `git describe` prints",
                  [&options](const std::string& text) { options.label = read_label(text); });
}

}  // namespace spherebench::harness

#include "spherebench/harness/cli/judging_options.hpp"

#include <cmath>

#include "spherebench/harness/campaign/baseline.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

namespace {

std::set<metrics::Data> read_required(const std::string& text) {
    using metrics::Data;
    std::set<Data> required;
    for (const std::string& part : split(text, ',')) {
        const std::string word = lower_case(trim(part));
        bool known = false;
        for (const Data data : {Data::spin, Data::field, Data::pressure}) {
            if (word != "all" && word != name_of(data)) continue;
            required.insert(data);
            known = true;
        }
        if (!known) throw InputError("--require is \"{}\". Give all, or some of spin,field,pressure", text);
    }
    return required;
}

}  // namespace

double read_fraction(const std::string& flag, const std::string& text) {
    const double fraction = reference::parse_fraction(text).value_or(NAN);
    if (!(fraction > 0 && fraction <= 1))
        throw InputError("{} is \"{}\". Give a fraction above 0 and at most 1, such as 0.05 or 5%", flag,
                         text);
    return fraction;
}

void add_judging_flags(Command& command, JudgingOptions& options) {
    command.value("--resolution", "15,18,24",
                  "Cells a diameter; for spectral elements, points along an element's edge",
                  [&options](const std::string& text) {
                      for (const std::string& part : split(text, ','))
                          options.resolutions.push_back(Command::to_number("--resolution", part, 1, 10000));
                  });
    command.number<double>("--galileo", options.galileo, 0.1, 10000, "The Galileo number G");
    command.number<double>("--density-ratio", options.density_ratio, 0, 100000,
                           "The sphere's density over the fluid's");
    command.number<double>("--reynolds", options.reynolds, 0.1, 10000,
                           "The Reynolds number of a fixed sphere");
    command.text("--out", options.out, "DIR",
                 "A new or empty folder; by default one under spherebench-runs/");
    command.flag("--json", options.json, "Print report.json in place of the table");
    command.text("--tolerance", options.tolerance, "PROFILE|NUMBER|FILE.json", "The limits on the errors");
    command.text("--reference", options.reference, "paper|box|unbounded|RUN_DIR",
                 "What to judge by; by default the case's own");
    command.text("--domain", options.domain, "paper|box|unbounded|RUN_DIR",
                 "The run's own, whose part of each error is then shown");
    command.value("--require", "spin,field,pressure|all", "Without this data a run is inconclusive",
                  [&options](const std::string& text) { options.required = read_required(text); });
    command.value("--baseline", "FILE.json", "Fail on a drift from what `bless` stored",
                  [&options](const std::string& file) {
                      options.baseline = std::make_shared<const Baseline>(read_baseline(file));
                  });
}

}  // namespace spherebench::harness

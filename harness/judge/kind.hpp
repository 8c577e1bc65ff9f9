#pragma once

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/harness/judge/measurement.hpp"
#include "spherebench/results/results.hpp"

namespace spherebench::harness {

struct Criteria;

/// Rows closer than this are averaged before a history is assessed or measured. No case has a faster motion.
inline constexpr double finest_interval = 0.02;

/// A column of a history that a baseline keeps.
struct Trace {
    const char* name;
    std::vector<metrics::Vec3> metrics::History::*column;
    int component;
};

/// These and the shared quantities, in the order of the reports.
std::vector<metrics::Quantity> with_shared(std::vector<metrics::Quantity> all);

/// All that is particular to the cases of one kind. The defaults are those of a free sphere.
class Kind {
public:
    virtual ~Kind() = default;

    std::string name;
    /// The quantities that it has beside those of the shared table.
    std::vector<metrics::Quantity> quantities;
    /// The quantities that give the sphere's speed (or its drag), and the frequency of its oscillation.
    metrics::Quantity speed = "u_pV", frequency = "f";
    /// What it judges where that is offered.
    std::set<metrics::Data> takes{metrics::Data::sideways, metrics::Data::spin};
    /// The columns that a baseline keeps. Their drift is measured in units of the size of the third.
    std::vector<Trace> traces{
        {"u", &metrics::History::velocity, 0},   {"v", &metrics::History::velocity, 1},
        {"w", &metrics::History::velocity, 2},   {"omega_x", &metrics::History::spin, 0},
        {"omega_y", &metrics::History::spin, 1}, {"omega_z", &metrics::History::spin, 2}};
    std::vector<Plot> plots;
    /// What its records hold, and what one lacks that has only the main component of that.
    const char *subject = "velocity", *main_part = "vertical speed", *other_parts = "u and v";
    /// Its words for the sideways data and for a cause of a lasting swing; and its own causes of shared
    /// checks.
    const char *sideways = "horizontal velocity", *ringing = "a coupling that rings";
    std::vector<std::pair<metrics::Quantity, const char*>> causes;
    /// The start from rest is what is judged, so a run begins there and is never extended.
    bool judges_start = false;
    /// Only the vertical speed is judged, so a column that is left unread raises no doubt.
    bool needs_speed_alone = false;

    std::string_view name_of_data(metrics::Data data) const {
        return data == metrics::Data::sideways ? sideways : name_of(data);
    }
    bool takes_fields() const { return takes.contains(metrics::Data::field); }
    std::vector<metrics::Quantity> all_quantities() const { return with_shared(quantities); }

    /// Keeps of a history, as it was written, what the kind judges: by default, the fall before any floor.
    virtual void prepare(metrics::History& history, const std::string& label, Evidence& evidence) const;
    /// Suits the reference and the limits to what the prepared records cover.
    virtual void fit_criteria(const Evidence& /*evidence*/, Criteria& /*criteria*/) const {}
    /// Whether the rows, as they were written, are a solution at all.
    virtual Findings inspect(const metrics::History& history, bool has_sideways,
                             const FileUnits& units) const;
    /// How far each history has settled, to the remaining change `settled`. It decides how long a run is.
    virtual std::vector<metrics::Assessment> assess(const std::vector<metrics::History>& histories,
                                                    double settled) const = 0;
    /// Fills in one realization of a measurement that has all its assessments.
    virtual void measure(const Evidence& evidence, std::size_t index, Measurement& measurement) const = 0;
    /// The values of a steady state, as its own quantities.
    virtual metrics::Quantities name_values(const metrics::SteadyValues& values) const {
        return {{"u_pV", values.u_pV}, {"u_pH", values.u_pH}, {"omega_pH", values.omega_pH}};
    }
    /// Changes the pool, which has the means of the realizations.
    virtual void pool(const Evidence& /*evidence*/, Measurement& /*measurement*/) const {}
    /// Why a record has not settled, and what would settle it.
    virtual std::array<std::string, 2> explain(const metrics::Assessment& assessment,
                                               const FileUnits& units) const;
    /// What else a judged run should be told; empty if nothing.
    virtual std::string remark(const Criteria& /*criteria*/, const RunResult& /*run*/) const { return ""; }
    /// What a judged run's record tells of the cause of its error. The criteria have a reference.
    virtual Diagnosis diagnose(const Criteria& /*criteria*/, const RunResult& /*run*/) const { return {}; }
    /// The size by which a drift from the baseline is divided, from the stored values of the third trace.
    virtual double unit_of_drift(const std::vector<double>& values) const;
};

/// A sentence that names the first row which is not finite or is far out of scale; empty if there is none.
std::string find_unusable_row(const metrics::History& history, const FileUnits& units);

}  // namespace spherebench::harness

#include "spherebench/harness/cli/plugin_trial.hpp"

#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/metrics/recirculation.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using Kind = Finding::Kind;

/// The longest time between rows that still shows case C's oscillation well.
constexpr double widest_gap = 0.5;

class Trial {
public:
    Trial(const RunPlan& plan, const Path& folder, double timeout)
        : plan_(plan),
          solver_(plan.solver),
          request_(plan.request),
          counts_iterations_(solver_.import_for(request_).steady),
          folder_(folder),
          timeout_(timeout) {}

    std::vector<Finding> run() {
        note_unknown_placeholders();
        if (!solver_.validate.empty() && !launch("validate", solver_.validate)) return findings_;
        if (!launch("command", solver_.command)) return findings_;
        const std::optional<Evidence> first = read("history", false);
        if (!first) return findings_;
        for (const std::string& note : first->notes) add(Kind::note, "import", note);
        examine_history(*first);
        if (plan_.wants_fields()) examine_field();
        if (solver_.provides("resume")) examine_resume(first->histories.front());
        if (!solver_.provides("field"))
            add(Kind::note, "field",
                "The manifest does not list it under \"provides\", so the wake will not be checked.");
        if (!solver_.provides("resume"))
            add(Kind::note, "resume",
                "The manifest does not list it under \"provides\", so a run that has not settled will not be "
                "extended.");
        return findings_;
    }

private:
    void add(Kind kind, const std::string& part, const std::string& text) {
        findings_.push_back({kind, part, text});
    }

    bool require(bool holds, const std::string& part, const std::string& fact, const std::string& remedy) {
        add(holds ? Kind::ok : Kind::missing, part, holds ? fact : fact + " " + remedy);
        return holds;
    }

    void note_unknown_placeholders() {
        for (const std::string& word : solver_.expand(solver_.command, request_, folder_)) {
            const std::size_t open = word.find('{');
            const std::size_t close = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-", open + 1);
            if (open != std::string::npos && close > open + 1 && close < word.size() && word[close] == '}')
                add(Kind::note, "command",
                    word.substr(open, close - open + 1) +
                        " is not a known placeholder, so it is passed on unchanged.");
        }
    }

    bool launch(const std::string& part, const std::vector<std::string>& command) {
        to_json(request_).write(folder_ / protocol::request_name);
        const double start = steady_seconds();
        const auto seconds = [&] { return steady_seconds() - start; };
        const auto [exit, output] = capture_process(solver_.expand(command, request_, folder_), folder_,
                                                    [&](int) { return seconds() <= timeout_; });
        write_file(folder_ / log_name, log_ += output);
        if (seconds() > timeout_)
            return require(false, part, fmt::format("It still ran after {:g} s.", timeout_),
                           "Give a longer --timeout, or a lower --duration or --resolution.");
        require(exit.succeeded(), part, fmt::format("It {} after {:.1f} s.", exit.describe(), seconds()),
                "It must exit with 0.");
        findings_.back().is_refusal = exit.status == 2 && !request_.resume;
        return exit.succeeded();
    }

    std::optional<Evidence> read(const std::string& part, bool with_field) {
        try {
            Evidence evidence;
            add_solver_results(folder_, solver_.import_for(request_), with_field,
                               expectation_of(plan_.criteria.benchmark), evidence);
            return evidence;
        } catch (const InputError& error) {
            add(Kind::missing, part, error.what() + std::string("."));
            return std::nullopt;
        }
    }

    bool is_at_end(double time) const {
        return std::abs(time - request_.duration) <= 0.25 * request_.duration;
    }

    void examine_history(const Evidence& evidence) {
        const metrics::History& history = evidence.histories.front();
        if (const auto row = first_not_finite(history)) {
            add(Kind::missing, "history", fmt::format("Row {} holds a NaN or an infinity.", *row + 1));
            return;
        }
        if (!counts_iterations_) examine_times(history);
        examine_last_row(history.main().back().z);
        if (check_inertia(evidence.set_up, request_.galileo).status == Status::fail) {
            const SetUp::Parameter found = evidence.set_up.inertia();
            add(Kind::missing, found.symbol,
                fmt::format("\"import\" gives {} = {:.5g}, but {:g} was asked for. Leave out the scale that "
                            "changes with the case.",
                            found.symbol, found.value, request_.galileo));
        }
    }

    void examine_times(const metrics::History& history) {
        const metrics::Window span = history.span();
        require(is_at_end(span.end), "duration",
                fmt::format("The history ends at t = {:.4g}, and {:g} was asked for.", span.end,
                            request_.duration),
                fmt::format("Run to the request's duration, in units of d / {}.",
                            request_.is_fixed() ? "U" : "u_g"));
        const double gap = longest_gap(history, span);
        require(history.size() > 1 && gap <= 1.01 * widest_gap, "rows",
                fmt::format("The history has {} rows, at most {:.3g} time units apart.", history.size(), gap),
                fmt::format("Write a row at least every {} time units.", widest_gap));
    }

    /// `value` is the last row's vertical speed, or its drag.
    void examine_last_row(double value) {
        if (request_.is_fixed()) {
            require(
                value > 0, "force", fmt::format("The drag ends at C_D = {:.4g}.", value),
                "It must be positive. Write the force on the sphere, in a stream along +z, or describe it "
                "under \"import\".");
            return;
        }
        const bool sinks = request_.density_ratio > 1;
        const double speed = sinks ? -value : value;
        require(speed > 0 && speed < 2, "motion", fmt::format("The sphere ends at u_pV = {:.4g}.", value),
                fmt::format(
                    "It must {} at up to about 1.3. Write velocities relative to the fluid, with z up and in "
                    "units of u_g, or describe them under \"import\".",
                    sinks ? "fall" : "rise"));
    }

    void examine_field() {
        const std::optional<Evidence> evidence = read("field", true);
        if (!evidence) return;
        try {
            const std::unique_ptr<metrics::Flow> flow = evidence->fields.back().open();
            if (!std::isnan(flow->time) && !counts_iterations_) {
                require(is_at_end(flow->time), "field", fmt::format("Its time is {:.4g}.", flow->time),
                        "Write it at the request's snapshot_times.");
            }
            const double in_field = (flow->particle_velocity - flow->ambient_velocity).z;
            const double due = request_.is_fixed() ? -1 : evidence->histories.front().velocity.back().z;
            require(
                std::abs(in_field - due) < 0.15, "frame",
                fmt::format("In the field the sphere moves through the fluid at {:.4g}.", in_field),
                fmt::format(
                    "It should be {:.4g}. Give particle_velocity and ambient_velocity in the field's frame.",
                    due));
            const double length = measure_recirculation(*flow).length;
            require(std::isfinite(length) && flow->velocity({0, 0, 2.5}), "wake",
                    fmt::format("L_r is {:.3g} so far.", length),
                    "The field must be finite, and reach 2.5 diameters above the sphere's centre.");
            if (!flow->pressure({0, 0, -1}))
                add(Kind::note, "pressure", "The field has none, so there will be no c_p.");
        } catch (const InputError& error) {
            add(Kind::missing, "field", error.what() + std::string("."));
        }
    }

    void examine_resume(const metrics::History& before) {
        request_.resume = true;
        request_.duration *= 2;
        if (plan_.wants_fields()) request_.snapshot_times.push_back(request_.duration);
        if (!launch("resume", solver_.command)) return;
        const std::optional<Evidence> after = read("resume", plan_.wants_fields());
        if (!after) return;
        const metrics::History& history = after->histories.front();
        require(is_at_end(history.span().end) && history.span().start == before.span().start &&
                    !first_not_finite(history),
                "resume",
                fmt::format("The history then spans t = {:.4g} to {:.4g}.", history.span().start,
                            history.span().end),
                fmt::format("Keep the first leg's rows, and add finite ones up to {:g}.", request_.duration));
        if (plan_.wants_fields()) examine_field();
    }

    const RunPlan& plan_;
    const Manifest& solver_;
    protocol::Request request_;
    bool counts_iterations_;
    const Path& folder_;
    double timeout_;
    std::string log_;
    std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> try_plugin(const RunPlan& plan, const Path& folder, double timeout) {
    return Trial(plan, folder, timeout).run();
}

}  // namespace spherebench::harness

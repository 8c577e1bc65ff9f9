#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spherebench/harness/import/history/raw_rows.hpp"

namespace spherebench::harness {

/// Whether a line of text speaks of a NaN, an infinity or a run that diverged.
bool tells_of_divergence(std::string_view text);

/// Whether it says that the solver was stopped by an error.
bool tells_of_crash(std::string_view text);

/// The signs of a divergence that do not reach the verdict: in rows that later ones replace, and in text
/// among the rows. One is made good only by a restart from before it, which then runs past it.
class Divergences {
public:
    /// What is known of rows that come from one of several files.
    struct Source {
        std::string name;
        /// Whether it was written after the file whose rows replace its own.
        bool is_newer = false;
    };

    /// The rows from `first` on are about to be replaced by rows that start at `time`.
    void replace(const RawRows& rows, std::size_t first, double time, const std::optional<Source>& source);
    /// A line that tells of one follows the row of this time.
    void add_text(double time, std::string place);
    /// Of those up to `until`, each that the final rows do not make good is a doubt. The others are notes.
    void report(const std::string& name, const RawRows& rows, std::optional<double> until,
                std::vector<std::string>& notes, std::vector<std::string>& doubts) const;

private:
    struct Sign {
        /// As the subject and verb of a sentence.
        std::string what;
        double time = 0;
        /// The time that the final rows must reach.
        double to_reach = 0;
        bool is_replaced = false;
        bool is_text = false;
        /// Of finite rows: the largest vector, which is a sign only if it is far above the final ones.
        std::optional<double> peak;
        /// Of a newer file: its last vector, which is a sign only if the final rows do not repeat it.
        std::optional<metrics::Vec3> last;
    };

    std::vector<Sign> signs_;
};

}  // namespace spherebench::harness

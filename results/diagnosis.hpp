#pragma once

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/quantity.hpp"

namespace spherebench {

/// Which input of a code is off, and by how much, as its record tells. It never changes a verdict.
struct Diagnosis {
    /// "diameter", "viscosity", "mass", "weight", "moment", "clock" or "domain"; of a fixed sphere also
    /// "force". Empty where the record matches its reference, or where nothing fits.
    std::string cause;
    /// The other causes that fit as well.
    std::vector<std::string> alternatives;
    /// By cause: the code's value over the right one.
    std::map<std::string, double> factors;
    /// The rms of the misfit that is left, as a fraction of the greatest speed or spin, or of the drag.
    double unexplained = NAN;
    /// The hydrodynamic diameter, where the resolution is known.
    double diameter_in_cells = NAN;
    /// All of that for people, in one or more sentences; empty if there is nothing to say.
    std::string sentence;
    /// The checks whose usual cause the sentence replaces.
    std::vector<metrics::Quantity> explains;
    /// What the fit gives, under the names of the run's curves. These are not in report.json.
    std::vector<metrics::Curve> curves;
};

}  // namespace spherebench

#include "spherebench/harness/import/common/lookalikes.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Whether the key fits one of the shell patterns.
bool fits_any(const std::string& key, std::initializer_list<const char*> patterns) {
    return std::any_of(patterns.begin(), patterns.end(),
                       [&](const char* pattern) { return ::fnmatch(pattern, key.c_str(), 0) == 0; });
}

/// The axis that a name ends or begins with, as in "velx", "xvel" and "fxtotal"; or else 0.
char axis_in(const std::string& key) {
    if (fits_any(key, {"[xyz]?*"})) return key.front();
    if (fits_any(key, {"[cfuvd][xyz]*"})) return key[1];
    return fits_any(key, {"*[xyz]"}) && !key.ends_with("ity") ? key.back() : '\0';
}

/// A figure that the result is compared with, or the solver's measure of its own error.
bool is_comparison(const std::string& key) {
    return fits_any(key,
                    {"*err*", "*ref", "reference*", "*exp", "*theor*", "*analy*", "*resid*", "*energy*"});
}

/// A figure that is derived from a vector or compared with it, and is none of its components.
bool is_derived(const std::string& key) {
    return is_comparison(key) ||
           fits_any(key, {"*mag*", "*abs*", "*norm", "*max*", "*min", "*mean*", "*avg*", "*rms*", "*std*"});
}

/// The words of a name. Capitals end one as in "CLtot" or, if `capital_leads`, as in "CLTot".
std::vector<std::string> words_of_heading(const std::string& name, bool capital_leads) {
    const auto is = [&](int (*test)(int), std::size_t i) {
        return test(static_cast<unsigned char>(name[i])) != 0;
    };
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const std::size_t small = capital_leads ? i + 1 : i;
        if ((i > 0 && is(::isupper, i) && is(::islower, i - 1)) ||
            (i > 0 && is(::isdigit, i) && !is(::isdigit, i - 1)) ||
            (small > 1 && is(::islower, small) && is(::isupper, small - 1) && is(::isupper, small - 2)))
            spaced += ' ';
        spaced += is(::ispunct, i) ? ' ' : name[i];
    }
    return split(spaced, ' ');
}

/// The longest usual name among a column's words, as "fy" in "total_fy"; or else a column without a key.
Column usual_within(const Column& column, const std::vector<usual::Triple>& families) {
    // A usual name has at most three words, as "omega_p_x" has, and each may be followed by a blank one.
    constexpr std::size_t most_words = 6;
    Column found;
    const auto offer = [&](const std::string& key) {
        if (key.size() > found.key.size() && column.key.find(key) != key.npos &&
            usual::is_among(families, key))
            found.key = key;
    };
    for (const bool capital_leads : {false, true}) {
        const std::vector<std::string> words = words_of_heading(column.name, capital_leads);
        for (std::size_t first = 0; first < words.size(); ++first) {
            std::string run;
            for (std::size_t i = first; i < std::min(words.size(), first + most_words); ++i)
                offer(run += simplified(words[i]));
        }
    }
    // Where nothing sets the words apart, only a known one tells "cltot" from "clock".
    for (const std::string_view word : {"tot", "total", "sum", "net", "avg", "ave", "average", "mean", "hyd",
                                        "hydro", "aero", "part", "particle", "body", "sphere", "report"}) {
        if (column.key.starts_with(word)) offer(column.key.substr(word.size()));
        if (column.key.ends_with(word)) offer(column.key.substr(0, column.key.size() - word.size()));
    }
    return found;
}

/// Whether it names the same component as a column that is read, or its pressure or viscous part.
bool repeats_component(const std::string& key, const std::string& read) {
    const auto stem_length = [](const std::string& name) -> std::size_t {
        return name.starts_with("liftcoefficient") ? 15
               : name.starts_with("lift")          ? 4
               : name.starts_with("cl")            ? 2
                                                   : 0;
    };
    if (axis_in(read) != '\0' || stem_length(read) == 0)
        return axis_in(read) != '\0' && axis_in(key) == axis_in(read);
    return stem_length(key) > 0 &&
           fits_any(key.substr(stem_length(key)),
                    {"", "[pvfr]", "no[0-9]", "pres*", "visc*", "fric*", "force", "coef", "coeff", "tot*"});
}

/// Whether the key is the name of this component with a word added, as "cdadded" and "ftx" are.
bool extends_name(const std::string& key, const std::string& whole) {
    if (is_derived(key) ||
        fits_any(key, {"*moment", "moment*", "*torque*", "flux*", "clock*", "*ratio*", "*frac*"}))
        return false;
    const bool has_axis = fits_any(whole, {"*[xyz]"});
    return key.starts_with(whole) || key.ends_with(whole) ||
           (has_axis && key.ends_with(whole.back()) && key.starts_with(whole.substr(0, whole.size() - 1)));
}

}  // namespace

bool looks_like_spin(const Column& column) {
    const std::string& key = column.key;
    if (is_comparison(key) || fits_any(key, {"*cent??of*", "*orient*", "*quat*", "*torque*", "*accel*"}))
        return false;
    if (!usual_within(column, usual::spins()).key.empty()) return true;
    if (is_derived(key)) return false;
    const bool is_rate = unit_size(role::spin, column.unit) && fits_any(column.unit, {"*s", "*s1", "rpm"}) &&
                         column.unit != "degrees";
    if (is_rate || fits_any(key, {"*omeg*", "*spin*", "*rpm*", "*rollrate*", "*pitchrate*", "*yawrate*"}))
        return true;
    if (fits_any(key, {"*angle*"})) return fits_any(key, {"*rate*", "*vel*", "*dot*"});
    return fits_any(key, {"[rwo][xyz0-3]", "[wo]p[xyz0-3]", "[wo][xyz]p", "[uvw]r[xyz0-3]", "[ar]v[xyz0-3]",
                          "om[xyz0-3]", "omg*", "[ar]vel*", "*rot*", "ang*", "*angv*", "*angular*",
                          "*theta*dot*", "*phi*dot*", "dtheta*", "dphi*", "w[xyz]particle", "w[xyz]sphere"});
}

bool looks_like_sideways_velocity(const Column& column, char vertical) {
    const std::string& key = column.key;
    if (is_comparison(key) ||
        fits_any(key, {"*vert*", "*fluid*", "*term*", "*settl*", "*level*", "vel", "velocity"}))
        return false;
    // A letter also stands for a whole speed or a scale, as in "U_mag", "u_g" and the paper's "u_pV".
    const bool is_speed =
        fits_any(key, {"[uv]mag*", "mag[uv]", "[uv]abs", "abs[uv]", "[uv]norm", "norm[uv]", "[uv]max",
                       "max[uv]", "[uv][gt]", "[uv]in", "[uv]inf*", "[uv]inlet", "utau", "upv*"});
    const Column inner = usual_within(column, usual::velocities());
    if (!is_speed && !inner.key.empty() && inner.key != key && looks_like_sideways_velocity(inner, vertical))
        return true;
    if (is_derived(key)) return false;
    if (fits_any(key, {"*horiz*", "*lateral*", "side*", "*drift*", "[uv]h", "[uv]ph"})) return true;
    const bool by_letter =
        fits_any(key, {"[uvw]", "[uvw][pc]", "[uvw]vel*", "[uvw]particle", "[uvw]sphere", "*vel[uvw]"});
    if (by_letter) {
        const char letter = fits_any(key, {"*vel[uvw]"}) ? key.back() : key.front();
        return letter - 'u' != vertical - 'x';
    }
    if (fits_any(key, {"[uv][0-3]", "[uv]p[0-3]", "*vel*[0-3]"})) return true;
    const bool is_velocity =
        unit_size(role::velocity, column.unit) || column.unit == "dt" ||
        fits_any(key, {"*vel*", "*speed*", "[uv][xyz]*", "[uv]?[xyz]", "[xyz][uv]", "[xyz]dot", "d[xyz]dt",
                       "[uv]sphere[xyz]", "[uv]particle[xyz]", "[uv]lin[xyz]"});
    if (axis_in(key) != '\0') return is_velocity && axis_in(key) != vertical;
    return unit_size(role::velocity, column.unit) && !fits_any(key, {"*vel*", "*speed*", "[uvw]*"});
}

bool looks_like_velocity(const Column& column) {
    // "ms" is spelt as "m/s" is.
    if (is_comparison(column.key) || looks_like_spin(column) || contains(usual::times, column.key))
        return false;
    return looks_like_sideways_velocity(column, 'x') || looks_like_sideways_velocity(column, 'z') ||
           (unit_size(role::velocity, column.unit) && column.unit != "ms") ||
           fits_any(column.key, {"*vel", "*veloc*", "vel*", "*speed*", "[uvw]?", "[uvw]p[vz]"});
}

bool looks_like_missing_force(const Column& column, const ColumnMap& map) {
    const std::string& key = column.key;
    const auto is_read = [&](const std::string& name) {
        for (std::size_t role = role::velocity; role < role::spin; ++role) {
            const Column& read = map.columns[role];
            if (map.has(role) &&
                (repeats_component(name, read.key) || name == usual_within(read, usual::forces()).key))
                return true;
        }
        return false;
    };
    // "Cd_Clift" is the drag of Clift et al., though its end reads like a lift.
    if (is_comparison(key) || fits_any(key, {"*moment*", "*torque*", "cdclift*"})) return false;
    const std::string inner = usual_within(column, usual::forces()).key;
    if (!inner.empty() && !usual::is_drag(inner) && !is_read(inner)) return true;
    // Moments, the drag once more, and numbers such as the Courant number.
    if (is_derived(key) || fits_any(key, {"cm*", "cd*", "fd", "fd[pvf]", "*drag*", "cfl*", "co", "cp", "cpb",
                                          "cpu*", "cell*", "ceff", "flux*", "freq*"}))
        return false;
    if (is_read(key)) return false;
    return force_unit_size(column.unit) ||
           fits_any(key, {"*force*",    "*lift*",       "side*",  "*side", "*lateral*",    "*cross*",
                          "*spanwise*", "*transverse*", "*coef*", "c?",    "c[lsfnyz]?",   "c[lsxyz][pvf]",
                          "c[xyz]?*",   "cl*[xyz0-9]",  "clat",   "cspan", "f[xyzlsn0-3]", "f[xyz]?*",
                          "f?[xyz]",    "ftot*",        "fhyd*",  "flat"});
}

std::vector<ForceParts> find_force_parts(const std::vector<Column>& columns) {
    // By the usual name of the whole, the columns whose names hold one of the words besides.
    const auto parts_named = [&](std::initializer_list<std::string_view> words) {
        std::map<std::string, std::vector<std::size_t>> parts;
        for (std::size_t i = 0; i < columns.size(); ++i) {
            // A part may be named in brackets, as in "Cd (p)".
            const bool has_unit = force_unit_size(columns[i].unit) || is_own_unit(columns[i].unit);
            const std::string name = columns[i].key + (has_unit ? "" : columns[i].unit);
            for (const std::string_view word : words) {
                const std::size_t at = name.rfind(word);
                if (at == name.npos) continue;
                std::string whole = std::string(name).erase(at, word.size());
                if (word.size() > 1 && fits_any(whole, {"[xyz]"})) whole.insert(0, "f");
                if (!usual::is_among(usual::forces(), whole)) continue;
                parts[whole].push_back(i);
                break;
            }
        }
        return parts;
    };
    auto viscous =
        parts_named({"viscous", "visc", "skinfriction", "friction", "fric", "shear", "v", "f", "s"});
    auto porous = parts_named({"porous"});
    auto totals = parts_named({"total", "tot", "sum", "net", "t"});
    auto further = parts_named(
        {"turbulent", "turb", "momentum", "convective", "elastic", "inertial", "inertia", "added", "other"});
    const auto pressures = parts_named({"pressure", "press", "pres", "form", "p"});
    std::vector<ForceParts> found;
    for (const auto& [whole, pressure] : pressures) {
        if (pressure.size() != 1 || viscous[whole].size() != 1) continue;
        if (totals[whole].size() == 1) {
            found.push_back({whole, totals[whole]});
            continue;
        }
        ForceParts parts{whole, {pressure.front(), viscous[whole].front()}};
        if (porous[whole].size() == 1) parts.terms.push_back(porous[whole].front());
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const std::string& key = columns[i].key;
            // Beside the parts of several components, a force without an axis is their magnitude.
            const bool is_bare =
                pressures.size() == 1 && fits_any(key, {"f", "force", "ft", "ftot*", "fsum", "tot", "total",
                                                        "totalforce", "sum", "net"});
            if (std::ranges::count(parts.terms, i) == 0 &&
                (is_bare || extends_name(key, whole) || std::ranges::count(further[whole], i) > 0))
                parts.unclear.push_back(i);
        }
        found.push_back(std::move(parts));
    }
    return found;
}

bool spells_drag_coefficient(const Column& column) {
    return fits_any(column.key, {"*drag*coef*", "*coef*drag*"}) && !is_derived(column.key) &&
           !fits_any(column.key, {"*pres*", "*form*", "*visc*", "*fric*", "*shear*", "*stokes*", "*schiller*",
                                  "*corr*", "*ref*", "*exp*", "*exact*", "*[pv]"});
}

bool looks_like_result_beside(const Column& column, const Column& read) {
    static const usual::Names words{"sim",      "simulated",   "simulation",  "num",  "numerical",
                                    "computed", "calc",        "calculated",  "cfd",  "dns",
                                    "lbm",      "present",     "own",         "ours", "mine",
                                    "thiswork", "presentwork", "presentstudy"};
    if (read.key.empty() || column.key.empty()) return false;
    const auto is_own = [&](const std::string& word) {
        return column.key == read.key + word || column.key == word + read.key ||
               (is_coefficient(read) && column.key == word);
    };
    if (std::ranges::any_of(words, is_own)) return true;
    // A remark as in "Cd (Morrison)" may name anybody. Then any column that is not known may be the result.
    const bool is_credited = is_coefficient(read) && read.marks_unit && !read.unit.empty() &&
                             !is_own_unit(read.unit) && !is_made_of_scales(read.unit) &&
                             !is_label(read.unit) && !contains(words, read.unit);
    return is_credited && !is_comparison(column.key) && !looks_like_residual(column) &&
           (usual::is_drag(column.key) || (!is_usual_name(column.key) && column.unit != read.unit));
}

bool is_label(const std::string& unit) {
    return contains({"total", "tot", "sphere", "particle", "body", "time"}, unit) || is_usual_component(unit);
}

bool looks_like_residual(const Column& column) {
    return fits_any(column.key,
                    {"*resid*", "res", "res[uvwpxyz0-9]", "[uvwp]res", "resnorm", "rms", "continuity*",
                     "*courant*", "cfl*", "*energy", "divergence", "divu", "umax", "maxu"});
}

bool is_wall_clock(const Column& column) {
    return fits_any(simplified(column.name), {"*wall*time*", "*wall*clock*", "*time*wall*", "twall*", "*cpu*",
                                              "*executiontime*", "*clocktime*"});
}

bool is_count_of_iterations(const Column& column) {
    // STAR-CCM+ writes "Iteration: Iteration".
    return contains(usual::iterations, column.key) || column.key.starts_with("iteration");
}

bool is_coefficient(const Column& column) {
    return usual::is_among(usual::coefficients(), column.key) || fits_any(column.key, {"*coef*"});
}

}  // namespace spherebench::harness

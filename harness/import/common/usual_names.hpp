#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

/// What codes call their columns and arrays, simplified() and in the order of preference.
namespace spherebench::harness::usual {

using Names = std::vector<std::string>;
using Triple = std::array<std::string, 3>;

/// Beside a name that says which time it is, a plain "time" may be the wall clock.
inline const Names times{"flowtime", "simulationtime", "simtime", "physicaltime",
                         "curtime",  "time",           "t",       "tstar"};
inline const Names steps{"step", "timeiter", "timestep", "steps", "istep", "nstep"};
inline const Names iterations{"iteration", "iter", "it", "inneriter"};
inline const Names ids{"particleid", "bodyid", "atomid", "pid", "pnumber", "particle", "body", "id"};
inline const Names reynolds{"re", "reynolds", "reynoldsnumber", "rep", "red"};
/// The vertical position, whichever axis is up.
inline const Names heights{"height", "h", "gap", "gapheight", "elevation", "verticalposition"};
/// The velocity along that axis.
inline const Names vertical_speeds{"verticalvelocity",
                                   "verticalspeed",
                                   "settlingvelocity",
                                   "settlingspeed",
                                   "sedimentationvelocity",
                                   "fallvelocity",
                                   "upv"};

/// Words which say that a value is quoted from elsewhere, and is not the solver's result.
inline const Names quotations{
    "ref",         "reference", "references", "expected",        "exact",        "target",
    "literature",  "lit",       "theory",     "theoretical",     "analytic",     "analytical",
    "benchmark",   "published", "paper",      "experiment",      "experimental", "exp",
    "correlation", "empirical", "schiller",   "schillernaumann", "clift",        "johnson",
    "etal",        "textbook",  "curve"};

/// The components of a vector with one of these stems: velx, xvel, and vel0 or vel1 for the first.
inline std::vector<Triple> components(const Names& stems, std::vector<Triple> families = {}) {
    for (const std::string& stem : stems) {
        families.push_back({stem + "x", stem + "y", stem + "z"});
        families.push_back({"x" + stem, "y" + stem, "z" + stem});
        families.push_back({stem + "0", stem + "1", stem + "2"});
        families.push_back({stem + "1", stem + "2", stem + "3"});
    }
    return families;
}

inline const std::vector<Triple>& velocities() {
    static const std::vector<Triple> families =
        components({"up", "vp", "particlevelocity", "spherevelocity", "particlevel", "linearvelocity",
                    "velocity", "vel", "v", "u"},
                   {{"up", "vp", "wp"},
                    {"u", "v", "w"},
                    {"uc", "vc", "wc"},
                    {"uvel", "vvel", "wvel"},
                    {"uvelocity", "vvelocity", "wvelocity"}});
    return families;
}

/// Adds the names of a lift, a side force and a drag, as each pattern spells them in the place of its star.
inline void add_spellings(std::vector<Triple>& families, const Triple& words, const Names& patterns) {
    for (const std::string& pattern : patterns) {
        Triple& keys = families.emplace_back();
        for (std::size_t c = 0; c < 3; ++c)
            keys[c] = std::string(pattern).replace(pattern.find('*'), 1, words[c]);
    }
}

/// Those that are divided by the dynamic pressure and the area. A drag stands last, whichever its axis.
inline const std::vector<Triple>& coefficients() {
    static const std::vector<Triple> families = [] {
        std::vector<Triple> all{{"cl", "cs", "cd"},   {"cl", "csf", "cd"}, {"cly", "clz", "cd"},
                                {"clx", "cly", "cd"}, {"cx", "cy", "cz"},  {"cfx", "cfy", "cfz"}};
        add_spellings(all, {"lift", "side", "drag"},
                      {"*coefficient", "*coeff", "*coef", "coefficient*", "coefficientof*", "coeff*", "coef*",
                       "c*", "*forcecoefficient", "total*coefficient", "*coefficientmonitor"});
        add_spellings(all, {"cl", "cs", "cd"}, {"*sim", "*num", "*cfd", "*dns", "*present"});
        // The last three are those of Fluent and STAR-CCM+.
        add_spellings(all, {"cl", "cs", "cd"},
                      {"*total", "*tot", "total*", "*sphere", "*1", "*monitor", "*monitorforcecoefficient"});
        return all;
    }();
    return families;
}

inline const std::vector<Triple>& forces() {
    static const std::vector<Triple> families = [] {
        std::vector<Triple> all =
            components({"f", "force", "totalforce", "ftotal", "ftot", "hydrodynamicforce", "fh"});
        all.push_back({"lift", "side", "drag"});
        all.insert(all.end(), coefficients().begin(), coefficients().end());
        add_spellings(all, {"lift", "side", "drag"},
                      {"*force", "force*", "f*", "total*", "*total", "*monitor", "*monitorforce"});
        all.push_back({"fl", "fs", "fd"});
        return all;
    }();
    return families;
}

inline bool is_among(const std::vector<Triple>& families, const std::string& key) {
    return std::ranges::any_of(families,
                               [&](const Triple& keys) { return std::ranges::count(keys, key) > 0; });
}

/// Whether a column of this name is along the stream.
inline bool is_drag(const std::string& key) {
    const bool says_so = key == "fd" || key.find("drag") != key.npos || key.find("cd") != key.npos;
    return says_so && is_among(forces(), key);
}

inline const std::vector<Triple>& spins() {
    static const std::vector<Triple> families = components(
        {"omega", "omegap", "angularvelocity", "angularvel", "angvel", "rotationrate", "spin", "omg", "om"},
        {{"omegapx", "omegapy", "omegapz"},
         {"omegax", "omegay", "omegaz"},
         {"wx", "wy", "wz"},
         {"ox", "oy", "oz"}});
    return families;
}

inline const std::vector<Triple>& positions() {
    static const std::vector<Triple> families =
        components({"xp", "position", "pos", "centreofmass", "centerofmass", "centreofrotation",
                    "coordinates", "points", "p", "x"},
                   {{"xp", "yp", "zp"}, {"x", "y", "z"}, {"xu", "yu", "zu"}, {"xc", "yc", "zc"}});
    return families;
}

}  // namespace spherebench::harness::usual

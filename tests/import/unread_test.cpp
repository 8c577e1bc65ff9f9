// What must not stay unread: columns with a further word, a last row without its line end, and odd arrays.
#include "import/reading.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

harness::Evidence offered(const char* case_name, const Path& file, const std::string& options = "") {
    harness::Evidence evidence;
    harness::add_existing_results(
        {file, harness::read_import_options(Json::parse("{" + options + "}", "options"))},
        harness::expectation_of(*reference::find_case(case_name)), NAN, evidence);
    return evidence;
}

std::string doubts_of(const char* case_name, const std::string& text, const std::string& options = "") {
    return join(offered(case_name, Scratch().write("h.csv", text), options).doubts);
}

}  // namespace

TEST_CASE("a usual name with a further word is a lookalike", "[unread]") {
    const auto beside = [](const char* case_name, const std::string& read, const std::string& name) {
        return doubts_of(case_name, "t," + read + "," + name + "\n0.5,1,0.3\n");
    };
    for (const char* name : {"total_fy", "hydro_fy", "Cl_avg", "report-cl", "CLtot", "CLWing", "cltot",
                             "ibmFy", "cell_f_y_2", "mean_lift"})
        CHECK_THAT(beside("fixed-100", "Cd", name), Contains(name));
    for (const char* name : {"part_vx", "partvy", "u_mean", "ball.v", "Ux_avg", "part_wx", "omega_x_mean"})
        CHECK_THAT(beside("B", "w", name), Contains(name));
    for (const char* name : {"Cd_avg", "report-cd", "clock", "max_CFL", "Cl_ref", "fy_residual", "verify"})
        CHECK(beside("fixed-100", "Cd", name).empty());
    for (const char* name : {"part_vz", "w_mean", "u_z_avg", "U_mag", "u_g", "U_inf", "CPUtime", "fluid_ux"})
        CHECK(beside("B", "w", name).empty());
    CHECK(doubts_of("fixed-100", "t,Cd,Cl,Cl_avg,report-cl\n0.5,1,0,0,0\n").empty());
}

TEST_CASE("the last iteration is never dropped in silence", "[unread]") {
    const std::string steady = R"("steady": true)";
    CHECK_THAT(doubts_of("fixed-100", "Cd,Cl\n1.09,0\n2.5,0.3", steady), Contains("not converged"));
    CHECK_THAT(doubts_of("fixed-100", "iter,Cd\n1,1.09\n2,1.09\n3,1"), Contains("not converged"));
    CHECK_THAT(doubts_of("fixed-100", "Cd,Cl\n1.09,0\n1.09,0\n2.5,", steady), Contains("h.csv:4"));
    CHECK(doubts_of("fixed-100", "Cd,Cl\n1.09,0.00001\n1.09,0", steady).empty());
}

TEST_CASE("a whole last row needs no line end", "[unread]") {
    for (const std::string text : {"t,u,v,w\n1,0,0,-1.09\n2,0,0,-2.5", "t,u,v,w\n1,0,0,-1.2\n2,0,0,-1.25",
                                   "t,u,v,w\n1,0,0,-1.28501\n2,0,0,-1.285", "t,w,u,v\n1,-1,0,0.01\n2,-9,0,0",
                                   "t,w,cfl\n1,-1,0.25\n2,-1,0.2", "w,t\n-1,9.75\n-1,10"}) {
        CAPTURE(text);
        CHECK(distance(history_of(text), history_of(text + "\n")) == 0);
    }
    for (const char* text : {"t,w\n1,-1.285\n2,-1.2", "t,w\n1,1.2e-05\n2,1.2345", "w,t\n-1,9.75\n-1,1"})
        CHECK(history_of(text).size() == 1);
}

TEST_CASE("a needed array that cannot be read is named", "[unread][needs-h5py]") {
    const Scratch folder;
    const Path script = folder.write("write.py", R"(import numpy as np
t = np.arange(1.0, 13)
for kind in "f2", "U8", "O", "c16":
    np.savez("lift-" + kind, t=t, Cd=t, Cl=t.astype(kind))
    np.savez("like-" + kind, t=t, Cd=t, total_fy=t.astype(kind))
    np.savez("other-" + kind, label=t.astype(kind), id=t.astype(kind), t=t, Cd=t)
)");
    REQUIRE(execute(folder.path(), {SPHEREBENCH_SOURCE_DIR "/tests/tools/python", script.string()}).status ==
            0);
    for (const std::string kind : {"f2.npz", "U8.npz", "O.npz", "c16.npz"}) {
        CAPTURE(kind);
        CHECK_THROWS_WITH(offered("fixed-100", folder / ("lift-" + kind)),
                          Contains("\"Cl\"") && Contains("astype"));
        CHECK_THAT(join(offered("fixed-100", folder / ("like-" + kind)).doubts), Contains("total_fy"));
        CHECK(offered("fixed-100", folder / ("other-" + kind)).doubts.empty());
    }
}

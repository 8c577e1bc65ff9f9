#include "spherebench/harness/campaign/figure_files.hpp"

#include <utility>

namespace spherebench::harness {

void write_figures(const std::vector<reports::Figure*>& figures, ReportFiles& files) {
    for (const reports::Figure* figure : figures) {
        for (const auto& [extension, text] : {std::pair{".svg", &figure->svg},
                                              {".pdf", &figure->pdf},
                                              {".gp", &figure->script},
                                              {".dat", &figure->data}}) {
            if (!text->empty()) files.write_unflushed(Path("plots") / (figure->name + extension), *text);
        }
    }
}

}  // namespace spherebench::harness

#include "spherebench/reports/latex_report.hpp"

#include <fmt/core.h>

#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/series_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// \CurrentFilePath is the folder that \input was given, since LaTeX 2020-10.
constexpr const char* latex_start =
    R"(% The tables and figures of a report of spherebench, for a paper of one or two columns.
% Put \usepackage{graphicx} in its preamble, and \input{FOLDER/report.tex} in its text. Keep plots/ beside this file.
% With a LaTeX from before October 2020, first write \def\spherebenchfolder{FOLDER/}.
\ifdefined\pdfsuppresswarningpagegroup \pdfsuppresswarningpagegroup=1 \fi
\begingroup
\providecommand{\CurrentFilePath}{}
\providecommand{\spherebenchfolder}{\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi}
\edef\spherebenchplots{\spherebenchfolder plots}
% A figure keeps its size, unless the column is narrower or the page lower.
\def\spherebenchfigure#1{%
  \sbox0{\includegraphics{\spherebenchplots/#1}}%
  \ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\ht0>0.8\textheight \sbox0{\resizebox{!}{0.8\textheight}{\usebox0}}\fi
  \usebox0}
)";

/// LaTeX holds back at most 52 floats.
constexpr std::size_t most_floats = 40;

}  // namespace

std::string latex_report(const Report& report, const Gallery& gallery) {
    std::string text = latex_start;
    std::size_t floats = 0;
    const auto add = [&](const std::string& environment) {
        text += (++floats % most_floats == 0 ? "\n\\clearpage\n" : "\n") + environment;
    };
    const auto add_figures = [&](const std::vector<Figure>& figures) {
        for (const Figure& figure : figures) {
            if (figure.pdf.empty()) continue;
            add(fmt::format(
                "\\begin{{{0}}}[tbp]\n\\centering\n\\spherebenchfigure{{{1}.pdf}}\n\\caption{{{2}}}\n"
                "\\label{{fig:{1}}}\n\\end{{{0}}}\n",
                figure.wide ? "figure*" : "figure", figure.name,
                caption_as_latex(trim(figure.title + ". " + figure.caption + " " + figure.note))));
        }
    };
    for (const JudgedSeries& one : judged_series(report)) add(as_latex(series_table(one)));
    for (const CaptionedTable& table : sweep_tables(report.studies)) add(as_latex(table));
    add_figures(gallery.of_sweeps);
    for (std::size_t i = 0; i < report.studies.size(); ++i) {
        for (const CaptionedTable& table : study_tables(report.studies[i])) add(as_latex(table));
        add_figures(gallery.of_studies.at(i));
    }
    for (const std::vector<Figure>& figures : gallery.of_runs) add_figures(figures);
    return text + "\\endgroup\n";
}

}  // namespace spherebench::reports

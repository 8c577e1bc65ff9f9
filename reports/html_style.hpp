#pragma once

namespace spherebench::reports {

/// A status is always a word too, so no meaning rests on its colour.
inline constexpr const char* html_style = R"css(
:root { color-scheme: only light; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1320px; padding: 16px; background: #fff; color: #1b1f24;
       font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.pass { --ink: #00634a; --wash: #e3f5ee; }
.fail, .error { --ink: #a83a00; --wash: #fdeadf; }
.inconclusive, .skipped, .notice { --ink: #745200; --wash: #fdf3d7; }
.measured { --ink: #005a8e; --wash: #e2f0f9; }
header, .notice { background: var(--wash); border-left: 8px solid var(--ink); border-radius: 4px; padding: 12px 20px; }
header p { margin: 2px 0; }
h1 { margin: 0; color: var(--ink); font-size: 2rem; line-height: 1.3; }
h2 { margin: 2.2rem 0 0.6rem; border-bottom: 1px solid #d0d7de; font-size: 1.35rem; }
h3 { margin: 1.6rem 0 0.4rem; font-size: 1.1rem; }
p { margin: 0.5rem 0; max-width: 100ch; }
.next { margin-top: 1rem; font-size: 1.1rem; }
nav { margin-top: 0.8rem; }
nav a { margin-right: 1.2rem; white-space: nowrap; }
a { color: #005a8e; }
summary { cursor: pointer; margin: 0.5rem 0; font-weight: 600; }
.badge { background: var(--wash); color: var(--ink); border-radius: 4px; padding: 1px 8px; }
.table { overflow-x: auto; margin: 0.6rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.92rem; }
th, td { padding: 4px 12px; border-bottom: 1px solid #e4e8ec; text-align: left; white-space: nowrap; }
td:last-child { white-space: normal; }
th { border-bottom: 2px solid #8c959f; }
.number { text-align: right; }
.under { padding-left: 28px; }
tr:has(.under) { color: #57606a; }
.status { color: var(--ink); font-weight: 600; }
tr:has(.fail, .error) { background: #fdeadf; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr)); gap: 24px 16px;
           grid-auto-flow: dense; margin: 1rem 0; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { color: #57606a; font-size: 0.85rem; }
.math { white-space: nowrap; }
sub, sup { line-height: 0; }
@media (min-width: 810px) { figure.wide { grid-column: span 2; } }
figcaption a { display: inline-block; }
pre { background: #f3f5f7; border-radius: 4px; padding: 10px; font-size: 0.85rem; white-space: pre-wrap; }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 4px 20px; }
dt { font-weight: 600; }
dd { margin: 0; }
@media (max-width: 600px) {
  body { padding: 10px; }
  th, td { padding: 4px 6px; }
  table { font-size: 0.82rem; }
}
)css";

}  // namespace spherebench::reports

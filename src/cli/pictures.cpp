#include "cli/pictures.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cli/charts.hpp"
#include "cli/panel.hpp"

namespace thalweg::cli {
namespace {

constexpr int kLegendWidth = 190;
constexpr int kLegendHeight = 20;

// The page has no script, and its policy forbids it to load anything.
constexpr std::string_view kHead = R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1220px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.35em; overflow-wrap: anywhere } h2 { font-size: 1.1em; margin: 1.6em 0 0.2em } p { color: #555; margin: 0.2em 0 0.6em }
.table { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 0.3em 1.4em 0.3em 0; border-bottom: 1px solid #ddd; white-space: nowrap }
section > svg { max-width: 100%; height: auto } .large > svg { width: 640px }
</style>
)";

std::string sample_line(size_t trace) { return fmt::format(R"(<path d="M0 6h24" {}/>)", stroke_of(trace)); }

std::string html_table(std::span<const Trace> traces) {
  const std::vector<std::vector<std::string>> rows = table_of(traces);
  std::string html = R"(<div class="table"><table>)";
  for (size_t k = 0; k < rows.size(); ++k) {
    html += k == 0 ? "<tr><th></th>"
                   : fmt::format(R"(<tr title="{}"><td><svg width="24" height="12">{}</svg></td>)",
                                 xml_text(traces[k - 1].message), sample_line(k - 1));
    for (const std::string& cell : rows[k]) html += fmt::format("<{0}>{1}</{0}>", k == 0 ? "th" : "td", xml_text(cell));
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string page(const Subject& subject, std::span<const Trace> traces, const std::string& contours) {
  std::string html = fmt::format("{0}<title>{1}</title></head><body>\n<h1>{1}</h1>\n{2}", kHead,
                                 xml_text(subject.title), html_table(traces));
  if (traces.size() == 1) html += fmt::format("<p>{}</p>\n", xml_text(traces[0].message));
  const auto add = [&](const char* heading, const std::string& note, const char* kind, const std::string& charts) {
    if (!charts.empty())
      html += fmt::format("<h2>{}</h2><p>{}</p>\n<section class=\"{}\">{}</section>\n", heading, note, kind, charts);
  };
  const auto row_of = [&](Progress progress) {
    std::string charts;
    for (const Effort effort : {Effort::iterations, Effort::calls, Effort::seconds})
      charts += convergence_chart(subject, traces, progress, effort);
    return charts;
  };
  const bool has_bounds = std::any_of(traces.begin(), traces.end(), [](const Trace& t) { return !t.bounds.empty(); });
  add("Objective",
      std::string("Its distance from the best value that any run ended with.") +
          (has_bounds ? " A dotted line is the bound that theory gives for the constants that were set." : ""),
      "row", row_of(Progress::objective));
  add("Optimality", "The measure that each method's tolerance bounds.", "row", row_of(Progress::measure));
  add("Paths", "Contours of the objective, with shade where a point is not feasible. Dots mark the ends.", "large",
      contours);
  return html + fmt::format("<p>Thalweg {}</p></body></html>\n", version());
}

// The plot has two panels: the paths if there are any, and the first convergence charts that show something.
std::string plot(const Subject& subject, std::span<const Trace> traces, const std::string& contours) {
  std::vector<std::string> panels{contours};
  for (const Progress progress : {Progress::objective, Progress::measure})
    panels.push_back(convergence_chart(subject, traces, progress, Effort::iterations));
  std::erase(panels, "");
  panels.resize(2);
  constexpr size_t kColumns = 4;
  const size_t legend_top = 30 + kPanelHeight;
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/><text x="{2}" y="20" font-size="14" text-anchor="middle">{3}</text>
)",
      2 * kPanelWidth, legend_top + kLegendHeight * ((traces.size() + kColumns - 1) / kColumns) + 8, kPanelWidth,
      xml_text(subject.title));
  for (size_t k = 0; k < panels.size(); ++k)
    svg += fmt::format("<g transform=\"translate({} 26)\">{}</g>\n", k * kPanelWidth, panels[k]);
  for (size_t k = 0; k < traces.size(); ++k) {
    svg += fmt::format("<g transform=\"translate({} {})\">{}<text x=\"30\" y=\"10\">{}</text></g>\n",
                       62 + k % kColumns * kLegendWidth, legend_top + k / kColumns * kLegendHeight, sample_line(k),
                       xml_text(traces[k].method));
  }
  return svg + "</svg>\n";
}

std::string history(const Subject& subject, std::span<const Trace> traces) {
  const auto cell = [](double value) { return std::isfinite(value) ? fmt::format(",{}", value) : ","; };
  std::string csv = "method,iteration,evaluations,seconds,objective,measure";
  if (subject.landscape) csv += fmt::format(",{},{}", csv_text(subject.axes[0]), csv_text(subject.axes[1]));
  for (const Trace& trace : traces) {
    for (size_t k = 0; k < trace.objectives.size(); ++k) {
      csv += fmt::format("\n{},{}", trace.method, k);
      for (const auto* column : {&trace.calls, &trace.times, &trace.objectives, &trace.measures})
        csv += cell((*column)[k]);
      if (subject.landscape) csv += cell(trace.path[k][0]) + cell(trace.path[k][1]);
    }
  }
  return csv + "\n";
}

}  // namespace

void write_pictures(const Subject& subject, std::span<const Trace> traces, const SolveArguments& arguments) {
  if (!arguments.history.empty()) write_file(arguments.history, history(subject, traces));
  if (arguments.report.empty() && arguments.plot.empty()) return;
  const std::string contours = contour_chart(subject, traces);
  if (!arguments.report.empty()) write_file(arguments.report, page(subject, traces, contours));
  if (!arguments.plot.empty()) write_file(arguments.plot, plot(subject, traces, contours));
}

}  // namespace thalweg::cli

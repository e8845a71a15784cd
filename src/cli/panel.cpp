#include "cli/panel.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/report.hpp"

namespace thalweg::cli {
namespace {

constexpr double kLeft = 62;
constexpr double kTop = 10;
constexpr double kWidth = kPanelWidth - kLeft - 18;
constexpr double kHeight = kPanelHeight - kTop - 46;

// This is the palette of Okabe and Ito, whose colours most people can tell apart.
constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#999933"};

std::vector<double> ticks_of(const Axis& axis) {
  const double low = axis.logarithmic ? std::log10(axis.low) : axis.low;
  const double high = axis.logarithmic ? std::log10(axis.high) : axis.high;
  const double rough = std::max((high - low) / 6, axis.logarithmic ? 1 : 1e-300);
  double step = std::pow(10, std::floor(std::log10(rough)));
  step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : rough > step ? 2 : 1;
  std::vector<double> ticks;
  for (int k = 0; k < 8; ++k) {
    const double tick = (std::ceil(low / step - 1e-9) + k) * step + 0.0;
    if (tick <= high + 1e-9 * step) ticks.push_back(axis.logarithmic ? std::pow(10, tick) : tick);
  }
  return ticks;
}

std::string label_of(const Axis& axis, double tick) {
  if (!axis.logarithmic) return fmt::format("{:.6g}", tick);
  return fmt::format(R"(10<tspan dy="-5" font-size="9">{}</tspan>)", std::lround(std::log10(tick)));
}

}  // namespace

std::string xml_text(std::string_view text) {
  // JSON's writer mends bytes that are not UTF-8.
  std::string valid = Json::parse(json_text(Json(text))).get<std::string>();
  for (const char* forbidden : {"\uFFFE", "\uFFFF"}) {
    for (size_t at = 0; (at = valid.find(forbidden, at)) != std::string::npos;) valid.replace(at, 3, "\uFFFD");
  }
  std::string escaped;
  for (const char c : valid) {
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

std::string stroke_of(size_t trace, bool dotted) {
  const char* dashes = dotted ? "1 4" : trace < kColours.size() ? "none" : "7 3";
  return fmt::format(R"(stroke="{}" stroke-dasharray="{}" stroke-width="1.7")", kColours[trace % kColours.size()],
                     dashes);
}

double Axis::share(double value) const {
  return logarithmic ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low))
                     : (value - low) / (high - low);
}

Point Panel::pixels(const Point& point) const {
  return {kWidth * x_.share(point[0]), kHeight * (1 - y_.share(point[1]))};
}

std::string Panel::place(const Point& point) const {
  const auto [x, y] = pixels(point);
  return fmt::format("{:.1f} {:.1f}", std::clamp(x, -1e5, 1e5), std::clamp(y, -1e5, 1e5));
}

void Panel::add_line(std::span<const Point> points, const std::string& attributes, const std::string& title) {
  std::string path;
  Point last{-1e9, -1e9};
  for (const Point& point : points) {
    const Point here = pixels(point);
    if (!std::isfinite(here[0] + here[1]) || std::hypot(here[0] - last[0], here[1] - last[1]) < 1) continue;
    // A first segment of no length shows a lone point.
    if (path.empty()) path = fmt::format("M{}", place(point));
    path += fmt::format("L{}", place(point));
    last = here;
  }
  if (!path.empty())
    content_ += fmt::format(R"(<path d="{}" {}><title>{}</title></path>)", path, attributes, xml_text(title));
}

std::string Panel::svg() const {
  std::string grid;
  std::string labels;
  for (const double tick : ticks_of(x_)) {
    const double x = kLeft + kWidth * x_.share(tick);
    grid += fmt::format("M{:.1f} {}v{}", x, kTop, kHeight);
    labels += fmt::format(R"(<text x="{:.1f}" y="{}">{}</text>)", x, kTop + kHeight + 17, label_of(x_, tick));
  }
  for (const double tick : ticks_of(y_)) {
    const double y = kTop + kHeight * (1 - y_.share(tick));
    grid += fmt::format("M{} {:.1f}h{}", kLeft, y, kWidth);
    labels +=
        fmt::format(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", kLeft - 5, y + 4, label_of(y_, tick));
  }
  return fmt::format(
      R"svg(<svg width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" aria-label="{10} against {9}" font-family="sans-serif" font-size="11" text-anchor="middle" fill="#333">
<path d="{6}" stroke="#eee" fill="none"/>{7}
<svg x="{2}" y="{3}" width="{4}" height="{5}" fill="none" stroke-linecap="round" stroke-linejoin="round">{8}</svg>
<rect x="{2}" y="{3}" width="{4}" height="{5}" fill="none" stroke="#888"/>
<text x="{11}" y="{12}" font-size="12">{9}</text><text transform="translate(13 {13}) rotate(-90)" font-size="12">{10}</text></svg>
)svg",
      kPanelWidth, kPanelHeight, kLeft, kTop, kWidth, kHeight, grid, labels, content_, xml_text(x_.title),
      xml_text(y_.title), kLeft + kWidth / 2, kPanelHeight - 10, kTop + kHeight / 2);
}

}  // namespace thalweg::cli

// A panel is one plot in SVG: a frame with ticks and titles, and the mapping from data to pixels.
#pragma once

#include <span>

#include "cli/subject.hpp"

namespace thalweg::cli {

inline constexpr int kPanelWidth = 400;
inline constexpr int kPanelHeight = 320;

// Escapes text for an element or an attribute, and replaces what XML cannot hold.
std::string xml_text(std::string_view text);

// Returns the attributes that give a line the style of the trace with this number.
std::string stroke_of(size_t trace, bool dotted = false);

struct Axis {
  // Returns the position of a value, from 0 at the low end of the axis to 1 at the high end.
  double share(double value) const;

  std::string title;
  double low;
  double high;
  bool logarithmic = false;
};

class Panel {
 public:
  Panel(Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)) {}

  // Returns the point in pixels, as "x y".
  std::string place(const Point& point) const;
  // Points that cannot be shown are left out, and so are those that would change nothing.
  void add_line(std::span<const Point> points, const std::string& attributes, const std::string& title);
  void add(const std::string& element) { content_ += element; }

  // Returns an SVG element of kPanelWidth by kPanelHeight.
  std::string svg() const;

 private:
  Point pixels(const Point& point) const;

  Axis x_;
  Axis y_;
  std::string content_;
};

}  // namespace thalweg::cli

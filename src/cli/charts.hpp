// These draw the panels of a report. Each returns nothing if there is nothing to show.
#pragma once

#include "cli/trace.hpp"

namespace thalweg::cli {

enum class Progress { objective, measure };
enum class Effort { iterations, calls, seconds };

// The objective is shown by its distance from the best of the final ones.
std::string convergence_chart(const Subject& subject, std::span<const Trace> traces, Progress progress, Effort effort);

// Draws the contours with the paths of the solves, and shades the infeasible part.
std::string contour_chart(const Subject& subject, std::span<const Trace> traces);

}  // namespace thalweg::cli

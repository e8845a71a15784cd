// The engine chooses the certifier. A method only names the class of problems that it solves.
#pragma once

#include "engine/method.hpp"

namespace thw {

// Returns the form in which the methods and the certifier of a class see a problem.
View::Form form_of(ProblemClass problem_class);

// `start` is empty or has the problem's dimension.
std::unique_ptr<Certifier> make_certifier(ProblemClass problem_class, Context& context, ConstVector start);

}  // namespace thw

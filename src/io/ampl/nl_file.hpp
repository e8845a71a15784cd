// These functions read AMPL's .nl format, in which AMPL, Pyomo and JuMP hand a model to a solver.
#pragma once

#include "io/text/document.hpp"
#include "model/problem.hpp"

namespace thw::ampl {

// This takes the text and the binary form. The names come from the files .col and .row beside it, if they exist.
Problem read_nl(const std::string& path, Warnings& warnings);

// This is for a text that has been read already.
Problem read_nl(const Document& document, Warnings& warnings);

}  // namespace thw::ampl

// These functions return the registry entries of the derivative-free methods.
#pragma once

#include "engine/method.hpp"

namespace thw {

MethodInfo nelder_mead_method();
MethodInfo annealing_method();
MethodInfo genetic_method();
MethodInfo bees_method();
MethodInfo ant_colony_method();
MethodInfo harmony_method();
MethodInfo immune_method();
MethodInfo gravitational_method();
MethodInfo scatter_method();
MethodInfo cross_entropy_method();
MethodInfo differential_evolution_method();
MethodInfo cma_es_method();

}  // namespace thw

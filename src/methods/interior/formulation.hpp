// A Formulation turns a Program into a ConicForm by dualization, presolve and scaling, and maps points back.
#pragma once

#include <optional>

#include "methods/interior/dualization.hpp"
#include "methods/interior/point.hpp"
#include "methods/presolve/postsolve.hpp"

namespace thw::interior {

// The multiplier of `slack`, times `weight`, is added to the multiplier `target`.
struct MultiplierTerm {
  size_t slack;
  size_t target;
  double weight;
};

// This records how the multipliers of a ConicForm make up those of the program that it was made from.
struct Origins {
  // The targets of these are the variables and rows of the Lp.
  std::vector<MultiplierTerm> linear;
  // The targets of these are multipliers of the Program.
  std::vector<MultiplierTerm> cones;
  // For a block, this gives the first multiplier and the order of its matrix inequality, and the rows of that
  // inequality that the block covers.
  struct Block {
    size_t first_multiplier;
    size_t full_order;
    std::vector<int> rows;
  };
  std::vector<Block> blocks;
};

// Builds the constraints, without an objective. The linear ones come from `lp`, in which variable j of the program is
// column_of[j].
ConicForm constraints_in_conic_form(const Program& program, const Lp& lp, std::span<const int> column_of,
                                    Origins& origins);

class Formulation {
 public:
  struct Choices {
    bool presolve = true;
    bool scale = true;
    bool objective = true;
  };

  Formulation(const Context& context, const Program& stated, Choices choices);

  const ConicForm& form() const { return form_; }
  // Returns whether the form's x stands for the user's multipliers, and its z for the user's x.
  bool is_dualized() const { return dualization_.has_value(); }

  // Maps a point back to the program. With `as_ray`, x and the multipliers are directions, and the multipliers lie in
  // the dual cones whatever the sense of the objective.
  CandidateSolution candidate(const Point& point, bool as_ray = false) const;
  double objective(double scaled) const {
    return (dualization_ ? -1 : 1) * users_.sense() * scaled / scales_.objective;
  }

 private:
  void set_objective(const Lp& lp, std::span<const int> column_of);
  LpPoint linear_part(const Point& point, bool as_ray) const;
  void write_conic_multipliers(const Point& point, double sense, Vector multipliers) const;

  const Program& users_;
  std::optional<Dualization> dualization_;
  // This is the user's program or its dual.
  const Program& program_;
  size_t lp_variables_ = 0;
  size_t lp_size_ = 0;
  std::optional<Postsolve> postsolve_;
  ConicForm form_;
  Origins origins_;
  Scales scales_;
};

}  // namespace thw::interior

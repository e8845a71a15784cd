// A Program as a ConicForm, and the way back.
#pragma once

#include <optional>

#include "methods/interior/dualization.hpp"
#include "methods/interior/point.hpp"
#include "methods/presolve/postsolve.hpp"

namespace thw::interior {

// A slack's multiplier counts this much toward another multiplier.
struct Share {
  size_t slack;
  size_t target;
  double weight;
};

// How the multipliers of a ConicForm make up those of the program that it was made from.
struct Origins {
  std::vector<Share> lines;  // of the Lp
  std::vector<Share> cones;  // of the Program
  // For each block, where its inequality's multipliers begin, that one's order, and the rows that the block has of it.
  struct Block {
    size_t first_multiplier;
    size_t full_order;
    std::vector<int> rows;
  };
  std::vector<Block> blocks;
};

// The linear part comes from `lp`, in which variable j of the program is column_of[j]. It has no objective yet.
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
  // Whether the form's x stands for the user's multipliers, and its z for the user's x.
  bool is_dualized() const { return dualization_.has_value(); }

  // As a ray, x and the multipliers are directions, and the multipliers lie in the dual cones whatever the sense.
  Finding finding(const Point& point, bool as_ray = false) const;
  double objective(double scaled) const {
    return (dualization_ ? -1 : 1) * users_.sense() * scaled / scales_.objective;
  }

 private:
  void set_objective(const Lp& lp, std::span<const int> column_of);
  LpPoint linear_part(const Point& point, bool as_ray) const;
  void write_conic_multipliers(const Point& point, double sense, Vector multipliers) const;

  const Program& users_;
  std::optional<Dualization> dualization_;
  const Program& program_;  // the user's, or its dual
  size_t lp_variables_ = 0;
  size_t lp_lines_ = 0;
  std::optional<Postsolve> postsolve_;
  ConicForm form_;
  Origins origins_;
  Scales scales_;
};

}  // namespace thw::interior

#include "support/planted_program.hpp"

#include <numeric>

namespace testing_support {
namespace {

using enum Piece;
using thalweg::Status;

// u = Gx + h. A matrix is its upper triangle by columns, and off the diagonal z is twice the entry of Z.
struct Block {
  Piece piece;
  size_t order;
  double exponent;
  Doubles s;
  Doubles z;
  std::vector<Doubles> rows;
};

bool is_matrix(Piece piece) { return piece == kMatrix || piece == kMatrixVariable; }

void add_to(Doubles& sum, double factor, const Doubles& term) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

// A point on the boundary of the cone, and the normal there.
std::pair<Doubles, Doubles> touching_pair(Piece piece, size_t size, double a, Random& random) {
  const double t = random.uniform(-1.5, 1.5);
  Doubles s = random.vector(size);
  Doubles z(size, 1);
  if (piece == kExponential || piece == kDualExponential) {
    s = {std::exp(t), 1, t};
    z = {std::exp(-t), t - 1, -1};
  } else if (piece == kPower || piece == kDualPower) {
    const double sign = s[2] > 0 ? 1 : -1;
    s = {std::exp(t), 1, sign * std::exp(a * t)};
    z = {a * std::exp((a - 1) * t), (1 - a) * std::exp(a * t), -sign};
  } else if (piece == kOneNorm || piece == kMaxNorm) {
    s[0] = 0;
    for (size_t i = 1; i < size; ++i) s[0] += std::abs(s[i]), z[i] = s[i] > 0 ? -1 : 1;
  } else {
    s[0] = 0;
    s[0] = std::sqrt(dot(s, s));
    for (size_t i = 1; i < size; ++i) z[i] = -s[i] / s[0];
    for (Doubles* u : {&s, &z}) {
      if (piece == kRotated)
        std::tie((*u)[0], (*u)[1]) = std::pair(((*u)[0] + (*u)[1]) / M_SQRT2, ((*u)[0] - (*u)[1]) / M_SQRT2);
    }
  }
  if (piece == kDualExponential || piece == kDualPower || piece == kMaxNorm) std::swap(s, z);
  return {s, z};
}

// With `inside` both are inside their cones, and else they are complementary.
void draw_pair(Block& block, bool inside, Random& random) {
  const size_t n = block.order;
  if (is_matrix(block.piece)) {
    Doubles s_values = random.vector(n, 0.2, 2);
    Doubles z_values = random.vector(n, 0.2, 2);
    for (size_t i = 0; !inside && i < n; ++i) (random.below(2) == 0 ? s_values : z_values)[i] = 0;
    Random twin = random;
    const Doubles s = matrix_with_spectrum(s_values, twin);
    const Doubles z = matrix_with_spectrum(z_values, random);
    block.s.clear();
    block.z.clear();
    for (size_t j = 0; j < n; ++j) {
      for (size_t i = 0; i <= j; ++i)
        block.s.push_back(s[j * n + i]), block.z.push_back((i == j ? 1 : 2) * z[j * n + i]);
    }
    return;
  }
  if (block.piece == kEquation) {
    block.s = {0};
    block.z = {random.uniform()};
    return;
  }
  const size_t state = inside ? 3 : random.below(block.piece == kNonnegative ? 2 : 3);
  block.s.assign(n, 0);
  block.z.assign(n, 0);
  for (size_t k = 0; k < (state == 2 ? 1 : 2 * n + 2); ++k) {
    const auto [s, z] = block.piece == kNonnegative ? std::pair(Doubles{1}, Doubles{1})
                                                    : touching_pair(block.piece, n, block.exponent, random);
    if (state != 0) add_to(block.s, random.uniform(0.2, 1), s);
    if (state != 1) add_to(block.z, random.uniform(0.2, 1), z);
  }
}

void add_block(const Block& block, const Doubles& h, double unit, const Doubles& units, thalweg::Program& program) {
  const size_t n = units.size();
  Doubles g;
  Doubles offset;
  for (size_t i = 0; i < h.size(); ++i) {
    offset.push_back(unit * h[i]);
    for (size_t j = 0; j < n; ++j) g.push_back(unit * block.rows[i][j] * units[j]);
  }
  std::vector<std::int64_t> all(n);
  std::iota(all.begin(), all.end(), 0);
  if (block.piece == kEquation || block.piece == kNonnegative) {
    program.add_row(all, g, -offset[0], block.piece == kEquation ? -offset[0] : kInf);
  } else if (!is_matrix(block.piece)) {
    const bool power = block.piece == kPower || block.piece == kDualPower;
    program.add_cone(static_cast<thalweg::ConeKind>(block.piece),
                     thalweg::Matrix::from_dense(h.size(), n, g, thalweg::Layout::row_major), {}, offset,
                     power ? block.exponent : 0);
  } else {
    std::vector<thalweg::MatrixEntry> entries;
    for (std::int64_t col = 0, k = 0; col < static_cast<std::int64_t>(block.order); ++col) {
      for (std::int64_t row = 0; row <= col; ++row, ++k) {
        entries.push_back({thalweg::constant_term, row, col, offset[k]});
        for (const std::int64_t j : all) entries.push_back({j, row, col, g[k * n + j]});
      }
    }
    program.add_matrix_inequality(block.order, thalweg::Part::upper, entries);
  }
}

// Returns the number of variables.
size_t draw_blocks(const Recipe& recipe, Random& random, std::vector<Block>& blocks) {
  size_t n = recipe.variables;
  for (const Piece piece : recipe.pieces) {
    const bool triple = piece >= kExponential && piece <= kDualPower;
    const size_t order = piece == kNonnegative || piece == kEquation ? 1
                         : triple                                    ? 3
                                                                     : 2 + random.below(recipe.largest_piece - 1);
    Block& block = blocks.emplace_back(Block{piece, order, random.uniform(0.05, 0.95)});
    draw_pair(block, recipe.answer != Status::converged, random);
    n += piece == kMatrixVariable ? block.s.size() : 0;
  }
  size_t next = recipe.variables;
  for (Block& block : blocks) {
    block.rows.assign(block.s.size(), Doubles(n));
    for (Doubles& row : block.rows) {
      for (double& entry : row)
        entry = block.piece != kMatrixVariable && random.uniform(0, 1) < recipe.density ? random.uniform() : 0;
      if (block.piece == kMatrixVariable) row[next++] = random.uniform(0.5, 2);
    }
  }
  return n;
}

Doubles weighted_rows(const std::vector<Block>& blocks, size_t n) {
  Doubles sum(n);
  for (const Block& block : blocks) {
    for (size_t i = 0; i < block.z.size(); ++i) add_to(sum, block.z[i], block.rows[i]);
  }
  return sum;
}

// Changes G so that it takes the ray that is returned to a point inside the cones.
Doubles plant_ray(std::vector<Block>& blocks, size_t n, Random& random) {
  Doubles ray = random.vector(n);
  ray[0] = 1;
  for (const bool variables : {true, false}) {
    for (Block& block : blocks) {
      if ((block.piece == kMatrixVariable) != variables) continue;
      for (size_t i = 0; i < block.s.size(); ++i) {
        Doubles& row = block.rows[i];
        const size_t j = variables ? std::max_element(row.begin(), row.end()) - row.begin() : 0;
        variables ? ray[j] = block.s[i] / row[j] : row[0] += block.s[i] - dot(row, ray);
      }
      draw_pair(block, true, random);
    }
  }
  return ray;
}

}  // namespace

Planted plant(const Recipe& recipe, Random& random) {
  std::vector<Block> blocks;
  const size_t n = draw_blocks(recipe, random, blocks);
  const Doubles x = random.vector(n);
  Doubles cost = recipe.answer == Status::converged ? weighted_rows(blocks, n) : random.vector(n);
  Doubles curvature(n);
  if (recipe.answer == Status::unbounded) {
    const Doubles ray = plant_ray(blocks, n, random);
    cost[0] -= 1 + dot(cost, ray);
  } else if (recipe.answer == Status::infeasible) {
    // The sum of the rows, weighted by z, is at least 0 everywhere. This row wants it at most -1.
    Block& last = blocks.emplace_back(Block{kNonnegative, 1, 0, {-1}, {0}, {Doubles(n)}});
    add_to(last.rows[0], -1, weighted_rows(blocks, n));
    for (const Block& block : blocks) last.s[0] -= dot(block.s, block.z);
  }
  Planted planted{{}, 0};
  const double sense = recipe.maximize ? -1 : 1;
  Doubles units(n);
  Doubles q(n * n);
  for (size_t j = 0; j < n; ++j) {
    if (recipe.quadratic && recipe.answer != Status::unbounded && j % 2 == 0) curvature[j] = random.uniform(0, 2);
    cost[j] -= curvature[j] * x[j];
    planted.optimum += sense * (cost[j] + curvature[j] * x[j] / 2) * x[j];
    units[j] = std::pow(10, random.uniform(-recipe.spread, recipe.spread));
    planted.program.add_variable(sense * cost[j] * units[j], -kInf, kInf);
    q[j * n + j] = sense * curvature[j] * units[j] * units[j];
  }
  planted.program.set_maximize(recipe.maximize).set_quadratic(thalweg::Matrix::from_dense(n, n, q));
  for (const Block& block : blocks) {
    Doubles h = block.s;
    for (size_t i = 0; i < h.size(); ++i) h[i] -= dot(block.rows[i], x);
    add_block(block, h, std::pow(10, random.uniform(-recipe.spread, recipe.spread)), units, planted.program);
  }
  return planted;
}

}  // namespace testing_support

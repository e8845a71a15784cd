#include "methods/linear_system/preconditioner.hpp"

#include <cmath>

#include "base/callback.hpp"
#include "kernels/chunks.hpp"
#include "kernels/krylov.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

constexpr std::array<std::string_view, 5> kNames{"auto", "none", "jacobi", "incomplete-cholesky", "callback"};

// `auto` factors only if that costs less than this many products, which is about what a quick solve takes.
constexpr double kMaxFactorProducts = 100;

const double* first_not_positive(ConstVector diagonal) {
  const auto found =
      std::find_if(diagonal.begin(), diagonal.end(), [](double entry) { return !std::isnormal(entry) || entry < 0; });
  return found == diagonal.end() ? nullptr : &*found;
}

// Taking magnitudes keeps M positive definite for an indefinite A. A zero entry is replaced by the largest one.
void invert_magnitudes(Vector diagonal) {
  const double largest = kernels::max_norm(diagonal);
  for (double& entry : diagonal)
    entry = 1 / (std::isnormal(entry) ? std::abs(entry) : std::isnormal(largest) ? largest : 1);
}

}  // namespace

OptionSpec KrylovPreconditioner::option() {
  return choice_option("preconditioner", {kNames.begin(), kNames.end()},
                       "callback is the problem's own. auto takes that if there is one, else incomplete-cholesky for a "
                       "sparse matrix with a positive diagonal, else jacobi for a diagonal without zeros.");
}

KrylovPreconditioner::KrylovPreconditioner(Context& context, LinearOracle& oracle)
    : context_(context),
      oracle_(oracle),
      kind_(static_cast<Kind>(std::find(kNames.begin(), kNames.end(), context.options.choice("preconditioner")) -
                              kNames.begin())) {
  const View& problem = context.problem;
  const bool has_diagonal = problem.objective().traits().hessian_diagonal;
  if (kind_ == Kind::kAuto && problem.preconditioner()) kind_ = Kind::kCallback;
  if (kind_ == Kind::kAuto && !has_diagonal) kind_ = Kind::kNone;
  if (kind_ == Kind::kCallback && !problem.preconditioner()) {
    fail(ErrorCode::kUnsupported, "preconditioner = callback needs one from thw_problem_set_preconditioner");
  }
  if ((kind_ == Kind::kJacobi && !has_diagonal) ||
      (kind_ == Kind::kIncompleteCholesky && !(has_diagonal && problem.quadratic_matrix()))) {
    fail(ErrorCode::kUnsupported,
         "preconditioner = {} needs the entries of the matrix, and this problem gives only its products",
         kNames[static_cast<size_t>(kind_)]);
  }
  if (kind_ == Kind::kCallback) given_.emplace(*problem.preconditioner(), context.workers, 0);
  prepared_ = kind_ == Kind::kNone || kind_ == Kind::kCallback;
}

KrylovPreconditioner::Kind KrylovPreconditioner::choose(ConstVector diagonal) const {
  // A zero on the diagonal indicates a saddle-point system, or else a variable of a convex function that no step moves.
  if (first_not_positive(diagonal) != nullptr) {
    const bool has_zero = std::find(diagonal.begin(), diagonal.end(), 0.0) != diagonal.end();
    return has_zero && context_.problem.quadratic_matrix() ? Kind::kNone : Kind::kJacobi;
  }
  const auto sparse = std::dynamic_pointer_cast<const SparseMatrix>(context_.problem.quadratic_matrix());
  const bool is_cheap = sparse && IncompleteCholesky::work(sparse->by_rows()) <=
                                      kMaxFactorProducts * static_cast<double>(sparse->stored_entries());
  return is_cheap ? Kind::kIncompleteCholesky : Kind::kJacobi;
}

void KrylovPreconditioner::prepare() {
  if (prepared_) return;
  Buffer diagonal(context_.problem.dimension());
  oracle_.diagonal(diagonal);
  if (kind_ == Kind::kAuto) kind_ = choose(diagonal);
  if (kind_ == Kind::kJacobi) {
    invert_magnitudes(diagonal);
    inverse_diagonal_ = std::move(diagonal);
  } else if (kind_ == Kind::kIncompleteCholesky) {
    if (const double* bad = first_not_positive(diagonal)) {
      fail(ErrorCode::kNumerical, "preconditioner = incomplete-cholesky needs a positive diagonal, but row {} has {}",
           bad - diagonal.data(), *bad);
    }
    cholesky_.emplace(as_sparse(context_.problem.quadratic_matrix())->by_rows(), diagonal,
                      [&] { context_.budget.check_interrupts(); });
  }
  prepared_ = true;
}

double KrylovPreconditioner::solve(ConstVector r, Vector z) {
  if (cholesky_) return cholesky_->solve(r, z);
  if (kind_ == Kind::kJacobi) {
    return kernels::sum_chunks(context_.workers, kernels::Chunks(r.size()), [&](Range part) {
      return kernels::weigh(inverse_diagonal_.part(part), part.of(r), part.of(z));
    });
  }
  try {
    given_ ? given_->multiply(r, z) : kernels::scale(1, r, z);
  } catch (const CallbackExit& exit) {
    throw CallbackExit(exit.asked_to_stop(), fmt::format("in the preconditioner, {}", exit.what()));
  }
  return kernels::dot(context_.workers, r, z);
}

std::optional<CgSweeps> KrylovPreconditioner::release_sweeps() {
  if (!cholesky_) return std::nullopt;
  return CgSweeps(cholesky_->release(), as_sparse(context_.problem.quadratic_matrix())->by_rows());
}

double KrylovPreconditioner::checked(double product, ConstVector r) const {
  if ((product > 0 && product < kInfinity) || kernels::max_norm(r) == 0) return product;
  if (!given_)
    throw Ending{Status::kStalled, "the iteration left the range of the arithmetic; the matrix needs scaling"};
  throw Ending{Status::kOracleFailed,
               fmt::format("the preconditioner must be finite and positive definite, but r'M^-1 r is {:.3g}", product)};
}

void KrylovPreconditioner::report(Result& result) const {
  result.set_text("preconditioner", kNames[static_cast<size_t>(kind_)]);
  if (cholesky_) result.set("preconditioner_shift", cholesky_->shift());
}

}  // namespace thw

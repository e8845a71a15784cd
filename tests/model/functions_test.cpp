// The built-in functions against their formulas.
#include "linalg/dense_matrix.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/functions/linear_model.hpp"
#include "support/support.hpp"

namespace testing_support::functions_test {

using namespace thalweg;

struct Data {
  Data(size_t row_count, size_t col_count) : rows(row_count), cols(col_count) {
    Random random(rows);
    by_rows = random.vector(rows * cols);
    for (double& entry : by_rows) entry = random.below(3) == 0 ? 0 : entry;
    for (size_t i = 0; i < rows; ++i) labels.push_back(random.below(2) == 0 ? 2 : 4);
    weights = random.vector(rows, 0, 3);
  }

  Matrix matrix(const std::string& storage) const {
    const auto m = static_cast<std::int64_t>(rows);
    const auto n = static_cast<std::int64_t>(cols);
    Matrix dense = Matrix::from_dense(m, n, by_rows, Layout::row_major);
    if (storage == "rows") return dense;
    if (storage == "columns") return Matrix::from_dense(m, n, dense.to_dense());
    const Triplets entries = dense.to_triplets();
    if (storage == "sparse") return Matrix::from_triplets(m, n, entries.rows, entries.cols, entries.values);
    return Matrix::from_callback(m, n, [inner = std::move(dense)](bool transposed, In v, Out out) {
      const Doubles product = transposed ? inner.multiply_transposed(v) : inner.multiply(v);
      std::copy(product.begin(), product.end(), out.begin());
    });
  }

  // With l2 = 0.3 and an intercept.
  double objective(const std::string& loss, In x) const {
    double sum = 0;
    double total = 0;
    for (size_t i = 0; i < rows; ++i) {
      const double z = dot(In(by_rows).subspan(i * cols, cols), x) + x.back();
      sum +=
          weights[i] * (loss == "squared" ? std::pow(z - labels[i], 2) / 2 : std::log1p(std::exp((3 - labels[i]) * z)));
      total += weights[i];
    }
    return sum / total + 0.15 * dot(x.first(cols), x);
  }

  size_t rows;
  size_t cols;
  Doubles by_rows;
  Doubles labels;
  Doubles weights;
};

// The gradient and the Hessian product against central differences along a random direction.
void expect_derivatives(const Function& function, const Doubles& x, Random& random) {
  constexpr double kStep = 1e-5;
  const Doubles v = random.vector(x.size());
  Doubles ahead = x;
  Doubles behind = x;
  for (size_t i = 0; i < x.size(); ++i) {
    ahead[i] += kStep * v[i];
    behind[i] -= kStep * v[i];
  }
  EXPECT_NEAR(dot(gradient_at(function, x), v), (function(ahead) - function(behind)) / (2 * kStep), 1e-8);
  Doubles change = gradient_at(function, ahead);
  const Doubles earlier = gradient_at(function, behind);
  for (size_t i = 0; i < x.size(); ++i) change[i] = (change[i] - earlier[i]) / (2 * kStep);
  EXPECT_TRUE(near(function.hessian_product(x, v), change, 1e-8));
}

TEST(LinearModel, MatchesItsFormulaInEveryStorage) {
  Random random(1);
  for (const Data& data : {Data(7, 5), Data(5003, 29)}) {
    const Doubles x = random.vector(data.cols + 1);
    for (const char* loss : {"squared", "logistic"}) {
      for (const char* storage : {"rows", "columns", "sparse", "callback"}) {
        SCOPED_TRACE(std::string(loss) + " " + storage);
        const Function model = Function::linear_model(loss, data.matrix(storage), data.labels,
                                                      {.l2 = 0.3, .intercept = true, .weights = data.weights});
        EXPECT_NEAR(model(x), data.objective(loss, x), 1e-12);
        expect_derivatives(model, x, random);
      }
    }
  }
}

TEST(LinearModel, HessianAndDiagonalAgreeWithTheProducts) {
  const Data data(300, 6);
  const size_t n = data.cols + 1;
  const Doubles x = Random(2).vector(n);
  const thw::MatrixPtr dense = thw::DenseMatrix::borrow(data.rows, data.cols, thw::Layout::kRowMajor, data.by_rows);
  thw::Workers workers(1);
  for (const thw::MatrixPtr& features : {dense, thw::MatrixPtr(thw::as_sparse(dense))}) {
    const thw::LinearModel model(thw::find_loss("logistic"), thw::weighted_samples(features, data.labels, data.weights),
                                 0.3, true);
    const auto evaluator = model.evaluator(workers);
    Doubles hessian(n * n);
    Doubles diagonal(n);
    evaluator->hessian(x, {hessian.data(), n, n});
    evaluator->hessian_diagonal(x, diagonal);
    for (size_t j = 0; j < n; ++j) {
      Doubles unit(n);
      Doubles column(n);
      unit[j] = 1;
      evaluator->hessian_product(x, unit, column);
      EXPECT_TRUE(near(In(hessian).subspan(j * n, j + 1), In(column).first(j + 1), 1e-14));
      EXPECT_NEAR(diagonal[j], column[j], 1e-14);
    }
  }
}

TEST(LinearModel, BadDataIsRefused) {
  const Matrix a = Matrix::from_dense(3, 1, {1, 2, 3});
  const Doubles negative{1, -1, 1};
  EXPECT_TRUE(refused([&] { Function::linear_model("logistic", a, {1, 2, 3}); }, "3 distinct labels"));
  EXPECT_TRUE(refused([&] { Function::linear_model("logistic", a, {2, 2, 2}); }, "every label is 2"));
  EXPECT_TRUE(refused([&] { Function::linear_model("logit", a, {0, 1, 1}); }, "did you mean 'logistic'"));
  EXPECT_TRUE(refused([&] { Function::linear_model("squared", a, {0, 1}); }, "2 labels"));
  EXPECT_TRUE(refused([&] { Function::linear_model("squared", a, {0, kNan, 1}); }, "labels[1]"));
  EXPECT_TRUE(refused([&] { Function::linear_model("squared", a, {0, 1, 1}, {.l2 = -1}); }, "l2"));
  EXPECT_TRUE(refused([&] { Function::linear_model("squared", a, {0, 1, 1}, {.weights = negative}); }, "weights[1]"));
}

TEST(Softmax, MatchesItsFormulaAndLogisticOnTwoClasses) {
  Random random(5);
  Data data(4001, 21);
  const Doubles w = random.vector(data.cols + 1);
  Doubles both;
  for (const double entry : w) both.insert(both.end(), {-entry / 2, entry / 2});
  // Halving the weights twice over halves their squares' sum, so the ridge doubles.
  const LinearModelOptions options{.l2 = 0.6, .intercept = true, .weights = data.weights};
  EXPECT_NEAR(Function::linear_model("softmax", data.matrix("rows"), data.labels, options)(both),
              data.objective("logistic", w), 1e-12);
  for (double& label : data.labels) label = static_cast<double>(random.below(5));
  const Function model = Function::linear_model("softmax", data.matrix("sparse"), data.labels, options);
  EXPECT_NEAR(model(Doubles(5 * w.size())), std::log(5), 1e-12);
  expect_derivatives(model, random.vector(5 * w.size()), random);
  for (const char* method : {"auto", "newton-cg", "trust-region"})
    EXPECT_TRUE(converged(Solver(method).solve(model))) << method;
}

TEST(LinearModel, ProductsThatSkipFlatSamplesLeadToTheSameOptimum) {
  Random random(6);
  Data data(600, 300);
  const Doubles truth = random.vector(data.cols);
  data.labels = data.matrix("rows").multiply(truth);
  for (double& label : data.labels) label = label > 9 ? 1 : 0;
  const Function model =
      Function::linear_model("logistic", data.matrix("sparse"), data.labels, {.l2 = 1e-6, .intercept = true});
  const Result result = Solver("newton-cg").set("tolerance", 1e-11).set("preconditioner", "diagonal").solve(model);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), Solver("newton").set("tolerance", 1e-11).solve(model).x(), 1e-4));
}

TEST(LogSumExp, MatchesItsFormulaWithoutOverflow) {
  Random random(7);
  const Function function = Function::log_sum_exp(Matrix::from_dense(3, 2, {1, -1, 0, 0, -1, 1}), {0, 1, 2});
  EXPECT_NEAR(function({0.5, 2}), std::log(std::exp(0.5) + std::exp(-1.5) + std::exp(4)), 1e-14);
  EXPECT_EQ(function({1e5, 0}), 1e5);
  expect_derivatives(function, {0.5, 2}, random);
  // At the minimum the three terms are equal, and the exponents always add up to 3.
  for (const char* method : {"auto", "newton"})
    EXPECT_NEAR(Solver(method).solve(function, {30, -9}).objective(), 1 + std::log(3), 1e-10);
}

TEST(LogDeterminant, GivesTheInverseCovarianceAndKeepsToItsDomain) {
  Random random(8);
  const Function likelihood = Function::log_determinant(2, Matrix(), {}, {2, 1, 1, 1});
  expect_derivatives(likelihood, {3, 0.2, 0.6, 2}, random);
  EXPECT_TRUE(refused([&] { likelihood({1, 2, 2, 1}); }, "outside the domain"));
  for (const char* method : {"auto", "newton", "newton-cg"}) {
    // Only the symmetric part enters the function.
    const Doubles x = Solver(method).solve(likelihood, {9, 0, 0, 9}).x();
    EXPECT_TRUE(near({x[0], (x[1] + x[2]) / 2, x[3]}, {1, -1, 2}, 1e-5)) << method;
  }
  // -log det [1 x; x 1] = -log(1 - x^2)
  const Function barrier = Function::log_determinant(2, Matrix::from_dense(4, 1, {0, 1, 1, 0}), {1, 0, 0, 1});
  EXPECT_NEAR(barrier({0.6}), -std::log(0.64), 1e-15);
  expect_derivatives(barrier, {0.6}, random);
}

TEST(Quadratic, AndLeastSquaresMatchTheirFormulas) {
  Random random(3);
  const Function quadratic = Function::quadratic(Matrix::from_dense(2, 2, {2, 1, 1, 4}), {-3, 1}, 5);
  EXPECT_EQ(quadratic({1, 2}), 11 - 1 + 5);
  expect_derivatives(quadratic, {1, 2}, random);
  const Function squares = Function::least_squares(Matrix::from_dense(3, 2, {1, 0, 1, 0, 1, 1}), {0, 0, 1});
  EXPECT_EQ(squares({1, 2}), 4.5);
  expect_derivatives(squares, {1, 2}, random);
}

}  // namespace testing_support::functions_test

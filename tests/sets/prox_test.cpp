#include "../../capi/handles.hpp"
#include "base/workers.hpp"
#include "sets/instances.hpp"

namespace testing_support::prox_test {

using thalweg::Function;
using thalweg::Matrix;
using thalweg::Set;

const thw::FunctionTraits& traits_of(const Function& f) { return f.handle()->function->traits(); }

// Calls check(instance, v, z, step) with two points of many kinds, and a step that is of their size or far from it.
void for_all_functions(const std::function<void(const FunctionInstance&, In, In, double)>& check) {
  for (const FunctionInstance& own : function_instances()) {
    Random random(9);
    for (const double size : {1e-40, 1e-6, 1.0, 1e3, 1e40}) {
      for (int round = 0; round < 15; ++round) {
        SCOPED_TRACE(testing::Message() << own.name << " at size " << size << " in round " << round);
        const Doubles v = awkward_point(random, own.f.dimension(), size, round);
        const Doubles z = awkward_point(random, own.f.dimension(), size, round);
        EXPECT_NO_THROW(check(own, v, z, size * std::pow(100, round % 3 - 1)));
      }
    }
  }
}

// Rounding at 1e-16 of a shift or a kink swamps a tiny point, so those are left to the homogeneous functions.
bool resolves(const FunctionInstance& own, double step) { return own.is_norm || (step > 1e-3 && step < 1e6); }

// v = p + step y, where p is the prox and y that of the conjugate, just if y is a subgradient at p. That in turn holds
// just if the Fenchel-Young inequality is an equality.
TEST(FunctionLaws, MoreausIdentitySplitsAPointIntoAConjugatePair) {
  for_all_functions([](const FunctionInstance& own, In v, In, double step) {
    if (!resolves(own, step)) return;
    const Doubles p = own.f.prox(v, step);
    Doubles y = combined(1 / step, v, -1 / step, p);
    if (length(y) * step < 1e-14 * length(v)) std::ranges::fill(y, 0);
    EXPECT_NEAR(own.f(p) + own.f.conjugate(y), dot(p, y),
                1e-11 * (own.is_norm ? length(v) : (1 + length(v) + length(p)) * (1 + length(y))));
  });
}

TEST(FunctionLaws, MoreausIdentityHoldsBetweenANormAndItsDualBall) {
  Random random(2);
  const auto check = [&](const Function& f, const Set& dual_ball) {
    for (int round = 0; round < 20; ++round) {
      const Doubles v = awkward_point(random, 6, 1, round);
      const double step = random.uniform(0.1, 3);
      EXPECT_TRUE(near(combined(1, f.prox(v, step), step, dual_ball.project(combined(1 / step, v, 0, v))), v, 1e-14));
    }
  };
  check(Function::l1_norm(6), Set::linf_ball(6));
  check(Function::l2_norm(6), Set::l2_ball(6));
  check(Function::linf_norm(6), Set::l1_ball(6));
}

TEST(FunctionLaws, SubgradientsSupportTheGraphAndMakeFenchelYoungTight) {
  for_all_functions([](const FunctionInstance& own, In v, In z, double step) {
    if (!resolves(own, step)) return;
    const Doubles x = own.f.prox(v, step);
    const Doubles other = own.f.prox(z, step);
    Doubles g(x.size());
    const double value = own.f(x, g);
    const double error = 1e-12 * ((own.is_norm ? 0 : 1) + length(x) + length(other)) * (1 + length(g));
    EXPECT_GE(own.f(other) + error, value + dot(g, combined(1, other, -1, x)));
    EXPECT_NEAR(value + own.f.conjugate(g), dot(g, x), error);
    EXPECT_GE(value + own.f.conjugate(z), dot(z, x) - error * (1 + length(z)) - 1e-9 * length(x));
    if (traits_of(own.f).lipschitz > 0) {
      EXPECT_LE(length(g), traits_of(own.f).lipschitz * (1 + 1e-14));
    }
  });
}

TEST(FunctionLaws, AProxIsFirmlyNonExpansiveAndMayWorkInPlace) {
  for_all_functions([](const FunctionInstance& own, In v, In z, double step) {
    const Doubles p = own.f.prox(v, step);
    const Doubles moved = combined(1, p, -1, own.f.prox(z, step));
    const double size = (own.is_norm ? 0 : 1 + step) + length(v) + length(z);
    EXPECT_LE(dot(moved, moved), dot(moved, combined(1, v, -1, z)) + 1e-13 * size * size);
    Doubles same(v.begin(), v.end());
    ASSERT_EQ(thw_function_prox(own.f.handle(), std::ssize(v), same.data(), step, same.data()), THW_OK);
    EXPECT_TRUE(near(same, p, 1e-15 * size));
  });
}

TEST(FunctionLaws, HoeldersInequalityHoldsAndIsTightAtASubgradient) {
  for_all_functions([](const FunctionInstance& own, In v, In z, double) {
    if (!own.is_norm) {
      EXPECT_TRUE(refused([&] { own.f.dual_norm(v); }, "no dual norm"));
      return;
    }
    Doubles g(v.size());
    if (own.f(v, g) > 0) {
      EXPECT_NEAR(own.f.dual_norm(g), 1, 1e-12);
    }
    // What the prox takes off has a finite dual norm, even for a seminorm.
    const Doubles y = combined(1, z, -1, own.f.prox(z, 1e3 * length(z) + 1e-300));
    if (length(y) < 1e-3 * length(z)) return;
    EXPECT_LE(std::abs(dot(v, y)), own.f(v) * own.f.dual_norm(y) + 1e-12 * length(v) * length(z));
  });
}

TEST(FunctionLaws, TheShareMakesTheConjugateFinite) {
  thw::Workers workers(1);
  for_all_functions([&](const FunctionInstance& own, In y, In, double) {
    const double share = own.f.handle()->function->evaluator(workers)->conjugate_domain_scale(y);
    EXPECT_TRUE(share >= 0 && share <= 1);
    if (share > 0) {
      EXPECT_LT(own.f.conjugate(combined(share, y, 0, y)), kInf);
    }
    if (own.is_norm && share > 0 && share < 1) {
      EXPECT_EQ(own.f.conjugate(combined(1.001 * share, y, 0, y)), kInf);
    }
  });
}

TEST(Prox, AgreesWithTheInteriorPointMethod) {
  for (const FunctionInstance& own : function_instances()) {
    Random random(4);
    for (int round = 0; round < 4 && own.add_to_cost; ++round) {
      const Doubles v = random.vector(static_cast<size_t>(own.f.dimension()), -4, 4);
      EXPECT_TRUE(near(own.f.prox(v), nearest_by_interior_point(v, own.add_to_cost), 5e-5)) << own.name;
    }
  }
}

TEST(Prox, OfTotalVariationKeepsSmallJumpsOnALargeLevel) {
  EXPECT_EQ(Function::total_variation(4).prox({1e15, 1e15, 1e15 + 8, 1e15 + 8}, 2),
            (Doubles{1e15 + 1, 1e15 + 1, 1e15 + 7, 1e15 + 7}));
  EXPECT_EQ(Function::total_variation(3).prox({1, 2, 6}, 1e300), (Doubles{3, 3, 3}));
}

TEST(Calculus, SumsCompositionsAndMaximaHaveSubgradients) {
  Random random(6);
  const Matrix a = Matrix::from_dense(5, 3, random.vector(15));
  const Doubles b = random.vector(5);
  const Function misfit = Function::compose_affine(Function::l1_norm(5), a, b);
  const Function smooth = Function::log_sum_exp(a);
  const Function sum = Function::sum({misfit, smooth});
  const Function maximum = Function::maximum({Function::scale(misfit, 0.5), smooth, Function::squared_l2_norm(3)});
  for (int round = 0; round < 100; ++round) {
    const Doubles x = awkward_point(random, 3, 1, round);
    const Doubles z = awkward_point(random, 3, 1, round);
    EXPECT_NEAR(misfit(x), Function::l1_norm(5)(combined(1, a.multiply(x), 1, b)), 1e-14);
    EXPECT_DOUBLE_EQ(sum(x), misfit(x) + smooth(x));
    EXPECT_DOUBLE_EQ(maximum(x), std::max({misfit(x) / 2, smooth(x), dot(x, x) / 2}));
    EXPECT_LE(length(gradient_at(misfit, x)), traits_of(misfit).lipschitz);
    for (const Function* f : {&misfit, &sum, &maximum}) {
      EXPECT_GE((*f)(z) + 1e-13, (*f)(x) + dot(gradient_at(*f, x), combined(1, z, -1, x)));
      EXPECT_TRUE(traits_of(*f).convex && traits_of(*f).nonsmooth && !traits_of(*f).prox);
    }
  }
}

// 2 |Ax - b|^2 / 2 + |x - c|^2 / 2 for A = diag(1, 2), whose Hessian is diag(3, 9).
TEST(Calculus, SmoothFunctionsStaySmoothAndKeepTheirConstants) {
  const Function square = Function::squared_l2_norm(2);
  const Function misfit = Function::compose_affine(square, Matrix::from_dense(2, 2, {1, 0, 0, 2}), {-1, -2});
  const Function f = Function::sum({Function::scale(misfit, 2), Function::shift(square, {4, 10})});
  EXPECT_FALSE(traits_of(f).nonsmooth || traits_of(Function::huber(2)).nonsmooth);
  EXPECT_TRUE(traits_of(f).convex && traits_of(f).quadratic);
  EXPECT_EQ(traits_of(f).smoothness, 9);
  EXPECT_EQ(traits_of(f).strong_convexity, 1);
  EXPECT_EQ(f.hessian_product({5, 5}, {1, 1}), (Doubles{3, 9}));
  for (const char* method : {"auto", "lbfgs", "newton", "newton-cg"})
    EXPECT_TRUE(near(thalweg::Solver(method).solve(f).x(), {2, 2}, 1e-6)) << method;
  const Function concave = Function::scale(square, -1);
  EXPECT_EQ(concave({3, 4}), -12.5);
  EXPECT_FALSE(traits_of(concave).convex || traits_of(Function::sum({f, concave})).convex);
  EXPECT_TRUE(refused([&] { concave.prox({1, 1}); }, "no prox"));
}

TEST(Calculus, MultiplesAndSumsOfPenaltiesArePenalties) {
  const Function l1 = Function::scale(Function::l1_norm({1, 0}), 3);
  const Function f =
      Function::separable_sum({Function::sum({l1, Function::squared_l2_norm(2)}), Function::elastic_net(1, 4, 5)});
  ASSERT_NE(traits_of(f).coordinate_penalty, nullptr);
  EXPECT_EQ(traits_of(f).coordinate_penalty->l1, (Doubles{3, 0, 4}));
  EXPECT_EQ(traits_of(f).coordinate_penalty->l2, (Doubles{1, 1, 5}));
  EXPECT_EQ(traits_of(Function::shift(l1, {1, 1})).coordinate_penalty, nullptr);
  EXPECT_EQ(Function::scale(Function::l2_norm(2), 0).prox({1, 2}), (Doubles{1, 2}));
}

TEST(CallbackFunction, KeepsItsProxAndHessianInEitherOrder) {
  Function f = curve([](double x) { return x * x; }, [](double x) { return 2 * x; });
  EXPECT_TRUE(refused([&] { f.prox({1}); }, "no prox"));
  EXPECT_TRUE(refused([&] { f.conjugate({1}); }, "no conjugate"));
  f.set_prox([](In v, double step, Out out) { out[0] = v[0] / (1 + 2 * step); });
  f.set_hessian_product([](In, In v, Out out) { out[0] = 2 * v[0]; });
  f.set_conjugate([](In y) { return y[0] * y[0] / 4; });
  EXPECT_EQ(f.prox({3}), Doubles{1});
  EXPECT_EQ(f.hessian_product({0}, {1}), Doubles{2});
  EXPECT_TRUE(traits_of(f).convex && !traits_of(f).nonsmooth);
  EXPECT_TRUE(refused([&] { f.set_prox([](In, double, Out) {}).prox({1}); }, "without writing out[0]"));
}

TEST(Functions, RefuseBadInput) {
  const Function f = Function::l2_norm(2);
  EXPECT_TRUE(refused([] { Function::l1_norm({1, -1}); }, "weights[1]"));
  EXPECT_TRUE(refused([] { Function::l1_norm(0); }, "1 to"));
  EXPECT_TRUE(refused([] { Function::elastic_net(2, 1, kNan); }, "l2"));
  EXPECT_TRUE(refused([] { Function::huber(2, 0); }, "delta"));
  EXPECT_TRUE(refused([] { Function::group_l2_norm({0, 1}, {1}); }, "groups[1]"));
  EXPECT_TRUE(refused([] { Function::indicator(Set::simplex(2))({1, 1}); }, "outside the domain"));
  EXPECT_TRUE(refused([&] { f.prox({1, 2}, 0); }, "the step"));
  EXPECT_TRUE(refused([&] { f.conjugate({1, kInf}); }, "y[1]"));
  EXPECT_TRUE(refused([&] { Function::scale(f, -1); }, "no subgradients"));
  EXPECT_TRUE(refused([&] { Function::shift(f, {1}); }, "the function"));
  EXPECT_TRUE(refused([&] { Function::sum({f, Function::hinge(3)}); }, "terms[1] has 3"));
  EXPECT_TRUE(refused([&] { Function::sum({f, f}).prox({1, 2}); }, "no prox"));
  EXPECT_TRUE(refused([] { Function::maximum(std::vector<Function>()); }, "empty"));
  EXPECT_TRUE(refused([&] { Function::compose_affine(f, Matrix::from_dense(1, 1, {1})); }, "1 rows"));
}

}  // namespace testing_support::prox_test

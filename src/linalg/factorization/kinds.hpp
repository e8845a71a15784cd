// An empty factorization of each kind.
#pragma once

#include "linalg/factorization/factorization.hpp"

namespace thw {

std::unique_ptr<Factorization> make_cholesky();
std::unique_ptr<Factorization> make_ldlt();
std::unique_ptr<Factorization> make_lu();
std::unique_ptr<Factorization> make_qr();
std::unique_ptr<Factorization> make_svd();
std::unique_ptr<Factorization> make_symmetric_eigen();
std::unique_ptr<Factorization> make_eigen();
std::unique_ptr<Factorization> make_sparse_cholesky();
std::unique_ptr<Factorization> make_sparse_lu();
std::unique_ptr<Factorization> make_sparse_qr();

}  // namespace thw

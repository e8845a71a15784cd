find_package(ThalwegNumerics REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

set(THALWEG_DEPENDENCIES thalweg::numerics hwy::hwy TBB::tbb fmt::fmt ZLIB::ZLIB)

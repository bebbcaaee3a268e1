// The tests of diagnosis share one set of simulations, which tb/order.cmake has made first.
#pragma once

#include <cstdlib>

namespace scope88::test {

constexpr const char* DiagnosisCache = SCOPE88_BUILD "/tb/diagnosis-cache";

inline void share_diagnosis_cache() { setenv("XDG_CACHE_HOME", DiagnosisCache, 1); }

}  // namespace scope88::test

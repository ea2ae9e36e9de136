if(DOWSE_SANITIZE OR CMAKE_CROSSCOMPILING)
  add_compile_definitions(DOWSE_SLOW_BUILD)
endif()

dowse_gtest(contract_test OPTIMISED LIBRARIES dep::highway LABELS asan neon
  SOURCES api_test.cpp cases_test.cpp exhaustive_test.cpp linear_test.cpp
          single/one_pattern_test.cpp property_test.cpp rules_test.cpp
          ../simd/isa_test.cpp ../text/unicode_test.cpp)
dowse_gtest(normalize_test OPTIMISED LABELS asan neon SOURCES ../text/normalize_test.cpp)
dowse_gtest(spacing_test OPTIMISED LABELS asan neon SOURCES ../text/spacing_test.cpp)
dowse_gtest(sharing_test SOURCES sharing_test.cpp LABELS tsan)
dowse_gtest(scale_test SOURCES scale_test.cpp)
dowse_fuzzer(fuzz_engines SOURCES fuzz_engines.cpp)

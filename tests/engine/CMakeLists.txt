if(DOWSE_SANITIZE OR CMAKE_CROSSCOMPILING)
  add_compile_definitions(DOWSE_SLOW_BUILD)
endif()

dowse_gtest(contract_test SOURCES exhaustive_test.cpp property_test.cpp LABELS asan neon)

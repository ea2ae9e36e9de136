dowse_gtest(classic_test
  SOURCES bounds_test.cpp hash_test.cpp interface_test.cpp oracle_test.cpp textbook_test.cpp
  LABELS asan)

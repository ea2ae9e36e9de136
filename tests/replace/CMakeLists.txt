dowse_gtest(replace_test SOURCES replace_test.cpp LABELS asan)

dowse_gtest(c_test SOURCES interface_test.cpp LABELS asan)

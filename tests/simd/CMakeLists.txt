dowse_gtest(select_lines_test SOURCES select_lines_test.cpp LABELS asan neon)

dowse_gtest(cli_test SOURCES escape_test.cpp output_test.cpp parse_test.cpp LIBRARIES dowse_cli LABELS asan)

dowse_gtest(cli_test SOURCES json_writer_test.cpp parse_test.cpp text_test.cpp LIBRARIES dowse_cli LABELS asan)

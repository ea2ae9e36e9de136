if(DOWSE_SANITIZE)
  add_compile_definitions(DOWSE_SLOW_BUILD)
endif()

dowse_gtest(seq_test SOURCES parser_test.cpp reader_test.cpp searcher_test.cpp
            LIBRARIES dowse_seq LABELS asan)
dowse_pytest(seq_program_test FILES test_matching.py test_files.py test_errors.py PROGRAMS dowse-seq LABELS asan)
dowse_pytest(seq_threads_test FILES test_threads.py PROGRAMS dowse-seq LABELS asan tsan)
dowse_pytest(seq_differential_test FILES test_differential.py test_scale.py PROGRAMS dowse-seq)

dowse_fuzzer(fuzz_seq_parser SOURCES fuzz_seq_parser.cpp LIBRARIES dowse_seq)

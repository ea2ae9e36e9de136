if(DOWSE_SANITIZE)
  add_compile_definitions(DOWSE_SLOW_BUILD)
endif()

dowse_gtest(seq_test SOURCES kernels_test.cpp input/parser_test.cpp input/reader_test.cpp search/searcher_test.cpp
            LIBRARIES dowse_seq LABELS asan)
dowse_pytest(seq_program_test FILES test_matching.py test_files.py test_errors.py test_output_file.py
             test_motif_tables.py test_reads.py
             PROGRAMS dowse-seq LABELS asan)
dowse_pytest(seq_threads_test FILES test_threads.py PROGRAMS dowse-seq LABELS asan tsan)
dowse_pytest(seq_differential_test FILES test_differential.py test_peers.py test_scale.py PROGRAMS dowse-seq)

dowse_fuzzer(fuzz_seq_parser SOURCES input/fuzz_seq_parser.cpp LIBRARIES dowse_seq)

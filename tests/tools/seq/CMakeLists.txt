if(DOWSE_SANITIZE)
  add_compile_definitions(DOWSE_SLOW_BUILD)
endif()

dowse_gtest(seq_test SOURCES parser_test.cpp reader_test.cpp searcher_test.cpp
            LIBRARIES dowse_seq LABELS asan)
dowse_pytest(seq_program_test FILES test_matching.py test_files.py test_errors.py PROGRAMS dowse-seq LABELS asan)
dowse_pytest(seq_threads_test FILES test_threads.py PROGRAMS dowse-seq LABELS asan tsan)
dowse_pytest(seq_differential_test FILES test_differential.py test_scale.py PROGRAMS dowse-seq)

# libFuzzer comes with clang. Only the parser is compiled again, to guide it; the rest is linked as built.
find_program(DOWSE_CLANG NAMES clang++ clang++-14)
if(DOWSE_CLANG AND NOT DOWSE_SANITIZE AND NOT BUILD_SHARED_LIBS)
  set(sources ${CMAKE_CURRENT_SOURCE_DIR}/parser_fuzzer.cpp ${PROJECT_SOURCE_DIR}/src/tools/seq/parser.cpp)
  add_custom_command(OUTPUT seq_parser_fuzzer VERBATIM
    DEPENDS ${sources} parser_check.hpp dowse_seq dowse_io dowse_cli dowse
    COMMAND ${DOWSE_CLANG} -std=c++20 -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
            -I${PROJECT_SOURCE_DIR}/src -I${PROJECT_SOURCE_DIR}/tests -o seq_parser_fuzzer ${sources}
            $<TARGET_FILE:dowse_io> $<TARGET_FILE:dowse_cli> $<TARGET_FILE:dowse>)
  add_custom_target(seq_fuzzer ALL DEPENDS seq_parser_fuzzer)
  add_test(NAME seq_parser_fuzz
           COMMAND ${CMAKE_CURRENT_BINARY_DIR}/seq_parser_fuzzer -seed=1 -runs=30000 -max_len=600 -len_control=5)
endif()

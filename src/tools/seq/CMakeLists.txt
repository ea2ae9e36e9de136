add_library(dowse_seq STATIC alphabet.cpp bit_scan.cpp locator.cpp motifs.cpp overlap_filter.cpp parser.cpp
                             piece_index.cpp plan.cpp queries.cpp reader.cpp rows.cpp searcher.cpp string_set.cpp)
target_link_libraries(dowse_seq PUBLIC dowse_io dowse_cli)

dowse_program(dowse-seq SOURCES destination.cpp flags.cpp main.cpp LIBRARIES dowse_seq)
set_target_properties(dowse_seq dowse-seq PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

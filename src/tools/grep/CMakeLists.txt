dowse_sources(sources)
dowse_program(dowse TARGET dowse-grep LIBRARIES dep::highway dep::utf8proc SOURCES ${sources} ../../engine/textbook/textbook_engine.cpp)
set_target_properties(dowse-grep PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)

dowse_sources(sources)
dowse_program(dowse-replace SOURCES ${sources} LIBRARIES dep::utf8proc)
set_target_properties(dowse-replace PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

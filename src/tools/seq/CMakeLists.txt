dowse_sources(sources)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(dowse_seq STATIC ${sources})
target_link_libraries(dowse_seq PUBLIC dowse_cli PRIVATE dep::highway)

dowse_program(dowse-seq SOURCES main.cpp LIBRARIES dowse_seq)
set_target_properties(dowse_seq PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

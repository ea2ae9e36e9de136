include(${PROJECT_SOURCE_DIR}/web/embed.cmake)
dowse_embed_page(page_source PAGE overlap/index.html HEADER tools/overlap/report/results.hpp
                 NAME dowse::overlap::page_template)
set_source_files_properties(${page_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The code that runs for each word or pair.
dowse_sources(sources)
set(core_sources ${sources})
list(FILTER core_sources INCLUDE REGEX "overlap/(blocks|code/|compare/|report/data|words/tokenizer)[a-z_]*\\.cpp$")
list(REMOVE_ITEM sources ${core_sources})
add_library(dowse_overlap_core OBJECT ${core_sources})
target_link_libraries(dowse_overlap_core PUBLIC dowse_io dowse_cli dep::utf8proc)

# uchardet is written in C++, and loads the shared runtime.
dowse_program(dowse-overlap SOURCES ${sources} ${page_source} SHARED_RUNTIME
              LIBRARIES dowse_overlap_core dep::expat dep::gumbo dep::nlohmann_json dep::uchardet)
# The reader of notebooks takes as long to compile as all the rest.
set_source_files_properties(read/formats/notebook.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The rest builds faster without the optimiser's full effort, and runs no slower.
target_compile_options(dowse-overlap PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(dowse_overlap_core dowse-overlap PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

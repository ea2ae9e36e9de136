include(${PROJECT_SOURCE_DIR}/web/embed.cmake)
dowse_embed_page(page_source PAGE overlap/index.html HEADER tools/overlap/page.hpp NAME dowse::overlap::page_template)
set_source_files_properties(${page_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The code that runs for each word or pair.
add_library(dowse_overlap_core OBJECT blocks.cpp json.cpp leaderboard.cpp passages.cpp run_hashes.cpp run_index.cpp
                                      scoring.cpp suffix_automaton.cpp tokenizer.cpp vocabulary.cpp)
target_link_libraries(dowse_overlap_core PUBLIC dowse_io dowse_cli)

dowse_program(dowse-overlap
  SOURCES comparison.cpp decoding.cpp extraction.cpp letters.cpp loading.cpp main.cpp page.cpp roster.cpp
          settings.cpp subprocess.cpp summary.cpp table.cpp templates.cpp wording.cpp ${page_source}
  LIBRARIES dowse_overlap_core dep::utf8proc)
# The rest builds faster without the optimiser's full effort, and runs no slower.
target_compile_options(dowse-overlap PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(dowse_overlap_core dowse-overlap PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

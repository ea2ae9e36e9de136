include(library.cmake)

# The library together with its private headers, for this project's own programs, tests and benchmarks.
add_library(dowse_internal INTERFACE)
target_include_directories(dowse_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dowse_internal INTERFACE dowse)

if(DOWSE_BUILD_TOOLS)
  add_subdirectory(io)
  add_subdirectory(cli)
  add_subdirectory(tools/grep)
  add_subdirectory(tools/replace)
  add_subdirectory(tools/seq)
  add_subdirectory(tools/overlap)
  add_subdirectory(tools/explain)
endif()

cmake_minimum_required(VERSION 3.22)
project(dowse VERSION 1.0.0 DESCRIPTION "Exact string search, fast and linear" LANGUAGES CXX)

option(DOWSE_BUILD_TOOLS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(DOWSE_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(DOWSE_WERROR "Treat compiler warnings as errors" OFF)
set(DOWSE_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependency.cmake)

# Builds just the files that sources include, for clang-tidy.
add_custom_target(generated_sources)

add_subdirectory(src)
include(cmake/install.cmake)

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DOWSE_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()

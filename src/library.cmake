# The library: kernels, text rules and engines.
dowse_dependency(highway HEADER hwy/foreach_target.h PACKAGE libhwy-dev)

set(DOWSE_UNICODE_TABLES "" CACHE PATH "For cross builds: the folder of a native build's unicode_tables.inc")
set(unicode_tables ${DOWSE_UNICODE_TABLES})
if(NOT unicode_tables)
  set(unicode_tables ${CMAKE_CURRENT_BINARY_DIR}/unicode)
  dowse_dependency(utf8proc HEADER utf8proc.h LIBRARY utf8proc PACKAGE libutf8proc-dev)
  add_executable(dowse_make_unicode_tables text/make_unicode_tables.cpp)
  target_include_directories(dowse_make_unicode_tables PRIVATE .)
  target_link_libraries(dowse_make_unicode_tables PRIVATE dep::utf8proc)
  file(MAKE_DIRECTORY ${unicode_tables})
  add_custom_command(OUTPUT ${unicode_tables}/unicode_tables.inc
    COMMAND dowse_make_unicode_tables ${unicode_tables}/unicode_tables.inc
    DEPENDS dowse_make_unicode_tables)
  add_custom_target(dowse_unicode_tables DEPENDS ${unicode_tables}/unicode_tables.inc)
  add_dependencies(generated_sources dowse_unicode_tables)
endif()

file(GLOB kernel_sources CONFIGURE_DEPENDS simd/*.cpp)
file(GLOB engine_sources CONFIGURE_DEPENDS engine/*.cpp)
add_library(dowse ${kernel_sources} ${engine_sources} replace/replace.cpp text/fold.cpp text/unicode.cpp
                  version.cpp)
if(TARGET dowse_unicode_tables)
  add_dependencies(dowse dowse_unicode_tables)
endif()
add_library(dowse::dowse ALIAS dowse)
# The engines compile as one unit, which is three times as quick. A kernel's file includes itself, so it cannot.
set_target_properties(dowse PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${engine_sources} PROPERTIES UNITY_GROUP engine)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS DOWSE_VERSION="${PROJECT_VERSION}")
target_compile_features(dowse PUBLIC cxx_std_20)
target_include_directories(dowse
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE . ${unicode_tables})
target_link_libraries(dowse PRIVATE $<BUILD_INTERFACE:dep::highway>)
set_target_properties(dowse PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(dowse PRIVATE -fno-semantic-interposition)

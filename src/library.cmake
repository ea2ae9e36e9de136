# The library: kernels, text rules and engines.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS engine/*.cpp)
list(FILTER engine_sources EXCLUDE REGEX "/engine/textbook/") # only dowse has the textbook engine
set(api_sources c/interface.cpp replace/replace.cpp version.cpp)
add_library(dowse_objects OBJECT kernels.cpp ${engine_sources} ${api_sources}
                                 simd/isa.cpp text/fold.cpp text/spacing.cpp text/unicode.cpp)
# Sources that read the same headers compile as one unit, which is three times as quick.
set_source_files_properties(${engine_sources} PROPERTIES UNITY_GROUP engine)
set_source_files_properties(${api_sources} PROPERTIES UNITY_GROUP api)
target_compile_definitions(dowse_objects PRIVATE DOWSE_VERSION="${PROJECT_VERSION}")
set_target_properties(dowse_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP POSITION_INDEPENDENT_CODE ON
                                               VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(dowse_objects PRIVATE ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(dowse_objects PRIVATE dep::highway)
# An enclosing project that names no build type still gets a fast library.
target_compile_options(dowse_objects PRIVATE $<$<CONFIG:>:-O3>)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  target_compile_options(dowse_objects PRIVATE -fno-semantic-interposition)
endif()

add_library(dowse $<TARGET_OBJECTS:dowse_objects>)
add_library(dowse::dowse ALIAS dowse)
target_compile_features(dowse PUBLIC cxx_std_20)
target_include_directories(dowse
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# The library together with its private headers and symbols, for this project's programs, binding and tests.
add_library(dowse_internal INTERFACE)
target_include_directories(dowse_internal INTERFACE ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})

if(BUILD_SHARED_LIBS)
  # Raised whenever a public C++ type changes its layout.
  set(abi_version 3)
  # The file's name begins with the soname, so that installing it never overwrites a library that older programs load.
  set(file_version ${abi_version}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH})
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  set_target_properties(dowse PROPERTIES VERSION ${file_version} SOVERSION ${abi_version} LINK_DEPENDS ${exports})
  if(APPLE)
    # Its linker has no version scripts, and matches mangled names: these are the C interface and the namespace.
    foreach(symbols "_dowse_*" "__ZN5dowse*" "__ZNK5dowse*")
      target_link_options(dowse PRIVATE LINKER:-exported_symbol,${symbols})
    endforeach()
  else()
    target_link_options(dowse PRIVATE LINKER:--version-script=${exports})
    dowse_link_options_if_supported(dowse LINKER:-Bsymbolic-functions)
  endif()
  add_library(dowse_static STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:dowse_objects>)
  target_link_libraries(dowse_internal INTERFACE dowse_static)
else()
  foreach(library ${dowse_cxx_runtime})
    target_link_libraries(dowse INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
  endforeach()
  target_link_libraries(dowse_internal INTERFACE dowse)
endif()

# Writes the Unicode tables again, from the Unicode version of the utf8proc that was found.
if(PROJECT_IS_TOP_LEVEL AND TARGET dep::utf8proc)
  add_executable(dowse_make_unicode_tables EXCLUDE_FROM_ALL text/generate/make_unicode_tables.cpp)
  target_include_directories(dowse_make_unicode_tables PRIVATE .)
  target_link_libraries(dowse_make_unicode_tables PRIVATE dep::utf8proc)
  add_custom_target(unicode_tables dowse_make_unicode_tables ${CMAKE_CURRENT_SOURCE_DIR}/text/unicode_tables.inc
                    ${CMAKE_CURRENT_SOURCE_DIR}/tools/explain/input/glyph_classes.inc
                    ${CMAKE_CURRENT_SOURCE_DIR}/text/normal_form_tables.inc)
endif()

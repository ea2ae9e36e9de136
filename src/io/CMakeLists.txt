file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS *.cpp)
add_library(dowse_io STATIC ${io_sources})
# As one unit it compiles in a third of the time, most of which goes on the standard headers.
set_target_properties(dowse_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# The reader of JSON Lines stays apart, so that only the programs which use it hold simdjson's inline code.
set_source_files_properties(json_lines.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(dowse_io PUBLIC dowse_os Threads::Threads PRIVATE dep::isal dep::zstd dep::lzma dep::bz2 dep::lz4)

# Sets <variable> to the name under which a shared library is installed without its development files: the shortest
# one with a version, as libarchive.so.13 or libarchive.13.dylib. It is empty for any other kind of file.
function(dowse_runtime_name library variable)
  set(${variable} "" PARENT_SCOPE)
  cmake_path(GET library PARENT_PATH folder)
  cmake_path(GET library FILENAME name)
  if(name MATCHES "^([^.]+)\\.so[.0-9]*$")
    set(pattern "${CMAKE_MATCH_1}.so.[0-9]*")
  elseif(name MATCHES "^([^.]+)[.0-9]*\\.dylib$")
    set(pattern "${CMAKE_MATCH_1}.[0-9]*.dylib")
  else()
    return()
  endif()
  file(REAL_PATH ${library} wanted)
  file(GLOB candidates RELATIVE ${folder} ${folder}/${pattern})
  set(shortest "")
  foreach(candidate ${candidates})
    file(REAL_PATH ${folder}/${candidate} actual)
    string(LENGTH ${candidate} length)
    if(actual STREQUAL wanted AND (NOT shortest OR length LESS shortest))
      set(shortest ${length})
      set(${variable} ${candidate} PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# A shared library that is slow to load is not linked, but loaded when a file first needs it: see libarchive.hpp and
# json_lines.cpp. A static one, or one that an enclosing project builds, is linked.
function(dowse_load_on_first_use name)
  get_target_property(library dep::${name} DOWSE_FILE)
  dowse_runtime_name("${library}" soname)
  if(soname)
    cmake_path(GET library PARENT_PATH folder)
    string(TOUPPER ${name} upper)
    target_compile_definitions(dowse_io PRIVATE DOWSE_${upper}_SONAME="${soname}" DOWSE_${upper}_FOLDER="${folder}")
    target_include_directories(dowse_io SYSTEM PRIVATE $<TARGET_PROPERTY:dep::${name},INTERFACE_INCLUDE_DIRECTORIES>)
    target_link_libraries(dowse_io PRIVATE ${CMAKE_DL_LIBS})
  else()
    target_link_libraries(dowse_io PRIVATE dep::${name})
  endif()
endfunction()
dowse_load_on_first_use(archive)
dowse_load_on_first_use(simdjson)
# simdjson's header also defines functions that are never called and that name the library's symbols, so the linker
# must drop them.
set_source_files_properties(json_lines.cpp PROPERTIES COMPILE_OPTIONS "-ffunction-sections;-fdata-sections")
target_link_options(dowse_io INTERFACE "LINKER:$<IF:$<PLATFORM_ID:Darwin>,-dead_strip,--gc-sections>")

# iconv is in the C library, or in libiconv, as on macOS. FindIconv would miss that a dependency's prefix has
# libiconv's header, which hides the C library's.
find_path(DOWSE_ICONV_INCLUDE iconv.h)
if(DOWSE_ICONV_INCLUDE)
  target_include_directories(dowse_io SYSTEM PUBLIC ${DOWSE_ICONV_INCLUDE})
  set(CMAKE_REQUIRED_INCLUDES ${DOWSE_ICONV_INCLUDE})
endif()
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_source_compiles("#include <iconv.h>\nint main() { return iconv_close(iconv_open(\"\", \"\")); }"
                          DOWSE_ICONV_IN_LIBC)
if(NOT DOWSE_ICONV_IN_LIBC)
  find_library(DOWSE_ICONV_LIBRARY iconv REQUIRED)
  target_link_libraries(dowse_io PRIVATE ${DOWSE_ICONV_LIBRARY})
endif()

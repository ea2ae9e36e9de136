# Builds the package in python/dowse of the build folder. pip installs the component `python`.
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python 3.10 or later, with its headers, is missing: install the package python3-dev, or run scripts/setup python")
endif()

find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS binding/*.cpp)
# The library has no threads and no large arrays of its own, so columns borrow the programs'.
foreach(source containers/buffer io/parallel/ordered os/file os/memory os/resources)
  list(APPEND sources ${PROJECT_SOURCE_DIR}/src/${source}.cpp)
endforeach()
Python_add_library(dowse_python MODULE WITH_SOABI ${sources})
target_include_directories(dowse_python PRIVATE binding)
target_link_libraries(dowse_python PRIVATE dowse_internal dep::pybind11 Threads::Threads)
# Only the module's entry point is exported, so another dowse in the process cannot get in its way.
if(APPLE)
  target_link_options(dowse_python PRIVATE LINKER:-exported_symbol,_PyInit__core)
else()
  dowse_link_options_if_supported(dowse_python LINKER:--exclude-libs,ALL)
endif()
set_target_properties(dowse_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY dowse UNITY_BUILD ON
                                              UNITY_BUILD_BATCH_SIZE 0 CXX_VISIBILITY_PRESET hidden)

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} dowse/*.py)
foreach(module ${modules})
  configure_file(${module} ${module} COPYONLY)
endforeach()

install(TARGETS dowse_python DESTINATION dowse COMPONENT python EXCLUDE_FROM_ALL)

# How tests are declared. LABELS pick the extra builds in which scripts/test runs a test:
# `asan` (AddressSanitizer and UBSan), `tsan` (ThreadSanitizer) and `neon` (64-bit Arm under qemu). The label
# `packaging` takes a test that builds dowse again out of the plain run, and gives it to `scripts/test matrix`.
# The target tests_<label> builds just what those tests need.
#
# Every kind of test is run so that it prints the place and the reason of each skip. scripts/check_skips.py finds
# them in ctest's log, and under CI=true it fails the run for a reason that expected_skips.txt does not list.
foreach(label asan tsan neon packaging)
  add_custom_target(tests_${label})
endforeach()

if(DOWSE_GTEST_SOURCE)
  add_library(dowse_gtest STATIC ${DOWSE_GTEST_SOURCE}/src/gtest-all.cc ${DOWSE_GTEST_SOURCE}/src/gtest_main.cc)
  target_include_directories(dowse_gtest SYSTEM PUBLIC ${DOWSE_GTEST_SOURCE}/include PRIVATE ${DOWSE_GTEST_SOURCE})
  target_compile_options(dowse_gtest PRIVATE -w -O0)
else()
  add_library(dowse_gtest INTERFACE)
  target_link_libraries(dowse_gtest INTERFACE dep::gtest)
endif()
target_link_libraries(dowse_gtest INTERFACE Threads::Threads)

function(dowse_label_test name labels targets)
  set_tests_properties(${name} PROPERTIES LABELS "${labels}" TIMEOUT 900)
  foreach(label ${labels})
    add_dependencies(tests_${label} ${targets})
  endforeach()
endfunction()

# dowse_gtest(<name> [OPTIMISED] SOURCES <files>... [LIBRARIES <targets>...] [LABELS <labels>...])
# The sources compile as one unit, since GoogleTest's headers cost more than most test files do.
function(dowse_gtest name)
  cmake_parse_arguments(arg "OPTIMISED" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # Under a sanitizer, optimising a test takes longer than running it, unless it is marked OPTIMISED.
  if(DOWSE_SANITIZE AND NOT arg_OPTIMISED)
    target_compile_options(${name} PRIVATE -O0)
  else()
    target_compile_options(${name} PRIVATE -O1)
  endif()
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} dowse_internal dowse_gtest)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  dowse_label_test(${name} "${arg_LABELS}" ${name})
endfunction()

# dowse_pytest(<name> FILES <files or pytest arguments>... PROGRAMS <targets>... [LABELS <labels>...] [IN_VENV])
# Runs with the built programs first on PATH, the built Python package on PYTHONPATH, DOWSE_SANITIZE naming the
# build's sanitizers, and DOWSE_POSIX_ONLY as 0 or 1. IN_VENV takes the libraries of scripts/setup-venv.
function(dowse_pytest name)
  cmake_parse_arguments(arg "IN_VENV" "" "FILES;PROGRAMS;LABELS" ${ARGN})
  find_program(DOWSE_PYTEST NAMES pytest-3 pytest)
  set(pytest ${DOWSE_PYTEST})
  if(arg_IN_VENV)
    set(pytest ${PROJECT_SOURCE_DIR}/build-venv/bin/pytest)
  endif()
  add_test(NAME ${name} COMMAND ${pytest} -q -rfEs -p no:cacheprovider ${arg_FILES}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  # Without TZ, glibc's mktime reallocates under a lock that ThreadSanitizer cannot see.
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "TZ=UTC;LC_ALL=C.UTF-8;PYTHONDONTWRITEBYTECODE=1;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests:${PROJECT_BINARY_DIR}/python;DOWSE_BUILD=${PROJECT_BINARY_DIR};DOWSE_SANITIZE=${DOWSE_SANITIZE};DOWSE_POSIX_ONLY=$<BOOL:${DOWSE_POSIX_ONLY}>"
    ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin")
  dowse_label_test(${name} "${arg_LABELS}" "${arg_PROGRAMS}")
endfunction()

# dowse_node_test(<name> <file>)
# A test of a page in Chromium, with the built programs first on PATH.
function(dowse_node_test name file)
  find_program(DOWSE_NODE node)
  add_test(NAME ${name} COMMAND ${DOWSE_NODE} --test --test-reporter=tap ${file}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    TIMEOUT 600 ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin")
endfunction()

# dowse_fuzzer(<name> SOURCES <files>... [LIBRARIES <targets>...])
# A libFuzzer target, which scripts/fuzz builds and runs. Other builds only compile it.
function(dowse_fuzzer name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(DOWSE_SANITIZE MATCHES fuzzer)
    add_executable(${name} ${arg_SOURCES})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzzers)
  else()
    add_library(${name} OBJECT ${arg_SOURCES})
    target_compile_options(${name} PRIVATE -O0)
  endif()
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} dowse_internal)
endfunction()

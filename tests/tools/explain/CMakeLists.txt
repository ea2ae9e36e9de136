dowse_pytest(explain_test FILES . PROGRAMS dowse-explain LABELS asan)

find_program(DOWSE_NODE node)
add_test(NAME explain_page_test COMMAND ${DOWSE_NODE} --test page.test.js WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(explain_page_test PROPERTIES
  TIMEOUT 600 ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin")

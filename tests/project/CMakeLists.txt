dowse_pytest(docs_test FILES test_docs.py PROGRAMS dowse)
dowse_pytest(install_test FILES test_install.py PROGRAMS dowse)
set_property(TEST docs_test install_test APPEND PROPERTY ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})

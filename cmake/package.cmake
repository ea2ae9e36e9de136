# `cpack --config build/CPackConfig.cmake` makes a Debian package of everything that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dowse authors")
set(CPACK_PACKAGE_DESCRIPTION
"dowse replaces grep -F, dowse-replace replaces strings, dowse-seq locates
motifs in genomes, dowse-overlap finds copied passages, and dowse-explain
steps through the textbook algorithms. The C++ and C library is included.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE gzip)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libarchive and simdjson are loaded on first use, so dpkg-shlibdeps does not see them. Debian names simdjson's package
# after the version of its ABI, which changes often.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libarchive13t64 | libarchive13")
get_target_property(simdjson_file dep::simdjson DOWSE_FILE)
dowse_runtime_name("${simdjson_file}" simdjson_soname)
if(simdjson_soname MATCHES "\\.so\\.([0-9]+)$")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libsimdjson${CMAKE_MATCH_1}")
endif()
# --gitignore asks git for its settings and its tracked files.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS git)
# dowse-overlap reads PDFs through pdftotext.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS poppler-utils)
include(CPack)

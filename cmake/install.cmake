# Installs the library, its headers, its CMake package and dowse.pc. Each program installs itself.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/dowse)
install(TARGETS dowse EXPORT dowse)
install(DIRECTORY include/dowse TYPE INCLUDE)
install(EXPORT dowse NAMESPACE dowse:: FILE dowse-config.cmake DESTINATION ${package_dir})
# Programs written for an earlier release still compile, so find_package(dowse 1.0) accepts this one.
write_basic_package_version_file(dowse-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/dowse-config-version.cmake DESTINATION ${package_dir})

# The paths in dowse.pc are relative to the file, so that `cmake --install --prefix` works.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
# A C compiler does not add the C++ runtime, which the static library needs.
set(pc_runtime "")
if(NOT BUILD_SHARED_LIBS)
  foreach(library ${dowse_cxx_runtime})
    string(APPEND pc_runtime " -l${library}")
  endforeach()
endif()
configure_file(cmake/dowse.pc.in dowse.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dowse.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/dowse)

dowse_dependency(fmt HEADER fmt/core.h PACKAGE libfmt-dev)
dowse_dependency(utf8proc HEADER utf8proc.h LIBRARY libutf8proc.a utf8proc PACKAGE libutf8proc-dev)
find_package(Threads REQUIRED)

add_library(dowse_cli STATIC colour.cpp completion.cpp escape.cpp format.cpp manual.cpp messages.cpp
                             numbers.cpp output.cpp parse.cpp progress.cpp run.cpp spelling.cpp)
target_link_libraries(dowse_cli PUBLIC dowse_internal dep::fmt Threads::Threads PRIVATE dep::utf8proc)
target_compile_options(dowse_cli PRIVATE $<$<CONFIG:Release>:-Os>)
set_target_properties(dowse_cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(format.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# dowse_program(<name> SOURCES <files>... [LIBRARIES <targets>...] [TARGET <target>])
# Builds bin/<name>, and installs it with its man page and completions. The target is called <name> unless
# TARGET says otherwise.
function(dowse_program name)
  cmake_parse_arguments(arg "" "TARGET" "SOURCES;LIBRARIES" ${ARGN})
  set(target ${name})
  if(arg_TARGET)
    set(target ${arg_TARGET})
  endif()
  add_executable(${target} ${arg_SOURCES})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} dowse_cli)
  if(NOT DOWSE_SANITIZE)
    # Loading the shared C++ runtime takes longer than searching a small file does.
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed LINKER:--gc-sections)
  endif()
  install(TARGETS ${target})

  if(CMAKE_CROSSCOMPILING OR DOWSE_SANITIZE)
    return()
  endif()
  set(kinds man bash zsh fish)
  set(files man/man1/${name}.1 bash-completion/completions/${name} zsh/site-functions/_${name}
            fish/vendor_completions.d/${name}.fish)
  foreach(kind file IN ZIP_LISTS kinds files)
    get_filename_component(folder ${file} DIRECTORY)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/${folder})
    add_custom_command(TARGET ${target} POST_BUILD BYPRODUCTS ${PROJECT_BINARY_DIR}/share/${file} VERBATIM
                       COMMAND ${target} --generate ${kind} > ${PROJECT_BINARY_DIR}/share/${file})
    if(kind STREQUAL man)
      install(FILES ${PROJECT_BINARY_DIR}/share/${file} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    else()
      install(FILES ${PROJECT_BINARY_DIR}/share/${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/${folder})
    endif()
  endforeach()
endfunction()

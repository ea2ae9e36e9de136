# The language level, warnings and sanitizers of every target in this project.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion)
if(DOWSE_WERROR)
  add_compile_options(-Werror)
endif()
if(DOWSE_SANITIZE)
  add_compile_options(-fsanitize=${DOWSE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${DOWSE_SANITIZE})
endif()

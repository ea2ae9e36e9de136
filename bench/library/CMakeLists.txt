# The library's benchmark. Each peer is optional, and is compiled for this very CPU.
dowse_dependency(benchmark HEADER benchmark/benchmark.h LIBRARY benchmark PACKAGE libbenchmark-dev)
add_executable(dowse_bench main.cpp measure.cpp peers.cpp one_pattern.cpp lists.cpp list_rows.cpp)
set_target_properties(dowse_bench PROPERTIES UNITY_BUILD ON)
target_link_libraries(dowse_bench PRIVATE dowse_internal dep::benchmark)

find_library(DOWSE_HYPERSCAN hs)
if(DOWSE_HYPERSCAN)
  target_link_libraries(dowse_bench PRIVATE ${DOWSE_HYPERSCAN})
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_HYPERSCAN)
endif()

set(DOWSE_STRINGZILLA "" CACHE PATH "StringZilla's folder, as bench/peers unpacks it")
if(DOWSE_STRINGZILLA)
  enable_language(C)
  add_library(stringzilla_peer STATIC stringzilla_peer.c)
  target_include_directories(stringzilla_peer SYSTEM PRIVATE ${DOWSE_STRINGZILLA}/include)
  target_compile_options(stringzilla_peer PRIVATE -march=native -w)
  target_link_libraries(dowse_bench PRIVATE stringzilla_peer)
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_STRINGZILLA)
endif()

set(DOWSE_CRATES /usr/share/cargo/registry CACHE PATH "The sources of the crates memchr and aho-corasick")
find_program(DOWSE_RUSTC rustc)
file(GLOB memchr ${DOWSE_CRATES}/memchr-2*/src/lib.rs)
file(GLOB aho_corasick ${DOWSE_CRATES}/aho-corasick-*/src/lib.rs)
if(DOWSE_RUSTC AND memchr AND aho_corasick)
  set(rustc ${DOWSE_RUSTC} -C opt-level=3 -C target-cpu=native -C codegen-units=1 -C panic=abort --cap-lints allow -L .)
  set(features --cfg [[feature="std"]] --cfg [[feature="alloc"]] --cfg [[feature="perf-literal"]])
  if(aho_corasick MATCHES "aho-corasick-0")
    set(edition 2018)
    set(api --cfg aho_corasick_0)
  else()
    set(edition 2021)
  endif()
  add_custom_command(OUTPUT librust_peers.a DEPENDS rust_peers.rs VERBATIM
    # memchr's build script would set these four.
    COMMAND ${rustc} --edition ${edition} --crate-type rlib --crate-name memchr ${features} ${memchr}
            --cfg memchr_runtime_simd --cfg memchr_runtime_sse2 --cfg memchr_runtime_sse42 --cfg memchr_runtime_avx
    COMMAND ${rustc} --edition ${edition} --crate-type rlib --crate-name aho_corasick ${features} ${aho_corasick}
            --extern memchr=libmemchr.rlib
    COMMAND ${rustc} --edition 2021 --crate-type staticlib -C lto ${api} ${CMAKE_CURRENT_SOURCE_DIR}/rust_peers.rs
            --extern memchr=libmemchr.rlib --extern aho_corasick=libaho_corasick.rlib)
  add_custom_target(rust_peers DEPENDS librust_peers.a)
  add_dependencies(dowse_bench rust_peers)
  target_link_libraries(dowse_bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/librust_peers.a ${CMAKE_DL_LIBS})
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_RUST)
endif()

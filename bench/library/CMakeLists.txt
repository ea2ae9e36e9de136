# The library's benchmark. Each peer is optional, and is compiled for this very CPU.
add_executable(dowse_bench main.cpp measure.cpp peers.cpp one_pattern.cpp short_lines.cpp list_peers.cpp
                           list_race.cpp list_rows.cpp lists.cpp real_lists.cpp normal_forms.cpp own_rules.cpp
                           spacing.cpp)
set_target_properties(dowse_bench PROPERTIES UNITY_BUILD ON)
target_link_libraries(dowse_bench PRIVATE dowse_internal dep::benchmark dep::utf8proc)

add_library(hash_chain_peer STATIC hash_chain.cpp)
target_compile_options(hash_chain_peer PRIVATE -O3 -march=native)
target_link_libraries(dowse_bench PRIVATE hash_chain_peer)

find_library(DOWSE_HYPERSCAN hs)
if(DOWSE_HYPERSCAN)
  target_link_libraries(dowse_bench PRIVATE ${DOWSE_HYPERSCAN})
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_HYPERSCAN)
endif()

set(DOWSE_PEERS "" CACHE PATH "The folder that bench/peers prints")
if(DOWSE_PEERS AND EXISTS ${DOWSE_PEERS}/stringzilla)
  enable_language(C)
  add_library(stringzilla_peer STATIC stringzilla_peer.c)
  target_include_directories(stringzilla_peer SYSTEM PRIVATE ${DOWSE_PEERS}/stringzilla/include)
  target_compile_options(stringzilla_peer PRIVATE -march=native -w)
  target_link_libraries(dowse_bench PRIVATE stringzilla_peer)
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_STRINGZILLA)
endif()

if(DOWSE_PEERS AND EXISTS ${DOWSE_PEERS}/librust_peers.a)
  target_link_libraries(dowse_bench PRIVATE ${DOWSE_PEERS}/librust_peers.a ${CMAKE_DL_LIBS})
  target_compile_definitions(dowse_bench PRIVATE DOWSE_WITH_RUST)
endif()

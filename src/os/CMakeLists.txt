file(GLOB os_sources CONFIGURE_DEPENDS *.cpp ../containers/*.cpp)
add_library(dowse_os STATIC ${os_sources})
set_target_properties(dowse_os PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(dowse_os PUBLIC dowse_internal PRIVATE ${CMAKE_DL_LIBS})

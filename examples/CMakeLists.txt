add_executable(sensor sensor.cpp)
target_link_libraries(sensor PRIVATE dowse::dowse dep::tins dep::pcap)

# Finds what the chosen parts need. The lowest versions are Debian 12's, the oldest that are tested.
include(${CMAKE_CURRENT_LIST_DIR}/dependency.cmake)

dowse_dependency(highway VERSION 1.0.3 HEADERS_ONLY
                 TARGETS hwy::hwy hwy PACKAGE hwy MODULE libhwy HEADER hwy/foreach_target.h)

if(dowse_programs OR dowse_tests)
  find_package(Threads REQUIRED)
endif()

if(dowse_programs OR DOWSE_BUILD_BENCHMARKS)
  # utf8proc 2.8 tells pkg-config the version of its ABI, 2.6.
  dowse_dependency(utf8proc VERSION 2.6 PREFER_STATIC TARGETS utf8proc::utf8proc utf8proc
                   PACKAGE utf8proc MODULE libutf8proc HEADER utf8proc.h LIBRARY utf8proc)
endif()

if(dowse_programs)
  dowse_dependency(fmt VERSION 9.1 HEADERS_ONLY
                   TARGETS fmt::fmt-header-only fmt::fmt PACKAGE fmt MODULE fmt HEADER fmt/core.h)
  dowse_dependency(isal VERSION 2.30
                   TARGETS ISAL::isal PACKAGE ISAL MODULE libisal HEADER isa-l/igzip_lib.h LIBRARY isal)
  dowse_dependency(zstd VERSION 1.5 PREFER_STATIC
                   TARGETS zstd::libzstd_shared zstd::libzstd_static libzstd_shared libzstd_static
                   PACKAGE zstd MODULE libzstd HEADER zstd.h LIBRARY zstd)
  dowse_dependency(lzma VERSION 5.4 PREFER_STATIC TARGETS LibLZMA::LibLZMA liblzma::liblzma liblzma
                   PACKAGE liblzma MODULE liblzma HEADER lzma.h LIBRARY lzma)
  dowse_dependency(bz2 PREFER_STATIC TARGETS BZip2::BZip2 MODULE bzip2 HEADER bzlib.h LIBRARY bz2)
  dowse_dependency(lz4 VERSION 1.9 PREFER_STATIC TARGETS LZ4::lz4_shared LZ4::lz4_static lz4_shared lz4_static
                   PACKAGE lz4 MODULE liblz4 HEADER lz4frame.h LIBRARY lz4)
  dowse_dependency(archive VERSION 3.6 TARGETS LibArchive::LibArchive archive archive_static
                   MODULE libarchive HEADER archive.h LIBRARY archive)
  dowse_dependency(simdjson VERSION 3.0 TARGETS simdjson::simdjson simdjson
                   PACKAGE simdjson MODULE simdjson HEADER simdjson.h LIBRARY simdjson)
endif()

if(overlap IN_LIST dowse_programs)
  dowse_dependency(expat VERSION 2.5 TARGETS EXPAT::EXPAT expat::expat expat
                   MODULE expat HEADER expat.h LIBRARY expat)
  dowse_dependency(gumbo VERSION 0.10 PREFER_STATIC MODULE gumbo HEADER gumbo.h LIBRARY gumbo)
  dowse_dependency(uchardet PREFER_STATIC TARGETS uchardet::libuchardet libuchardet
                   MODULE uchardet HEADER uchardet/uchardet.h LIBRARY uchardet)
endif()

if(overlap IN_LIST dowse_programs OR explain IN_LIST dowse_programs)
  dowse_dependency(nlohmann_json VERSION 3.11 TARGETS nlohmann_json::nlohmann_json
                   PACKAGE nlohmann_json MODULE nlohmann_json HEADER nlohmann/json.hpp)
endif()

if(explain IN_LIST dowse_programs)
  # cpp-httplib's files are not searched for, since the layout of its classes depends on the definitions that it
  # was built with, and only its CMake package and pkg-config know those.
  dowse_dependency(httplib VERSION 0.11
                   TARGETS httplib::httplib PACKAGE httplib MODULE cpp-httplib)
endif()

if(DOWSE_BUILD_PYTHON)
  set(PYBIND11_NOPYTHON ON) # python/CMakeLists.txt finds Python
  dowse_dependency(pybind11 VERSION 2.10 HEADERS_ONLY
                   TARGETS pybind11::headers pybind11::pybind11_headers PACKAGE pybind11 HEADER pybind11/pybind11.h)
endif()

if(DOWSE_BUILD_EXAMPLES)
  dowse_dependency(tins VERSION 4.0 MODULE libtins HEADER tins/tins.h LIBRARY tins)
  dowse_dependency(pcap VERSION 1.10 MODULE libpcap HEADER pcap.h LIBRARY pcap)
endif()

if(dowse_tests AND NOT DOWSE_GTEST_SOURCE)
  dowse_dependency(gtest VERSION 1.12 TARGETS GTest::gtest_main PACKAGE GTest MODULE gtest_main)
endif()

if(DOWSE_BUILD_BENCHMARKS)
  dowse_dependency(benchmark TARGETS benchmark::benchmark
                   PACKAGE benchmark MODULE benchmark HEADER benchmark/benchmark.h LIBRARY benchmark)
endif()

dowse_check_dependencies()

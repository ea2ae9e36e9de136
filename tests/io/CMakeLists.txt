dowse_gtest(io_test
  SOURCES archive_test.cpp chunks_test.cpp cpus_test.cpp encoding_test.cpp file_test.cpp list_file_test.cpp
          ordered_test.cpp walk_test.cpp
  LIBRARIES dowse_io
  LABELS asan tsan)

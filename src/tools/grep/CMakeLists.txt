dowse_program(dowse TARGET dowse-grep LIBRARIES dowse_io
  SOURCES backlog.cpp file_search.cpp flags.cpp line_search.cpp line_set.cpp line_writer.cpp main.cpp occurrence_search.cpp
          palette.cpp patterns.cpp printer.cpp query.cpp report.cpp selection.cpp session.cpp settings.cpp
          stepwise.cpp textbook.cpp)
set_target_properties(dowse-grep PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)

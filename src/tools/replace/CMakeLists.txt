dowse_program(dowse-replace
  SOURCES diff.cpp draft.cpp encoder.cpp inspector.cpp job.cpp ledger.cpp main.cpp metadata.cpp pairs.cpp place.cpp
          reprieve.cpp rewriter.cpp rows.cpp rules.cpp settings.cpp spool.cpp
  LIBRARIES dowse_io)
set_target_properties(dowse-replace PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

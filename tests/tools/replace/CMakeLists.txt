dowse_pytest(replace_program_test FILES test_text.py test_pairs.py test_diff.py test_in_place.py test_soundness.py
             test_normalize.py test_sparse.py test_hints.py test_all_or_nothing.py test_keep_case.py
             test_field.py test_spacing.py
             PROGRAMS dowse-replace LABELS asan)
dowse_pytest(replace_threads_test FILES test_threads.py PROGRAMS dowse-replace LABELS asan tsan)
dowse_pytest(replace_faults_test FILES test_faults.py PROGRAMS dowse-replace)

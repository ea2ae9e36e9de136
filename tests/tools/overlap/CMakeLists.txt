dowse_pytest(overlap_passages FILES test_passages.py test_joining.py test_sources.py PROGRAMS dowse-overlap
             LABELS asan tsan)
dowse_pytest(overlap_code FILES test_code.py test_code_classes.py PROGRAMS dowse-overlap LABELS asan)
dowse_pytest(overlap_interface FILES test_blocks.py test_input.py test_output.py test_privacy.py test_words.py
             PROGRAMS dowse-overlap LABELS asan)
dowse_pytest(overlap_class FILES test_disguise.py test_formats.py test_html.py test_office.py test_students.py
             PROGRAMS dowse-overlap LABELS asan)
dowse_pytest(overlap_archives FILES test_archives.py -k "not hugely" PROGRAMS dowse-overlap LABELS asan tsan)
dowse_pytest(overlap_archive_limits FILES test_archives.py -k hugely PROGRAMS dowse-overlap)
dowse_pytest(overlap_converters FILES test_converters.py PROGRAMS dowse-overlap)
dowse_pytest(overlap_limits FILES test_limits.py PROGRAMS dowse-overlap)
dowse_pytest(overlap_growth FILES test_growth.py PROGRAMS dowse-overlap)

dowse_node_test(overlap_page_test page.test.js)

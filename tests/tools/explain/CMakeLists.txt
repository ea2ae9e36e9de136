# The sanitizers would add nothing to the tests that make millions of comparisons only to count them.
dowse_pytest(explain_test FILES . -k "not counts_that and not hopeless" PROGRAMS dowse-explain LABELS asan)
dowse_pytest(explain_counts_test FILES . -k "counts_that or hopeless" PROGRAMS dowse-explain)
dowse_node_test(explain_page_test page.test.js)

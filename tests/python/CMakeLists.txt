dowse_pytest(python_test FILES test_search.py test_interface.py test_each.py test_normalize.py test_rules.py
                               test_labels.py test_pickles.py test_spacing.py PROGRAMS dowse_python)
dowse_pytest(dask_test FILES test_dask.py test_dask_input.py PROGRAMS dowse_python dowse-grep)
dowse_pytest(dataframes_test FILES test_dataframes.py test_extract.py PROGRAMS dowse_python IN_VENV)
dowse_pytest(filter_test FILES test_filter.py test_cluster.py PROGRAMS dowse_python dowse-grep IN_VENV)
dowse_pytest(remote_test FILES test_remote.py PROGRAMS dowse_python IN_VENV)

dowse_pytest(python_test FILES test_search.py test_interface.py PROGRAMS dowse_python)
dowse_pytest(dask_test FILES test_dask.py test_cluster.py PROGRAMS dowse_python)

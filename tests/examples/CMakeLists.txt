dowse_pytest(sensor_test FILES test_sensor.py PROGRAMS sensor)
if(DOWSE_BUILD_PYTHON)
  dowse_pytest(spell_test FILES test_spell.py PROGRAMS dowse_python)
endif()

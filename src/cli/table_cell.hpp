#pragma once
#include "cli/display.hpp"

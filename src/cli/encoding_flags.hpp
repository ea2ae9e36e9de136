#pragma once
#include "cli/input_flags.hpp"

#pragma once
#include "cli/program.hpp"

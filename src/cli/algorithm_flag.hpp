#pragma once
#include "cli/matching_flags.hpp"

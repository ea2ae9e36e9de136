#pragma once
#include "cli/format.hpp"

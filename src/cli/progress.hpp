#pragma once
#include "cli/console.hpp"

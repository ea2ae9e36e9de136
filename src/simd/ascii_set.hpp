#pragma once
#include "simd/lines.hpp"

#pragma once
#include "text/unicode.hpp"

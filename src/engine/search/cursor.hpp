#pragma once
#include "engine/search/search.hpp"

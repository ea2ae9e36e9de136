#pragma once

#include "io/archive.hpp"

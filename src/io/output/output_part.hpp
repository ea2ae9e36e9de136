#pragma once
#include "io/output/output_file.hpp"

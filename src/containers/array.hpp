#pragma once
#include "containers/buffer.hpp"

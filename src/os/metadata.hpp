#pragma once
#include "os/pending_file.hpp"

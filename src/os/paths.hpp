#pragma once
#include "os/folder.hpp"

// dowse: exact string search. This header is the whole tuned API; the textbook algorithms are in
// <dowse/classic.hpp>.
#pragma once

#include <dowse/find.hpp>
#include <dowse/finder.hpp>
#include <dowse/match.hpp>
#include <dowse/options.hpp>
#include <dowse/pattern.hpp>
#include <dowse/replace.hpp>
#include <dowse/stream.hpp>
#include <dowse/version.hpp>

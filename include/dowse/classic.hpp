// The textbook algorithms, in namespace dowse::classic. They are for learning, teaching and comparing; for
// speed, use <dowse/dowse.hpp>. Their common interface is described in <dowse/classic/detail/searcher.hpp>.
#pragma once

#include <dowse/classic/aho_corasick.hpp>
#include <dowse/classic/bad_character.hpp>
#include <dowse/classic/boyer_moore.hpp>
#include <dowse/classic/events.hpp>
#include <dowse/classic/horspool.hpp>
#include <dowse/classic/kmp.hpp>
#include <dowse/classic/kmp_dfa.hpp>
#include <dowse/classic/naive.hpp>
#include <dowse/classic/rabin_karp.hpp>
#include <dowse/classic/rabin_karp_set.hpp>
#include <dowse/classic/rolling_hash.hpp>
#include <dowse/classic/two_way.hpp>

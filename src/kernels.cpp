// Compiles all of the library's kernels, once for each instruction set, and fills the tables through which
// they are called. They share one translation unit because reading Highway's headers takes several times as
// long as compiling a kernel does.
//
// Highway's <hwy/foreach_target.h> includes this file again for each instruction set. So a kernel's
// "-inl.hpp" file has no include guard, is included only here, and shares its unnamed namespace with the
// others.
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/words-inl.hpp"

// These kernels use the helpers of words-inl.hpp.
#include "simd/compare-inl.hpp"
#include "simd/fold-inl.hpp"
#include "simd/lines-inl.hpp"
#include "simd/list_qgrams-inl.hpp"
#include "simd/probes-inl.hpp"
#include "simd/runs-inl.hpp"
#include "simd/sampling-inl.hpp"
#include "simd/starts-inl.hpp"
#include "simd/teddy-inl.hpp"
#include "simd/trie_walk-inl.hpp"

// These kernels use those of starts-inl.hpp and fold-inl.hpp.
#include "engine/dense/line_kernels-inl.hpp"
#include "simd/spacing-inl.hpp"

#if HWY_ONCE
static_assert(HWY_MAJOR * 10'000 + HWY_MINOR * 100 + HWY_PATCH >= 1'00'03,
              "Highway 1.0.3 or later is needed");

namespace dowse::simd {
constinit decltype(add_qgrams) add_qgrams = DOWSE_VERSIONS(add_qgrams);
constinit decltype(choose_matches) choose_matches = DOWSE_VERSIONS(choose_matches);
constinit decltype(compress_kept) compress_kept = DOWSE_VERSIONS(compress_kept);
constinit decltype(count_byte) count_byte = DOWSE_VERSIONS(count_byte);
constinit decltype(count_characters) count_characters = DOWSE_VERSIONS(count_characters);
constinit decltype(count_probed) count_probed = DOWSE_VERSIONS(count_probed);
constinit decltype(expand_matches) expand_matches = DOWSE_VERSIONS(expand_matches);
constinit decltype(filter_keys) filter_keys = DOWSE_VERSIONS(filter_keys);
constinit decltype(filter_marked_keys) filter_marked_keys = DOWSE_VERSIONS(filter_marked_keys);
constinit decltype(find_caseless) find_caseless = DOWSE_VERSIONS(find_caseless);
constinit decltype(find_long_run) find_long_run = DOWSE_VERSIONS(find_long_run);
constinit decltype(fold_ascii) fold_ascii = DOWSE_VERSIONS(fold_ascii);
constinit decltype(fold_utf8) fold_utf8 = DOWSE_VERSIONS(fold_utf8);
constinit decltype(list_leads) list_leads = DOWSE_VERSIONS(list_leads);
constinit decltype(list_longest) list_longest = DOWSE_VERSIONS(list_longest);
constinit decltype(list_positions) list_positions = DOWSE_VERSIONS(list_positions);
constinit decltype(list_short_runs) list_short_runs = DOWSE_VERSIONS(list_short_runs);
constinit decltype(long_common_prefix) long_common_prefix = DOWSE_VERSIONS(long_common_prefix);
constinit decltype(mark_breaks) mark_breaks = DOWSE_VERSIONS(mark_breaks);
constinit decltype(mark_byte) mark_byte = DOWSE_VERSIONS(mark_byte);
constinit decltype(mark_many_starts) mark_many_starts = DOWSE_VERSIONS(mark_many_starts);
constinit decltype(mark_outside) mark_outside = DOWSE_VERSIONS(mark_outside);
constinit decltype(mark_starts) mark_starts = DOWSE_VERSIONS(mark_starts);
constinit decltype(mark_white_space) mark_white_space = DOWSE_VERSIONS(mark_white_space);
constinit decltype(narrow) narrow = DOWSE_VERSIONS(narrow);
constinit decltype(occurs_in_first_block) occurs_in_first_block = DOWSE_VERSIONS(occurs_in_first_block);
constinit decltype(probe) probe = DOWSE_VERSIONS(probe);
constinit decltype(quick_find) quick_find = DOWSE_VERSIONS(quick_find);
constinit decltype(sample_densely) sample_densely = DOWSE_VERSIONS(sample_densely);
constinit decltype(sample_qgrams) sample_qgrams = DOWSE_VERSIONS(sample_qgrams);
constinit decltype(sample_sparsely) sample_sparsely = DOWSE_VERSIONS(sample_sparsely);
constinit decltype(sample_words) sample_words = DOWSE_VERSIONS(sample_words);
constinit decltype(skip_ascii) skip_ascii = DOWSE_VERSIONS(skip_ascii);
constinit decltype(skip_utf8) skip_utf8 = DOWSE_VERSIONS(skip_utf8);
constinit decltype(start_walks) start_walks = DOWSE_VERSIONS(start_walks);
constinit decltype(take_marks) take_marks = DOWSE_VERSIONS(take_marks);
constinit decltype(teddy) teddy = DOWSE_VERSIONS(teddy);
constinit decltype(walk_levels) walk_levels = DOWSE_VERSIONS(walk_levels);
}  // namespace dowse::simd
#endif

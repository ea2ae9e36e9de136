//! The crates memchr and aho-corasick (0.7 or 1), behind the C interface that peers.cpp declares.
use aho_corasick::{AhoCorasickBuilder, MatchKind};

#[cfg(aho_corasick_0)]
type Automaton = aho_corasick::AhoCorasick<u32>;
#[cfg(not(aho_corasick_0))]
type Automaton = aho_corasick::AhoCorasick;

#[repr(C)]
pub struct Bytes(*const u8, usize);

impl Bytes {
    unsafe fn slice(&self) -> &[u8] {
        std::slice::from_raw_parts(self.0, self.1)
    }
}

/// As `Digest` in peers.hpp.
#[repr(C)]
pub struct Digest(u64, u64);

#[no_mangle]
pub unsafe extern "C" fn memchr_count(text: Bytes, pattern: Bytes) -> usize {
    memchr::memmem::Finder::new(pattern.slice()).find_iter(text.slice()).count()
}

#[no_mangle]
pub unsafe extern "C" fn memchr_find(text: Bytes, pattern: Bytes) -> usize {
    memchr::memmem::find(text.slice(), pattern.slice()).unwrap_or(usize::MAX)
}

/// Null if the automaton would be too large.
#[no_mangle]
pub unsafe extern "C" fn automaton_new(
    patterns: *const Bytes,
    count: usize,
    dfa: bool,
    leftmost: bool,
    ignore_case: bool,
) -> Option<Box<Automaton>> {
    let patterns: Vec<&[u8]> = std::slice::from_raw_parts(patterns, count).iter().map(|p| p.slice()).collect();
    let mut builder = AhoCorasickBuilder::new();
    builder.match_kind(if leftmost { MatchKind::LeftmostLongest } else { MatchKind::Standard });
    builder.ascii_case_insensitive(ignore_case);
    #[cfg(aho_corasick_0)]
    let built = builder.dfa(dfa).build_with_size(patterns);
    #[cfg(not(aho_corasick_0))]
    let built = builder.kind(dfa.then_some(aho_corasick::AhoCorasickKind::DFA)).build(patterns);
    built.ok().map(Box::new)
}

#[no_mangle]
pub extern "C" fn automaton_free(_automaton: Option<Box<Automaton>>) {}

#[no_mangle]
pub unsafe extern "C" fn automaton_scan(automaton: &Automaton, text: Bytes, leftmost: bool) -> Digest {
    let add = |digest: Digest, found: aho_corasick::Match| {
        #[cfg(aho_corasick_0)]
        let pattern = found.pattern() as u64;
        #[cfg(not(aho_corasick_0))]
        let pattern = found.pattern().as_u64();
        Digest(digest.0 + 1, digest.1.wrapping_add(found.end() as u64 * (2 * pattern + 1)))
    };
    if leftmost {
        automaton.find_iter(text.slice()).fold(Digest(0, 0), add)
    } else {
        automaton.find_overlapping_iter(text.slice()).fold(Digest(0, 0), add)
    }
}

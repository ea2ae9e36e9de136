// The bodies of <dowse/version.hpp>. The build defines DOWSE_VERSION.
#include <dowse/version.hpp>

#include "simd/isa.hpp"

namespace dowse {

std::string_view version() noexcept {
  return DOWSE_VERSION;
}

std::string_view instruction_set() noexcept {
  return simd::name(simd::isa());
}

}  // namespace dowse

// The textbook algorithms as an engine, for `dowse --algorithm`. An algorithm only finds the occurrences of
// the folded patterns. `Search` applies the options, as it does for the tuned engines, so each option is
// written once.
#pragma once

#include "engine/planner/plan.hpp"
#include "engine/textbook/catalogue.hpp"

namespace dowse::detail {

/// Returns the engine to pass to `Plan::make_finder`. An algorithm that takes a single pattern reads the text
/// once for each pattern.
Plan::OtherEngine textbook_engine(Algorithm algorithm);

}  // namespace dowse::detail

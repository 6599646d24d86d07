#pragma once

#include <set>

#include "core/driver.h"

namespace ribbon::queue {

/// Whether it is "pool://left,right" or the like.
bool is_pool_uri(std::string_view uri);
/// The names of the queues in it. Throws OptionError.
std::vector<std::string> pool_member_names(std::string_view uri);
/// Whether printers with these drivers can be in one pool: photo printers of one family.
bool can_share_pool(const Driver& one, const Driver& other);

/// A pool's job as one member prints it: with the member's own alignment, colour and driver
/// options, except where the job has `chosen` a value, and without what its model lacks.
Options options_on_member(Options options, const std::set<std::string>& chosen, const Model& member,
                          const Options& member_settings);

}  // namespace ribbon::queue

#pragma once

#include <cups/ipp.h>

#include <ctime>
#include <string>
#include <vector>

namespace ribbon::ipp {

/// How long a job is to be held.
struct Hold {
  bool held = false;
  std::time_t until = 0;  ///< 0 for until it is released.
};

/// The values of job-hold-until.
std::vector<std::string> hold_keywords();

/// A keyword's hold as of `now`. The periods are in local time, and "HH:MM[:SS]", which CUPS sends,
/// is in UTC. Throws BadOption.
Hold hold_for(const std::string& keyword, std::time_t now);

/// By a request's job-hold-until-time, or else its job-hold-until, or else `fallback`.
Hold read_hold(ipp_t* request, const char* fallback);

}  // namespace ribbon::ipp

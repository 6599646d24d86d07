#include "print/profiles.h"

#include "imaging/profile.h"

namespace ribbon::print {

void check_profile(const Options& options, const std::filesystem::path& state_directory) {
  const auto profile = options.find("color-profile");
  if (profile == options.end() || profile->second.empty()) return;
  imaging::check_printer_profile(profile_path(state_directory, profile->second));
}

}  // namespace ribbon::print

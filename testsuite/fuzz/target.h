#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/driver.h"

namespace ribbon::fuzz {

using Seeds = std::vector<std::string>;

/// One parser. `run` throws Error for input that it refuses; any other exception is a finding.
struct Target {
  std::string name;
  std::function<void(std::string_view input)> run;
  /// Inputs to start from. None of them is refused.
  std::function<Seeds()> seeds;
};

std::vector<Target> dnp_targets();
std::vector<Target> document_targets();
std::vector<Target> old_systems_targets();
std::vector<Target> owners_input_targets();
std::vector<Target> printer_data_targets();
std::vector<Target> all_targets();

/// A promise that must hold for any input.
void require(bool kept, const char* promise);

/// Removes the first byte, which many targets use to choose a model. 0 if there is none.
std::size_t take_byte(std::string_view& input);
/// Removes the first line, and reads it as "name=value name=value".
Options take_options(std::string_view& input);
ByteView as_bytes(std::string_view input);

/// The drivers whose names start with `make`.
std::vector<const Driver*> drivers_of(std::string_view make);
/// Removes the first byte, and returns the one of those drivers that it chooses.
const Driver& take_driver(std::string_view& input, std::string_view make = {});
/// The byte with which take_driver() chooses that driver among all.
std::string byte_for(std::string_view driver_name);

/// A folder that lasts as long as the program.
const std::filesystem::path& scratch();
std::filesystem::path as_file(std::string_view input);

}  // namespace ribbon::fuzz

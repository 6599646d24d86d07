// What libFuzzer calls, and what the targets share.

#include <algorithm>
#include <sstream>

#include "core/error.h"
#include "print/catalogue.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::fuzz {
namespace {

const testing::ScratchDirectory scratch_directory;

Target chosen_target() {
  const char* name = std::getenv("RIBBON_FUZZ_TARGET");
  for (const Target& target : all_targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  throw std::invalid_argument("Set RIBBON_FUZZ_TARGET to a target's name.");
}

}  // namespace

std::vector<Target> all_targets() {
  std::vector<Target> all;
  for (const auto& group : {printer_data_targets(), dnp_targets(), document_targets(),
                            owners_input_targets(), old_systems_targets()}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

void require(bool kept, const char* promise) {
  if (!kept) throw std::logic_error(std::string("Not true: ") + promise);
}

std::size_t take_byte(std::string_view& input) {
  if (input.empty()) return 0;
  return static_cast<std::uint8_t>(std::exchange(input, input.substr(1)).front());
}

Options take_options(std::string_view& input) {
  const std::string line(input.substr(0, input.find('\n')));
  input.remove_prefix(std::min(input.size(), line.size() + 1));
  Options options;
  std::istringstream words(line);
  for (std::string word; std::getline(words, word, ' ');) {
    options[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
  }
  return options;
}

ByteView as_bytes(std::string_view input) {
  return {reinterpret_cast<const std::uint8_t*>(input.data()), input.size()};
}

std::vector<const Driver*> drivers_of(std::string_view make) {
  std::vector<const Driver*> found;
  for (const auto& driver : print::drivers()) {
    if (driver->model().driver_name.starts_with(make)) found.push_back(driver.get());
  }
  return found;
}

const Driver& take_driver(std::string_view& input, std::string_view make) {
  const std::vector<const Driver*> drivers = drivers_of(make);
  return *drivers[take_byte(input) % drivers.size()];
}

std::string byte_for(std::string_view driver_name) {
  const std::vector<const Driver*> all = drivers_of({});
  const auto found = std::find(all.begin(), all.end(), &print::find_driver(driver_name));
  return {static_cast<char>(found - all.begin())};
}

const std::filesystem::path& scratch() { return scratch_directory.path(); }

std::filesystem::path as_file(std::string_view input) {
  // Some file systems write a file out when it is truncated and filled again.
  remove(scratch() / "input");
  return scratch_directory.write("input", input);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Target target = chosen_target();
  try {
    target.run({reinterpret_cast<const char*>(data), size});
  } catch (const Error& refusal) {
    require(*refusal.what() != '\0', "a refusal says why");
  }
  return 0;
}

}  // namespace ribbon::fuzz

#include <fmt/format.h>

#include <list>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "core/error.h"
#include "document/input_file.h"
#include "print/catalogue.h"
#include "print/device_id.h"
#include "print/replay.h"
#include "simulators/common/png_file.h"

namespace ribbon::cli {

void preview(const Arguments& arguments) {
  const Driver& driver = named_driver(arguments);
  const std::filesystem::path first = required(arguments.output, "--output PNG");
  std::list<OutputFile> sheets;
  print::replay(
      driver, document::InputFile(only_file(arguments)).read_all(), arguments.options,
      [&](const Image& sheet) {
        std::filesystem::path path = first;
        if (!sheets.empty() && first != "-") {
          path.replace_filename(fmt::format("{}-{}{}", first.stem().string(), sheets.size() + 1,
                                            first.extension().string()));
        }
        sheets.emplace_back(path).write(simulators::encode_png(sheet));
      });
  for (OutputFile& sheet : sheets) sheet.commit();
}

void list_drivers(const Arguments& arguments) {
  const auto device_id = arguments.options.find("device-id");
  const bool all = device_id == arguments.options.end();
  const Driver* match = all ? nullptr : print::match_device_id(device_id->second);
  if (!all && match == nullptr) throw Error("No driver matches that device ID.");
  for (const auto& driver : print::drivers()) {
    if (!all && match != driver.get()) continue;
    const Model& model = driver->model();
    fmt::print("{} \"{}\" \"{}\"\n", model.driver_name, print::listed_name(model), model.device_id);
  }
}

}  // namespace ribbon::cli

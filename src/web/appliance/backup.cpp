// All settings as one file: the printers, the owner's files and the box's own settings. It has no
// jobs, counts or keys, and not the owner's password.

#include <sodium.h>

#include <algorithm>
#include <ctime>
#include <fstream>

#include "print/catalogue.h"
#include "print/printer.h"
#include "queue/pool.h"
#include "web/appliance/handlers.h"
#include "web/appliance/owner_files.h"

namespace ribbon::web {
namespace {

constexpr std::string_view backup_kind = "ribbon-printer-box settings";
constexpr int backup_version = 1;
/// It is held in memory more than once, on a machine that may have 512 MiB.
constexpr std::uint64_t largest_backup = 64 * mebibyte;

struct SavedPrinter {
  std::string name;
  std::string driver;
  std::string device_uri;
  Options settings;
};

struct Backup {
  std::vector<SavedPrinter> printers;  ///< Pools come last, after their members.
  std::string default_printer;
  std::vector<NewOwnerFile> files;
  Json box = Json::object();
};

std::string to_base64(const std::string& bytes) {
  constexpr int variant = sodium_base64_VARIANT_ORIGINAL;
  std::string text(sodium_base64_encoded_len(bytes.size(), variant), '\0');
  sodium_bin2base64(text.data(), text.size(), reinterpret_cast<const unsigned char*>(bytes.data()),
                    bytes.size(), variant);
  text.pop_back();
  return text;
}

[[noreturn]] void refuse_backup() {
  throw WebError(400, "That is not a file of a box's settings, or it is damaged.");
}

Bytes from_base64(const std::string& text) {
  Bytes bytes(text.size() / 4 * 3 + 1);
  std::size_t size = 0;
  if (sodium_base642bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, &size,
                        nullptr, sodium_base64_VARIANT_ORIGINAL) != 0) {
    refuse_backup();
  }
  bytes.resize(size);
  return bytes;
}

/// Checks all that can be checked before anything changes.
Backup read_backup(const std::filesystem::path& file, storage::Spool& spool) try {
  const auto shallow = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > 8) refuse_backup();
    return true;
  };
  const Json json = Json::parse(std::ifstream(file), shallow);
  if (json.at("kind") != backup_kind) refuse_backup();
  if (json.at("version") > backup_version)
    throw WebError(400,
                   "These settings are from a later release. Write that one to the card first.");
  Backup backup;
  json.at("default-printer").get_to(backup.default_printer);
  backup.box = json.at("box");
  for (const Json& printer : json.at("printers")) {
    backup.printers.push_back({printer.at("name"), printer.at("driver"), printer.at("device-uri"),
                               printer.at("settings").get<Options>()});
  }
  std::stable_partition(backup.printers.begin(), backup.printers.end(),
                        [](const auto& each) { return !queue::is_pool_uri(each.device_uri); });
  for (const auto& item : json.at("files").items()) {
    auto content = spool.create();
    content->append(from_base64(item.value().get_ref<const std::string&>()));
    backup.files.push_back(NewOwnerFile::at(item.key(), std::move(content)));
  }
  return backup;
} catch (const Json::exception&) {
  refuse_backup();
}

void restore_printer(queue::Queues& queues, const SavedPrinter& saved) {
  if (!queue::is_pool_uri(saved.device_uri) && print::names_a_file(saved.device_uri))
    throw Error("A printer can be pointed at a file only from the command line.");
  const auto present = queues.find(saved.name);
  if (!present) {
    queues.add(saved.name, saved.driver, saved.device_uri, saved.settings);
    return;
  }
  if (&present->driver() != &print::find_driver(saved.driver))
    throw Error("Another model has its name. Delete that one, and restore again.");
  Options changes = saved.settings;
  const queue::Settings now = present->settings();
  for (const auto& setting : now.values()) changes.emplace(setting.first, "");
  const bool has_moved = present->device_uri() != saved.device_uri;
  queues.modify(*present, changes, has_moved ? std::optional(saved.device_uri) : std::nullopt);
}

}  // namespace

Reply save_settings(Request& request) {
  const queue::Queues& queues = request.queues();
  const auto first = queues.default_queue();
  Json json{
      {"kind", backup_kind},       {"version", backup_version},
      {"printers", Json::array()}, {"default-printer", first ? first->name() : ""},
      {"files", Json::object()},   {"box", ask_box(request, {{"do", "export"}}).at("settings")}};
  for (const auto& printer : queues.all()) {
    const queue::Config config = printer->snapshot().config;
    json["printers"].push_back({{"name", config.name},
                                {"driver", config.driver_name},
                                {"device-uri", config.device_uri},
                                {"settings", config.settings}});
  }
  std::uint64_t size = mebibyte;  // For all but the files.
  for (const std::string& path : owner_files(queues.context().state_directory)) {
    const std::filesystem::path file = queues.context().state_directory / path;
    size += file_size(file) / 3 * 4;
    if (size > largest_backup)
      throw WebError(409,
                     "The profiles, tables and frames are more than 47 MiB. Delete some first.");
    json["files"][path] = to_base64(content_of(file));
  }
  Reply reply = json_reply(json);
  reply.headers.emplace_back(R"(Content-Disposition: attachment; filename="box-settings.json")");
  return reply;
}

/// Printers and files that the backup does not name stay, and so do all jobs.
Reply restore_settings(Request& request) {
  queue::Queues& queues = request.queues();
  const auto upload = receive_file(request, largest_backup);
  upload->finish();
  Backup backup = read_backup(upload->path(), queues.spool());

  for (NewOwnerFile& file : backup.files) file.install(queues.context().state_directory);
  std::vector<std::string> problems;
  for (const SavedPrinter& printer : backup.printers) {
    try {
      restore_printer(queues, printer);
    } catch (const Error& error) {
      problems.push_back(fmt::format("{} was not restored. {}", printer.name, error.what()));
    }
  }
  if (const auto first = queues.find(backup.default_printer)) queues.set_default(*first);
  // Last, since the network may change under this very request.
  try {
    ask_box(request, {{"do", "import"}, {"settings", backup.box}});
    tzset();
  } catch (const WebError& error) {
    problems.push_back(fmt::format("Wi-Fi and the time zone were not restored. {}", error.what()));
  }
  return json_reply({{"problems", problems}});
}

}  // namespace ribbon::web

#include "web/appliance/owner_files.h"

#include <strings.h>

#include <algorithm>
#include <fstream>

#include "core/plain_text.h"
#include "drivers/mitsubishi/models.h"
#include "drivers/mitsubishi/vendor_tables.h"
#include "http/upload.h"
#include "imaging/profile.h"
#include "storage/stored_file.h"
#include "web/appliance/handlers.h"

namespace ribbon::web {
namespace {

constexpr const char* owners_folders[] = {"frames", "mitsubishi", "profiles"};

bool has_ending(std::string_view name, const char* ending) {
  return strcasecmp(std::filesystem::path(name).extension().c_str(), ending) == 0;
}

/// As the driver spells it, since the files come from Windows in either case.
std::string vendor_table_name(const std::string& given) {
  for (const mitsubishi::ModelRow& model : mitsubishi::model_rows()) {
    std::vector<std::string_view> names{model.color_table_file, model.matte_file};
    for (const mitsubishi::SpeedRow& speed : model.speeds) names.push_back(speed.vendor_file);
    for (const std::string_view name : names) {
      if (strcasecmp(std::string(name).c_str(), given.c_str()) == 0) return std::string(name);
    }
  }
  throw OptionError(fmt::format(
      "No printer uses a file named \"{}\". A colour profile ends in .icc or .icm, and a vendor's "
      "table must keep the name that the vendor gave it.",
      given));
}

void check_vendor_table(const std::string& name, const std::string& content) {
  if (has_ending(name, ".cpc")) {
    mitsubishi::parse_heat_table(content, name);
  } else if (has_ending(name, ".lut")) {
    mitsubishi::parse_color_table(content, name);
  } else {
    mitsubishi::parse_matte_pattern(content, name);
  }
}

void check_uploaded_profile(const std::string& name, const std::filesystem::path& file) {
  try {
    imaging::check_printer_profile(file);
  } catch (const OptionError&) {
    throw OptionError(fmt::format("\"{}\" is not an ICC profile for an RGB printer.", name));
  }
}

const std::filesystem::path& state_directory_of(const Request& request) {
  return request.queues().context().state_directory;
}

}  // namespace

std::vector<std::string> owner_files(const std::filesystem::path& state_directory) {
  std::vector<std::string> paths;
  for (const char* folder : owners_folders) {
    std::error_code absent;
    for (const auto& entry :
         std::filesystem::directory_iterator(state_directory / folder, absent)) {
      const std::string name = entry.path().filename();
      if (entry.is_regular_file() && !name.starts_with('.'))
        paths.push_back(fmt::format("{}/{}", folder, name));
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

NewOwnerFile::NewOwnerFile(const std::string& name, std::unique_ptr<storage::SpoolFile> content)
    : NewOwnerFile(has_ending(name, ".icc") || has_ending(name, ".icm") ? "profiles" : "mitsubishi",
                   name, std::move(content)) {}

NewOwnerFile NewOwnerFile::at(const std::string& path,
                              std::unique_ptr<storage::SpoolFile> content) {
  const std::size_t slash = path.find('/');
  return {path.substr(0, slash), path.substr(slash + 1), std::move(content)};
}

NewOwnerFile::NewOwnerFile(const std::string& folder, const std::string& name,
                           std::unique_ptr<storage::SpoolFile> content)
    : path_(std::filesystem::path(folder) / name), content_(std::move(content)) {
  if (name.empty() || name.starts_with('.') || name.find('/') != std::string::npos ||
      plain_text(name, 127) != name ||
      std::find(std::begin(owners_folders), std::end(owners_folders), folder) ==
          std::end(owners_folders)) {
    throw OptionError(fmt::format("A file cannot be named \"{}\".", plain_text(name, 127)));
  }
  content_->finish();
  // A frame is only ever opened by a renderer, which says what is wrong with it.
  if (folder == "profiles") {
    check_uploaded_profile(name, content_->path());
  } else if (folder == "mitsubishi") {
    path_.replace_filename(vendor_table_name(name));
    check_vendor_table(path_.filename(), content_of(content_->path()));
  }
}

void NewOwnerFile::install(const std::filesystem::path& state_directory) {
  const std::filesystem::path target = state_directory / path_;
  if (!exists(target.parent_path())) storage::create_private_directory(target.parent_path());
  content_->move_to(target);
  content_->keep(true);
  storage::sync_to_disk(target.parent_path());
}

std::unique_ptr<storage::SpoolFile> receive_file(Request& request, std::uint64_t most) {
  if (!request.has_body()) throw WebError(400, "The file is empty.");
  auto file = request.queues().spool().create();
  std::uint64_t size = 0;
  http::receive_body(request.http.connection, [&](ByteView piece) {
    size += piece.size();
    if (size > most)
      throw WebError(413, fmt::format("The file is larger than {} MiB.", most / mebibyte));
    file->append(piece);
  });
  return file;
}

std::string content_of(const std::filesystem::path& file) {
  std::string content(static_cast<std::size_t>(file_size(file)), '\0');
  if (!std::ifstream(file, std::ios::binary)
           .read(content.data(), static_cast<std::streamsize>(content.size()))) {
    throw Error(fmt::format("Cannot read {}.", file.filename().string()));
  }
  return content;
}

Reply list_owner_files(Request& request) {
  return json_reply({{"files", owner_files(state_directory_of(request))}});
}

Reply upload_owner_file(Request& request) {
  NewOwnerFile file(request.take("name"), receive_file(request, 32 * mebibyte));
  file.install(state_directory_of(request));
  return json_reply({{"file", file.path().string()}});
}

void delete_owner_file(Request& request) {
  const std::string path = request.take("file");
  const std::vector<std::string> all = owner_files(state_directory_of(request));
  if (std::find(all.begin(), all.end(), path) == all.end())
    throw WebError(404, "There is no such file.");
  for (const auto& printer : request.queues().all()) {
    const queue::Settings settings = printer->settings();
    if (path == "profiles/" + settings.get("color-profile") ||
        path == "frames/" + settings.get("frame")) {
      throw WebError(409, fmt::format("{} uses it: change its settings first.", printer->name()));
    }
  }
  const std::filesystem::path file = state_directory_of(request) / path;
  remove(file);
  storage::sync_to_disk(file.parent_path());
}

}  // namespace ribbon::web

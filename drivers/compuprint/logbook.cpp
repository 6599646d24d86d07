// The first line is the format's version and what is unfinished. Version 2 adds the other lines:
//
//   2 nothing
//   progress JOB REMAINING DIGEST BYTES
//   halt JOB REMAINING DIGEST SENT form SECONDS

#include "drivers/compuprint/logbook.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <utility>

#include "core/descriptor.h"

namespace ribbon::compuprint {
namespace {

constexpr std::array<std::string_view, 3> unfinished_words{"nothing", "command", "form"};

std::string_view word_for(Unfinished state) { return unfinished_words[static_cast<int>(state)]; }

/// A power cut may leave the file empty, and nearly all of a printer's time goes on forms.
Unfinished read_unfinished(std::istream& in) {
  std::string word;
  in >> word;
  if (word == word_for(Unfinished::nothing)) return Unfinished::nothing;
  return word == word_for(Unfinished::command) ? Unfinished::command : Unfinished::form;
}

std::string spelled(const SheetId& sheet) {
  return fmt::format("{} {} {}", sheet.job, sheet.remaining, sheet.digest);
}

std::optional<std::string> content_of(const std::filesystem::path& file) {
  std::ifstream in(file);
  if (!in) return std::nullopt;
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

void replace_file(const std::filesystem::path& file, const std::string& text, bool durably) {
  std::error_code ignored;
  std::filesystem::create_directories(file.parent_path(), ignored);
  const std::filesystem::path fresh = file.native() + ".new";
  const Descriptor out(::open(fresh.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644));
  if (!out || ::write(out.get(), text.data(), text.size()) != std::ssize(text)) {
    // Older notes would send a job back to a place that it has passed.
    std::filesystem::remove(fresh, ignored);
    std::filesystem::resize_file(file, 0, ignored);
    return;
  }
  if (durably) fsync(out.get());
  std::filesystem::rename(fresh, file, ignored);
  if (durably) fsync(Descriptor(::open(file.parent_path().c_str(), O_RDONLY | O_CLOEXEC)).get());
}

}  // namespace

void Logbook::open(std::filesystem::path file) {
  *this = {};
  file_ = std::move(file);
  seen_ = content_of(file_);
  if (!seen_) return;
  std::istringstream in(*seen_);
  int version = 0;
  in >> version;
  unfinished_ = read_unfinished(in);
  for (std::string line; version == 2 && std::getline(in, line);) {
    std::istringstream fields(line);
    std::string kind;
    SheetId sheet;
    std::size_t bytes = 0;
    if (!(fields >> kind >> sheet.job >> sheet.remaining >> sheet.digest >> bytes)) continue;
    if (kind == "progress") progress_.push_back({sheet, bytes});
    const Unfinished left = read_unfinished(fields);
    if (std::int32_t seconds = 0; kind == "halt" && fields >> seconds) {
      halt_ = {sheet, bytes, left, TimePoint(std::chrono::seconds(seconds))};
    }
  }
}

bool Logbook::refresh() {
  if (file_.empty() || content_of(file_) == seen_) return false;
  open(file_);
  return true;
}

void Logbook::record(Unfinished state) {
  if (std::exchange(unfinished_, state) != state) store(!progress_.empty());
}

void Logbook::record_halt(const Halt& halt) {
  halt_ = halt;
  unfinished_ = Unfinished::nothing;
  store(true);
}

void Logbook::end_halt(Unfinished state) {
  if (!halt_) return record(state);
  halt_.reset();
  unfinished_ = state;
  store(true);
}

std::size_t Logbook::progress(const SheetId& sheet) const {
  const auto found = std::find_if(progress_.begin(), progress_.end(),
                                  [&](const Progress& entry) { return entry.sheet == sheet; });
  return found == progress_.end() ? 0 : found->bytes;
}

void Logbook::record_progress(const SheetId& sheet, std::size_t bytes) {
  // No one tells of a job that is cancelled while it waits, so the oldest entry has to go.
  constexpr std::size_t most_jobs = 32;
  std::erase_if(progress_, [&](const Progress& entry) { return entry.sheet.job == sheet.job; });
  if (progress_.size() >= most_jobs) progress_.erase(progress_.begin());
  progress_.push_back({sheet, bytes});
  store(true);
}

void Logbook::forget(std::uint64_t job) {
  if (std::erase_if(progress_, [&](const Progress& entry) { return entry.sheet.job == job; }) > 0) {
    store(true);
  }
}

std::vector<std::uint64_t> Logbook::begun_jobs() const {
  std::vector<std::uint64_t> jobs;
  jobs.reserve(progress_.size());
  for (const Progress& entry : progress_) jobs.push_back(entry.sheet.job);
  return jobs;
}

void Logbook::store(bool durably) {
  if (file_.empty()) return;
  if (unfinished_ == Unfinished::nothing && !halt_ && progress_.empty()) {
    std::error_code ignored;
    std::filesystem::remove(file_, ignored);
    seen_ = content_of(file_);
    return;
  }
  std::string text = fmt::format("2 {}\n", word_for(unfinished_));
  for (const Progress& entry : progress_) {
    text += fmt::format("progress {} {}\n", spelled(entry.sheet), entry.bytes);
  }
  if (halt_) {
    const auto when = std::chrono::floor<std::chrono::seconds>(halt_->when.time_since_epoch());
    text += fmt::format("halt {} {} {} {}\n", spelled(halt_->sheet), halt_->sent,
                        word_for(halt_->left), when.count());
  }
  replace_file(file_, text, durably);
  seen_ = content_of(file_);
}

}  // namespace ribbon::compuprint

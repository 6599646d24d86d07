#include "drivers/mitsubishi/sent_job.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>

#include "core/descriptor.h"

namespace ribbon::mitsubishi {
namespace {

// The file is one line: the format's version, the printer's job ID, the deck, its error and
// lifetime count beforehand (-1 if unknown), "=" and the serial number, each share's key and
// sheets, and "end".
constexpr int sent_job_format = 1;

std::optional<SentJob> read_sent_job(std::istream& in) {
  SentJob job{.wholly_sent = true};
  int version = 0;
  int error = 0;
  int lifetime = 0;
  std::string word;
  in >> version >> job.id >> job.deck >> error >> lifetime >> word;
  if (!in || version != sent_job_format || job.id == 0 || job.deck < 0 || job.deck > 1) {
    return std::nullopt;
  }
  job.serial_number = word.substr(1);
  job.before.error = static_cast<std::uint8_t>(error);
  if (lifetime >= 0) job.before.lifetime_prints = lifetime;
  for (SentJob::Share share{}; in >> share.job_key >> share.sheets;) {
    if (share.sheets < 1 || share.sheets > 2) return std::nullopt;
    job.shares.push_back(share);
  }
  in.clear();
  if (!(in >> word) || word != "end") return std::nullopt;  // A power cut may have cut it short.
  return job;
}

}  // namespace

int SentJob::sheets_of(std::uint64_t job_key) const {
  for (const Share& share : shares) {
    if (share.job_key == job_key) return share.sheets;
  }
  return 0;
}

std::optional<SentJob> SentJobFile::open(std::filesystem::path file) {
  file_ = std::move(file);
  std::ifstream in(file_);
  exists_ = in.is_open();
  return read_sent_job(in);
}

void SentJobFile::keep(const SentJob& job) {
  if (file_.empty()) return;
  std::string line =
      fmt::format("{} {} {} {} {} ={}", sent_job_format, job.id, job.deck, job.before.error,
                  job.before.lifetime_prints.value_or(-1), job.serial_number);
  for (const SentJob::Share& share : job.shares) {
    line += fmt::format(" {} {}", share.job_key, share.sheets);
  }
  std::error_code ignored;
  std::filesystem::create_directories(file_.parent_path(), ignored);
  std::ofstream(file_) << line << " end\n";
  exists_ = true;
}

void SentJobFile::erase() {
  if (!exists_) return;
  std::error_code refused;
  std::filesystem::remove(file_, refused);
  if (refused) return;
  exists_ = false;
  // Or a power cut could bring the file back after the sheets had been counted.
  const Descriptor folder(::open(file_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder) fsync(folder.get());
}

}  // namespace ribbon::mitsubishi

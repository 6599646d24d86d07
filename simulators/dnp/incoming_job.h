#pragma once

#include <array>
#include <map>
#include <string>

#include "simulators/dnp/setup.h"

namespace ribbon::simulators::dnp {

/// A job that the printer has found to be sound.
struct Job {
  const Layout* layout = nullptr;
  bool rewind = false;
  bool fine = false;  ///< 300x600 dpi.
  bool matte = false;
  bool resumes = false;
  int copies = 1;
  /// The lengths of the pieces to cut, in tenths of an inch, from the last row. Empty for no cut.
  std::vector<int> cuts;
  std::array<Bytes, 3> planes;  ///< Yellow, magenta and cyan, each with its bitmap header.
};

inline constexpr std::size_t pixels_offset = 1088;

/// The commands that come before a START.
class IncomingJob {
 public:
  explicit IncomingJob(const Machine& machine) : machine_(&machine) {}

  /// Returns false if the command is no part of a job.
  bool take(std::string_view command, Bytes payload);
  [[nodiscard]] bool has_begun() const { return !settings_.empty() || !planes_.empty(); }
  /// For START. Nothing if the job has a defect().
  std::optional<Job> finish();
  /// The first thing that is wrong with it.
  [[nodiscard]] const std::string& defect() const { return defect_; }

 private:
  void require(bool condition, std::string_view otherwise);
  /// Nothing if it was not sent.
  std::optional<int> number(const std::string& command);
  void read_settings(Job& job);
  void read_cuts(Job& job);
  void check_plane(const Job& job, ByteView plane);

  const Machine* machine_;
  std::map<std::string, std::string> settings_;
  std::vector<Bytes> planes_;
  std::string defect_;
};

/// Nothing unless the text is one to eight digits.
std::optional<int> digits_in(std::string_view text);

}  // namespace ribbon::simulators::dnp

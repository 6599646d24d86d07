#pragma once

#include <map>

#include "core/error.h"
#include "legacy/lpd/protocol.h"

namespace ribbon::testing {

/// A client that sends `input` in pieces of one size and closes, and a spooler that stores what it
/// is given. `replies` has the server's bytes, with "[stored]" at the point where a job was.
class LpdDouble final : public legacy::lpd::Channel, public legacy::lpd::Spooler {
 public:
  struct Job {
    std::string user;
    std::string name;
    std::vector<std::string> documents;
    friend bool operator==(const Job&, const Job&) = default;
  };

  LpdDouble(std::string_view input, std::size_t piece_size)
      : input_(input), piece_size_(piece_size) {}

  /// Returns the refusal, if there was one.
  std::string serve() {
    try {
      legacy::lpd::serve_command(*this, *this);
      return {};
    } catch (const Error& refusal) {
      return refusal.what();
    }
  }

  std::string replies;
  std::vector<Job> jobs;
  bool disk_is_full = false;

 private:
  std::string read() override {
    std::string piece(input_.substr(0, piece_size_));
    input_.remove_prefix(piece.size());
    return piece;
  }
  void write(std::string_view bytes) override { replies += bytes; }

  void choose_queue(std::string_view name) override {
    if (name != "forms") throw Error("No such queue.");
  }
  void check_room() override {}
  void begin_file(const std::string& name, std::uint64_t /*size*/) override {
    files_[arriving_ = name].clear();
  }
  void append(std::string_view bytes) override { files_.at(arriving_) += bytes; }
  void discard_file(const std::string& name) override { files_.erase(name); }
  void print(const legacy::lpd::ControlFile& control) override {
    if (disk_is_full) throw Error("Full.");
    Job& job = jobs.emplace_back(Job{control.user, control.name, {}});
    for (const std::string& name : control.prints) job.documents.push_back(files_.at(name));
    replies += "[stored]";
  }
  std::string status(const legacy::lpd::Selection& selection, bool in_full) override {
    return listed(in_full ? "long" : "short", selection);
  }
  std::string remove(const std::string& user, const legacy::lpd::Selection& selection) override {
    return listed("remove as " + user, selection);
  }

  static std::string listed(std::string text, const legacy::lpd::Selection& selection) {
    for (const std::string& word : selection) text += "," + word;
    return text;
  }

  std::string_view input_;
  std::size_t piece_size_;
  std::map<std::string, std::string> files_;
  std::string arriving_;
};

inline std::string lpd_file(char subcommand, const std::string& name, const std::string& content) {
  return subcommand + std::to_string(content.size()) + " " + name + "\n" + content + '\0';
}
inline std::string lpd_control_file(const std::string& lines) {
  return lpd_file('\2', "cfA001host", lines);
}
inline std::string lpd_data_file(const std::string& name, const std::string& content) {
  return lpd_file('\3', name, content);
}

}  // namespace ribbon::testing

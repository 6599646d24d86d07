#include "simulators/dnp/incoming_job.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ribbon::simulators::dnp {
namespace {

constexpr std::array<std::string_view, 3> plane_commands{"IMAGE YPLANE", "IMAGE MPLANE",
                                                         "IMAGE CPLANE"};
constexpr std::array<std::string_view, 8> setting_commands{
    "CNTRL QTY",        "CNTRL BUFFCNTRL", "CNTRL OVERCOAT",        "CNTRL CUTTER",
    "CNTRL PRINTSPEED", "IMAGE MULTICUT",  "CNTRL FULL_CUTTER_SET", "CNTRL DECURL"};

std::uint32_t little_endian(ByteView bytes, std::size_t at) {
  std::uint32_t value = 0;
  for (std::size_t byte = 4; byte-- > 0;) value = value << 8 | bytes[at + byte];
  return value;
}

/// All zeros, or gray from white down to black.
bool is_known_palette(ByteView palette) {
  bool zeros = true;
  bool grays = true;
  for (std::size_t at = 0; at < palette.size(); ++at) {
    zeros = zeros && palette[at] == 0;
    grays = grays && palette[at] == (at % 4 == 3 ? 0 : 255 - at / 4);
  }
  return zeros || grays;
}

}  // namespace

std::optional<int> digits_in(std::string_view text) {
  if (text.empty() || text.size() > 8) return std::nullopt;
  int value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    value = 10 * value + (digit - '0');
  }
  return value;
}

void IncomingJob::require(bool condition, std::string_view otherwise) {
  if (!condition && defect_.empty()) defect_ = otherwise;
}

bool IncomingJob::take(std::string_view command, Bytes payload) {
  if (std::count(plane_commands.begin(), plane_commands.end(), command) > 0) {
    const bool is_due = planes_.size() < 3 && plane_commands.at(planes_.size()) == command;
    require(is_due, fmt::format("{} is out of order.", command));
    if (is_due) planes_.push_back(std::move(payload));
    return true;
  }
  if (std::count(setting_commands.begin(), setting_commands.end(), command) == 0) return false;
  require(planes_.empty(), fmt::format("{} comes after a plane.", command));
  settings_[std::string(command)].assign(payload.begin(), payload.end());
  return true;
}

std::optional<int> IncomingJob::number(const std::string& command) {
  const auto sent = settings_.find(command);
  if (sent == settings_.end()) return std::nullopt;
  const std::optional<int> value = digits_in(sent->second);
  require(value && sent->second.size() == 8, command + " needs eight digits.");
  return value;
}

void IncomingJob::read_settings(Job& job) {
  const Machine& machine = *machine_;
  const std::string& copies = settings_["CNTRL QTY"];
  job.copies = digits_in(copies.substr(0, 7)).value_or(0);
  require(copies.size() == 8 && copies.back() == '\r' && job.copies > 0 && job.copies < 1000,
          "CNTRL QTY needs a number of copies, in seven digits and a carriage return.");

  const std::optional<int> resume = number("CNTRL BUFFCNTRL");
  require(!resume || (machine.has_matte() && *resume <= 1), "The printer lacks that BUFFCNTRL.");
  job.resumes = resume == 1;
  const std::optional<int> overcoat = number("CNTRL OVERCOAT");
  require(!overcoat || machine.has_overcoat(*overcoat), "The printer lacks that overcoat.");
  job.matte = overcoat.value_or(0) != 0;

  const std::optional<int> speed = number("CNTRL PRINTSPEED");
  require(!speed || (machine.has_speeds() && *speed % 10 == 0 && *speed <= 30),
          "The printer lacks that speed.");
  require(!speed || machine.kind != Kind::ds820 || (*speed != 0) == job.fine,
          "The speed does not suit the resolution.");
  if (const auto decurl = settings_.find("CNTRL DECURL"); decurl != settings_.end()) {
    require(machine.kind == Kind::qw410 &&
                (decurl->second == "010000000001" || decurl->second == "000000000000"),
            "The printer lacks that DECURL.");
  }
}

void IncomingJob::read_cuts(Job& job) {
  const int code = job.layout->code;
  const int cutter = number("CNTRL CUTTER").value_or(0);
  require(cutter <= 1 || cutter == 120, "CNTRL CUTTER takes 0, 1 or 120.");
  if (cutter == 120) {
    require(machine_->has_two_inch_cut(), "The printer lacks the 2-inch cut.");
    require(code == 2 || code == 4, "The 2-inch cut is only for 4x6 and 6x8.");
    job.cuts.assign(code == 2 ? 2 : 4, 20);
  }
  const auto free_cut = settings_.find("CNTRL FULL_CUTTER_SET");
  if (free_cut == settings_.end()) return;
  require(cutter == 0, "The job has both CUTTER and FULL_CUTTER_SET.");
  require(machine_->has_free_cut(code) && !job.rewind, "FULL_CUTTER_SET does not suit this job.");
  const bool six = machine_->kind == Kind::ds820;
  const std::size_t digits = six ? 18 : 12;
  const std::string& text = free_cut->second;
  const bool ends_well =
      text.size() > digits && text.substr(digits) == std::string("000\r\0\0\0", six ? 7 : 4);
  require(ends_well, "FULL_CUTTER_SET has the wrong length or scrap width.");
  for (std::size_t at = 0; ends_well && at < digits; at += 3) {
    const std::optional<int> length = digits_in(text.substr(at, 3));
    require(length.has_value(), "FULL_CUTTER_SET needs digits.");
    if (length > 0) job.cuts.push_back(*length);
  }
  require(30 * std::accumulate(job.cuts.begin(), job.cuts.end(), 0) <= job.layout->rows,
          "The cuts are longer than the page.");
}

void IncomingJob::check_plane(const Job& job, ByteView plane) {
  const auto columns = static_cast<std::uint32_t>(machine_->head);
  const auto rows = static_cast<std::uint32_t>(job.layout->rows * (job.fine ? 2 : 1));
  const auto length = static_cast<std::uint32_t>(pixels_offset + std::size_t{columns} * rows);
  require(plane.size() == length, "A plane's length does not match the size code.");
  if (plane.size() != length) return;
  // Every field from the length on, four bytes at a time.
  const std::array<std::uint32_t, 13> fields{length,
                                             0,
                                             pixels_offset,
                                             40,
                                             columns,
                                             rows,
                                             0x0008'0001,
                                             0,
                                             0,
                                             11808,
                                             job.fine ? 23615U : 11808U,
                                             256,
                                             0};
  require(plane[0] == 'B' && plane[1] == 'M', "A plane is not a bitmap.");
  for (std::size_t field = 0; field < fields.size(); ++field) {
    require(little_endian(plane, 2 + 4 * field) == fields.at(field),
            fmt::format("A plane's bitmap header is wrong at byte {}.", 2 + 4 * field));
  }
  const ByteView padding = plane.subspan(1078, 10);
  require(is_known_palette(plane.subspan(54, 1024)) &&
              std::count(padding.begin(), padding.end(), 0) == 10,
          "A plane's palette is wrong.");
  const auto is_white = [](ByteView dots) {
    return std::count(dots.begin(), dots.end(), 255) == std::ssize(dots);
  };
  for (std::size_t row = 0; row < rows; ++row) {
    const ByteView dots = plane.subspan(pixels_offset + row * columns, columns);
    require(is_white(dots.first(job.layout->first_column)) &&
                is_white(dots.subspan(job.layout->first_column + job.layout->columns)),
            "A plane has dye beside the paper.");
  }
}

std::optional<Job> IncomingJob::finish() {
  Job job;
  const int code = number("IMAGE MULTICUT").value_or(0);
  job.rewind = code > 400;
  job.layout = machine_->layout(job.rewind ? code - 400 : code);
  require(job.layout != nullptr, fmt::format("The printer lacks size code {}.", code));
  require(!job.rewind || machine_->rewinds(), "The printer cannot rewind.");
  require(planes_.size() == 3 && planes_[0].size() > pixels_offset, "A plane is missing.");
  if (job.layout == nullptr || !defect_.empty()) return std::nullopt;

  job.fine = little_endian(planes_[0], 42) != 11808;
  require(!job.fine || machine_->kind != Kind::qw410, "The printer lacks 300x600 dpi.");
  read_settings(job);
  read_cuts(job);
  for (std::size_t dye = 0; dye < 3; ++dye) {
    check_plane(job, planes_[dye]);
    job.planes.at(dye) = std::move(planes_[dye]);
  }
  if (!defect_.empty()) return std::nullopt;
  return job;
}

}  // namespace ribbon::simulators::dnp

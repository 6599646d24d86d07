#include "simulators/selphy/job_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ribbon::simulators::selphy {
namespace {

// The first two bytes of each command.
constexpr int init_code = 0x4000;
constexpr int plane_code = 0x4001;
constexpr int reset_code = 0x4010;
constexpr int footer_code = 0x4020;
constexpr int zero_footer_code = 0x0000;
constexpr int stream_code = 0x0F00;

int command_code(ByteView command) { return command[0] << 8 | command[1]; }

/// A command's code followed by zeros, which is what every reserved byte must be.
Bytes blank_command(int code, std::size_t size) {
  Bytes command(size);
  command.at(0) = static_cast<std::uint8_t>(code >> 8);
  command.at(1) = static_cast<std::uint8_t>(code);
  return command;
}

void put_number(Bytes& command, std::size_t offset, std::size_t number) {
  for (std::size_t i = 0; i < 4; ++i) {
    command.at(offset + i) = static_cast<std::uint8_t>(number >> (8 * i));
  }
}

void expect_bytes(std::string_view what, const Bytes& got, const Bytes& proper) {
  const auto wrong = std::mismatch(got.begin(), got.end(), proper.begin());
  if (wrong.first == got.end()) return;
  throw Breach(fmt::format("Byte {} of the {} is {:02X}, not {:02X}.", wrong.first - got.begin(),
                           what, *wrong.first, *wrong.second));
}

struct PageCodes {
  std::size_t offset;
  std::array<std::uint8_t, 4> by_stock;
};

PageCodes page_codes(Kind kind) {
  switch (kind) {
    case Kind::cp:
      return {3, {1, 2, 3, 4}};
    case Kind::cp10:
      return {3, {}};
    case Kind::es1:
      return {3, {0x11, 0x12, 0x13}};
    case Kind::es2:
    case Kind::es3:
      return {2, {1, 2, 3}};
    case Kind::es40:
    case Kind::cp790:
      return {2, {0, 1, 2, 3}};
    case Kind::stream:
      break;
  }
  return {18, {0x50, 0x4C, 0x43}};
}

/// Full-range BT.601, in place.
void ycbcr_to_rgb(Image& image) {
  const auto clamped = [](float value) {
    return static_cast<std::uint8_t>(std::clamp(std::lround(value), 0L, 255L));
  };
  for (std::size_t i = 0; i < image.plane(0).size(); ++i) {
    const float y = image.plane(0)[i];
    const auto cb = static_cast<float>(image.plane(1)[i] - 128);
    const auto cr = static_cast<float>(image.plane(2)[i] - 128);
    image.plane(0)[i] = clamped(y + 1.402F * cr);
    image.plane(1)[i] = clamped(y - 0.344136F * cb - 0.714136F * cr);
    image.plane(2)[i] = clamped(y + 1.772F * cb);
  }
}

Image turned_anticlockwise(const Image& data) {
  const auto [columns, rows] = data.size();
  Image page({rows, columns}, data.channels());
  for (int channel = 0; channel < data.channels(); ++channel) {
    const ByteView source = data.plane(channel);
    std::uint8_t* next = page.plane(channel).data();
    for (int column = columns - 1; column >= 0; --column) {
      for (int row = 0; row < rows; ++row) *next++ = source[row * columns + column];
    }
  }
  return page;
}

}  // namespace

bool JobReader::is_reset(ByteView bytes) {
  const Bytes reset = blank_command(reset_code, 12);
  return std::equal(bytes.begin(), bytes.end(), reset.begin(), reset.end());
}

JobReader::Event JobReader::take(ByteView& bytes) {
  if (bytes_wanted_ > 0) return take_plane_data(bytes);
  while (!bytes.empty()) {
    command_.push_back(bytes.front());
    bytes = bytes.subspan(1);
    if (command_.size() >= 2 && command_.size() == command_size()) {
      return obey(std::exchange(command_, {}));
    }
  }
  return Event::none;
}

std::size_t JobReader::command_size() const {
  const int code = command_code(command_);
  const Kind kind = machine_->kind;
  if (code == reset_code) return 12;
  if (kind == Kind::stream) {
    if (code == stream_code) return 32;
  } else if (code == init_code) {
    return kind == Kind::es2 || machine_->waits_for_footer() ? 16 : 12;
  } else if (code == plane_code || (code == footer_code && machine_->waits_for_footer())) {
    return 12;
  } else if (code == zero_footer_code && machine_->takes_zero_footer) {
    return 4;
  }
  throw Breach(
      fmt::format("No command of this model starts with {:02X} {:02X}.", command_[0], command_[1]));
}

JobReader::Event JobReader::obey(const Bytes& command) {
  const int code = command_code(command);
  if (code == init_code || code == stream_code) {
    begin_job(command);
    return Event::init;
  }
  if (code == plane_code) {
    begin_plane(command);
    return Event::plane_header;
  }
  expect_bytes(code == reset_code ? "reset" : "footer", command,
               blank_command(code, command.size()));
  if (code == reset_code) {
    *this = JobReader(*machine_);
    return Event::reset;
  }
  if (!std::exchange(footer_expected_, false)) {
    throw Breach("A footer came that does not follow a sheet's last plane.");
  }
  return Event::footer;
}

Stock JobReader::stock_asked_for(const Bytes& command) const {
  const PageCodes codes = page_codes(machine_->kind);
  for (const Stock stock : {Stock::p, Stock::l, Stock::c, Stock::w}) {
    const std::uint8_t code = codes.by_stock.at(static_cast<std::size_t>(stock));
    if (machine_->takes(stock) && code == command[codes.offset]) return stock;
  }
  throw Breach(fmt::format("This model has no page code {:02X}.", command[codes.offset]));
}

Bytes JobReader::proper_init(const Bytes& command) const {
  const Kind kind = machine_->kind;
  const PixelSize size = machine_->raster(stock_);
  Bytes proper = blank_command(command_code(command), command.size());
  const std::size_t page_offset = page_codes(kind).offset;
  proper[page_offset] = command[page_offset];
  if (proper.size() == 16) put_number(proper, 12, size.width * size.height);
  if (kind == Kind::es1) proper[2] = black_and_white_ ? 0x20 : 0x10;
  if (kind == Kind::es3 || kind == Kind::es40) proper[3] = black_and_white_ ? 1 : 0;
  if (kind == Kind::es2) {
    proper[4] = 2;
    proper[7] = black_and_white_ ? 1 : 0;
    proper[11] = stock_ == Stock::c ? 1 : 0;
  }
  if (kind == Kind::stream) {
    proper[3] = 0x40;
    proper[14] = proper[16] = 1;
    proper[23] = ycbcr_ ? 0 : 1;
    put_number(proper, 24, size.width);
    put_number(proper, 28, size.height);
  }
  return proper;
}

void JobReader::begin_job(const Bytes& command) {
  expect_end();
  const Kind kind = machine_->kind;
  stock_ = stock_asked_for(command);
  ycbcr_ = kind == Kind::stream && command[23] == 0;
  black_and_white_ =
      machine_->has_cassette() &&
      (kind == Kind::es1 ? command[2] == 0x20 : command[kind == Kind::es2 ? 7 : 3] == 1);
  expect_bytes("init block", command, proper_init(command));
  if (black_and_white_ && stock_ != Stock::p) {
    throw Breach("A black-and-white job asks for a size other than the postcard.");
  }
  planes_expected_ = black_and_white_ ? 1 : 3;
  planes_received_ = 0;
  footer_expected_ = false;
  data_ = Image(machine_->raster(stock_), planes_expected_);
  if (kind == Kind::stream) bytes_wanted_ = data_.plane(0).size();
}

void JobReader::begin_plane(const Bytes& command) {
  if (planes_received_ == planes_expected_) throw Breach("A plane came with no job open.");
  const std::size_t length = data_.plane(0).size();
  Bytes proper = blank_command(plane_code, 12);
  if (machine_->kind == Kind::cp || machine_->kind == Kind::cp10) {
    proper[2] = static_cast<std::uint8_t>(planes_received_);
    put_number(proper, 4, length);
  } else if (machine_->kind == Kind::es1) {
    proper[2] = black_and_white_ ? 2 : 1;
    proper[3] = static_cast<std::uint8_t>((2 << planes_received_) - 1);
    put_number(proper, 4, length);
  } else {
    proper[2] = static_cast<std::uint8_t>(planes_received_ + 1);
  }
  expect_bytes(fmt::format("header of plane {}", planes_received_ + 1), command, proper);
  bytes_wanted_ = length;
}

JobReader::Event JobReader::take_plane_data(ByteView& bytes) {
  // Yellow, magenta and cyan darken blue, green and red. A stream has cyan first.
  const bool stream = machine_->kind == Kind::stream;
  const std::span<std::uint8_t> plane =
      data_.plane(stream ? planes_received_ : planes_expected_ - 1 - planes_received_);
  const ByteView piece = bytes.first(std::min(bytes.size(), bytes_wanted_));
  const std::uint8_t invert = ycbcr_ ? 0 : 0xFF;
  std::transform(piece.begin(), piece.end(), plane.last(bytes_wanted_).begin(),
                 [invert](std::uint8_t value) -> std::uint8_t { return value ^ invert; });
  bytes = bytes.subspan(piece.size());
  bytes_wanted_ -= piece.size();
  if (bytes_wanted_ > 0) return Event::none;

  if (++planes_received_ < planes_expected_) {
    if (stream) bytes_wanted_ = plane.size();
    return Event::none;
  }
  footer_expected_ = machine_->waits_for_footer() || machine_->takes_zero_footer;
  return Event::last_plane;
}

void JobReader::expect_end() const {
  if (!command_.empty()) throw Breach("The job ends inside a command.");
  if (planes_received_ < planes_expected_) {
    throw Breach(
        fmt::format("The job ends after {} of its {} planes.", planes_received_, planes_expected_));
  }
  if (footer_expected_ && machine_->waits_for_footer()) throw Breach("The footer is missing.");
}

Image JobReader::develop() {
  Image sheet = std::exchange(data_, {});
  if (ycbcr_) ycbcr_to_rgb(sheet);
  if (sheet.width() > sheet.height()) return turned_anticlockwise(sheet);
  return sheet;
}

}  // namespace ribbon::simulators::selphy

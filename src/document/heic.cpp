// HEIC, through ribbon-heic-decoder. In the server, libheif's codecs would slow every start, could
// not be interrupted, and could crash it on a damaged file.

#include "document/heic.h"

#include <fmt/core.h>

#include <array>

#include "document/decoding.h"
#include "document/heic_header.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

constexpr ChildLimits heic_limits{.memory_mebibytes = 2048,
                                  .processor_time = std::chrono::seconds(120)};

/// In the build tree if this program runs from there, or else where it is installed.
std::string heic_decoder_path() {
  constexpr const char* name = "ribbon-heic-decoder";
  std::error_code ignored;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", ignored);
  for (const std::filesystem::path& folder :
       {self.parent_path() / "src/document", std::filesystem::path(RIBBON_LIBEXEC_DIRECTORY)}) {
    if (folder.is_absolute() && access((folder / name).c_str(), X_OK) == 0) return folder / name;
  }
  throw DocumentError(
      "HEIC needs the program ribbon-heic-decoder, which is missing. Reinstall, or send a JPEG.");
}

/// One run of the decoder. With "describe" it stops before the rows.
class HeicRun : public Rows {
 public:
  HeicRun(const InputFile& file, const char* action, const std::stop_token& stop)
      : child_({heic_decoder_path(), action, file.path()}, "The HEIC file", heic_limits, stop),
        stop_(stop) {
    constexpr std::uint32_t max_profile_bytes = 16 << 20;
    HeicHeader header;
    fill({reinterpret_cast<std::uint8_t*>(&header), sizeof header});
    if (header.version != HeicHeader::current_version) {
      throw DocumentError("The HEIC decoder is of another version. Restart the server.");
    }
    info_.size = checked_size(header.width, header.height);
    if (header.profile_bytes > max_profile_bytes) throw damaged("HEIC", "oversized profile");
    if (header.profile_bytes > 0) {
      fill(info_.color_space.emplace<Bytes>(header.profile_bytes));
    } else if (header.primaries == bt2020) {
      info_.color_space = Primaries{d65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}};
    } else if (header.primaries == display_p3) {
      info_.color_space = Primaries{d65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};
    }
  }

  [[nodiscard]] const PictureInfo& info() const { return info_; }
  [[nodiscard]] RowLayout layout() const override { return full_size_layout(info_.size, 3); }
  void read(std::span<std::uint8_t> rows) override { fill(rows); }

 private:
  static constexpr std::uint32_t bt2020 = 9;
  static constexpr std::uint32_t display_p3 = 12;

  void fill(std::span<std::uint8_t> into) {
    if (child_.fill(into)) return;
    if (child_.finish()) throw damaged("HEIC", "the picture ends early");
    if (const auto fault = heic_decoder_fault(stop_)) throw DocumentError(*fault);
    throw damaged("HEIC", child_.complaint());
  }

  Child child_;
  std::stop_token stop_;
  PictureInfo info_;
};

}  // namespace

std::optional<std::string> heic_decoder_fault(const std::stop_token& stop) {
  try {
    Child probe({heic_decoder_path(), "probe"}, "The HEIC file", heic_limits, stop);
    const bool has_codec = probe.line() == "hevc";
    if (!probe.finish()) {
      return fmt::format(
          "The HEIC decoder does not start ({}). Reinstall the packages libheif1 and libde265-0, "
          "or send a JPEG.",
          probe.complaint());
    }
    if (has_codec) return std::nullopt;
    return "HEIC needs a decoder that is not installed. Install the package "
           "libheif-plugin-libde265, or send a JPEG.";
  } catch (const DocumentError& error) {
    return error.what();
  }
}

// The file is a row of boxes, each of which starts with its length.
void check_heic_is_whole(const InputFile& file) {
  constexpr int max_boxes = 1000;
  std::uint64_t offset = 0;
  for (int box = 0; box < max_boxes && offset < file.size(); ++box) {
    const Bytes header = file.read(offset, 16);
    if (header.size() < 16) return;
    std::uint64_t length = big_endian_32(header, 0);
    if (length == 1)
      length = std::uint64_t{big_endian_32(header, 8)} << 32 | big_endian_32(header, 12);
    if (length < 8) return;
    if (length > file.size() - offset) {
      // Anything else is a maker's trailer.
      const std::string_view type = as_text(header).substr(4, 4);
      if (type == "mdat" || type == "meta") throw truncated("HEIC");
      return;
    }
    offset += length;
  }
}

std::unique_ptr<Document> open_heic(const SharedFile& file, const std::stop_token& stop) {
  check_heic_is_whole(*file);
  return single_picture(HeicRun(*file, "describe", stop).info(),
                        [file](const RowRequest&, const std::stop_token& pass_stop) {
                          return std::make_unique<HeicRun>(*file, "decode", pass_stop);
                        });
}

}  // namespace ribbon::document

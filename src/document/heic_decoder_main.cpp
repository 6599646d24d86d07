// ribbon-heic-decoder describe|decode FILE: writes a HeicHeader and what follows it. libheif turns
// the picture upright; HEIF's own boxes say how, and the EXIF orientation only repeats them.
// ribbon-heic-decoder probe: writes the line "hevc" if libheif has that codec.

#include <libheif/heif.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>

#include "core/handle.h"
#include "document/decoding.h"
#include "document/heic_header.h"

namespace ribbon::document {
namespace {

void check(const heif_error& error) {
  if (error.code == heif_error_Memory_allocation_error) throw std::bad_alloc();
  if (error.code != heif_error_Ok) throw Error(error.message);
}

void put(const void* data, std::size_t size) {
  if (size > 0 && std::fwrite(data, size, 1, stdout) != 1) throw Error("Cannot write.");
}

void put_header(const heif_image_handle* picture, int width, int height) {
  Bytes profile(heif_image_handle_get_raw_color_profile_size(picture));
  if (!profile.empty()) check(heif_image_handle_get_raw_color_profile(picture, profile.data()));
  HeicHeader header{.width = static_cast<std::uint32_t>(width),
                    .height = static_cast<std::uint32_t>(height),
                    .profile_bytes = static_cast<std::uint32_t>(profile.size())};
  heif_color_profile_nclx* coded = nullptr;
  if (heif_image_handle_get_nclx_color_profile(picture, &coded).code == heif_error_Ok) {
    header.primaries = coded->color_primaries;
    heif_nclx_color_profile_free(coded);
  }
  put(&header, sizeof header);
  put(profile.data(), profile.size());
}

void put_picture(const heif_image_handle* picture) {
  const bool alpha = heif_image_handle_has_alpha_channel(picture) != 0;
  const Handle<heif_decoding_options, heif_decoding_options_free> options(
      heif_decoding_options_alloc());
  options->convert_hdr_to_8bit = 1;
  heif_image* image = nullptr;
  check(heif_decode_image(picture, &image, heif_colorspace_RGB,
                          alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB,
                          options.get()));
  const Handle<heif_image, heif_image_release> owner(image);
  const int width = heif_image_get_width(image, heif_channel_interleaved);
  const int height = heif_image_get_height(image, heif_channel_interleaved);
  int stride = 0;
  std::uint8_t* row = heif_image_get_plane(image, heif_channel_interleaved, &stride);
  if (row == nullptr) throw Error("No picture.");

  put_header(picture, width, height);
  for (int y = 0; y < height; ++y, row += stride) {
    for (int x = 0; alpha && x < width; ++x) {
      const unsigned opacity = row[4 * x + 3];
      for (int c = 0; c < 3; ++c) row[3 * x + c] = on_white(row[4 * x + c], opacity);
    }
    put(row, static_cast<std::size_t>(width) * 3);
  }
}

/// The boxes that make up `content`, each from its length field on.
std::vector<std::span<std::uint8_t>> boxes_in(std::span<std::uint8_t> content) {
  std::vector<std::span<std::uint8_t>> boxes;
  while (content.size() >= 8) {
    const std::size_t length = big_endian_32(content, 0);
    if (length < 8 || length > content.size()) break;
    boxes.push_back(content.first(length));
    content = content.subspan(length);
  }
  return boxes;
}

std::string_view box_type(ByteView box) { return as_text(box).substr(4, 4); }

/// Since iOS 18, metadata and depth maps refer both to the photo and to its HDR version. libheif
/// before 1.18 refuses a file for that, so such references get a type that it skips.
void hide_shared_references(std::span<std::uint8_t> file) {
  constexpr std::size_t full_box_header = 12;
  for (const auto meta : boxes_in(file)) {
    if (box_type(meta) != "meta" || meta.size() < full_box_header) continue;
    for (const auto list : boxes_in(meta.subspan(full_box_header))) {
      if (box_type(list) != "iref" || list.size() < full_box_header) continue;
      const std::size_t id_bytes = list[8] == 0 ? 2 : 4;
      const std::size_t with_one_target = 8 + id_bytes + 2 + id_bytes;
      for (const auto reference : boxes_in(list.subspan(full_box_header))) {
        const std::string_view type = box_type(reference);
        if ((type == "cdsc" || type == "auxl") && reference.size() > with_one_target) {
          std::copy_n("skip", 4, &reference[4]);
        }
      }
    }
  }
}

/// Newer versions of libheif load their codecs as plug-ins, and one that fails need not be ours.
bool load_hevc_codec() {
  heif_init(nullptr);
  return heif_have_decoder_for_format(heif_compression_HEVC) != 0;
}

void run(std::string_view action, const char* path) {
  Bytes file(static_cast<std::size_t>(std::filesystem::file_size(path)));
  if (!std::ifstream(path).read(reinterpret_cast<char*>(file.data()), std::ssize(file))) {
    throw Error("Cannot read.");
  }
  hide_shared_references(file);

  if (!load_hevc_codec()) throw Error("No HEVC codec.");
  const Handle<heif_context, heif_context_free> context(heif_context_alloc());
  check(
      heif_context_read_from_memory_without_copy(context.get(), file.data(), file.size(), nullptr));
  heif_image_handle* picture = nullptr;
  check(heif_context_get_primary_image_handle(context.get(), &picture));
  const Handle<heif_image_handle, heif_image_handle_release> owner(picture);
  if (action == "decode") {
    put_picture(picture);
  } else {
    put_header(picture, heif_image_handle_get_width(picture),
               heif_image_handle_get_height(picture));
  }
}

}  // namespace
}  // namespace ribbon::document

int main(int argc, char** argv) {
  try {
    if (argc == 2 && std::string_view(argv[1]) == "probe") {
      if (ribbon::document::load_hevc_codec()) std::puts("hevc");
      return 0;
    }
    if (argc != 3) throw ribbon::Error("Usage: ribbon-heic-decoder describe|decode FILE, or probe");
    ribbon::document::run(argv[1], argv[2]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

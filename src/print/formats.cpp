#include "print/formats.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "document/decoding.h"
#include "document/foreign_format.h"
#include "document/format.h"
#include "document/input_file.h"

namespace ribbon::print {
namespace {

using document::Format;

constexpr std::pair<Format, std::string_view> page_formats[] = {
    {Format::jpeg, "image/jpeg"},
    {Format::png, "image/png"},
    {Format::heic, "image/heic"},
    {Format::webp, "image/webp"},
    {Format::avif, "image/avif"},
    {Format::pdf, "application/pdf"},
    {Format::pwg_raster, "image/pwg-raster"},
    {Format::apple_raster, "image/urf"},
};

constexpr std::pair<std::string_view, std::string_view> format_aliases[] = {
    {"", automatic_format},
    {"image/jpg", "image/jpeg"},
    {"image/heif", "image/heic"},
    {"application/vnd.cups-raw", raw_format},
};

bool is_drawn_here(std::string_view format) {
  return format == test_page_format || format == alignment_page_format;
}

std::string what_to_send(const Model& model) {
  return fmt::format("send JPEG, PNG, HEIC, WebP, AVIF, PDF, {}PWG raster or Apple raster",
                     model.prints_text ? "plain text, " : "");
}

}  // namespace

std::vector<std::string> document_formats(const Model& model) {
  std::vector<std::string> formats{std::string(automatic_format)};
  for (const auto& format : page_formats) formats.emplace_back(format.second);
  if (model.prints_text) formats.emplace_back(text_format);
  if (model.prints_raw) formats.emplace_back(raw_format);
  return formats;
}

std::string check_format(const Model& model, std::string_view label) {
  std::string format(label.substr(0, label.find_first_of("; ")));
  for (char& c : format) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  for (const auto& [alias, meaning] : format_aliases) {
    if (format == alias) format = meaning;
  }
  const auto formats = document_formats(model);
  if (!is_drawn_here(format) &&
      std::find(formats.begin(), formats.end(), format) == formats.end()) {
    throw DocumentError(fmt::format("Unsupported document-format \"{}\": {}.", label.substr(0, 80),
                                    what_to_send(model)));
  }
  return format;
}

std::string detect_format(const Model& model, const std::filesystem::path& file,
                          std::string_view label, const Options& /*options*/) {
  std::string claimed = check_format(model, label);
  if (is_drawn_here(claimed)) return claimed;
  const Bytes head = document::InputFile(file).read(0, document::sniff_bytes);
  if (head.empty()) throw DocumentError("The document is empty.");
  const Format found = document::sniff(head);
  if (claimed == raw_format) return claimed;
  for (const auto& [format, name] : page_formats) {
    if (format == found) return std::string(name);
  }
  const auto refusal = [&](std::string_view cause) {
    return DocumentError(fmt::format("{}: {}.", cause, what_to_send(model)));
  };
  if (const auto foreign = document::foreign_format(document::as_text(head))) {
    if (foreign->written_in_text && claimed == text_format) return claimed;
    throw refusal(fmt::format("The document is {}, which cannot be printed", foreign->name));
  }
  if (claimed != automatic_format && (claimed != text_format || found != Format::text)) {
    throw refusal(fmt::format("The document is not {}, as it claims to be", claimed));
  }
  if (found != Format::text) throw refusal("The document's format is not recognised");
  if (!model.prints_text) {
    throw refusal(fmt::format("The {} cannot print plain text (text/plain)", model.name));
  }
  return std::string(text_format);
}

bool is_text(std::string_view format) { return format.substr(0, format.find(';')) == text_format; }

}  // namespace ribbon::print

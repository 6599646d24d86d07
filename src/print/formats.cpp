#include "print/formats.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/charset.h"
#include "core/error.h"
#include "core/pjl.h"
#include "document/coded_text.h"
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

std::string what_to_send(const Model& model) {
  return fmt::format("send JPEG, PNG, HEIC, WebP, AVIF, PDF, {}PWG raster or Apple raster",
                     model.prints_text ? "plain text, " : "");
}

std::string in_small_letters(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string_view type_of(std::string_view label) {
  return label.substr(0, label.find_first_of("; "));
}

std::string charset_of(std::string_view label) {
  constexpr std::string_view parameter = ";charset=";
  std::string plain = in_small_letters(label);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '"'; });
  const std::size_t at = plain.find(parameter);
  if (at == std::string::npos) return {};
  plain.erase(0, at + parameter.size());
  plain.resize(std::min(plain.find(';'), plain.size()));
  // These are the words of file(1) and of mail for "no idea".
  return plain == "binary" || plain == "unknown-8bit" ? "" : plain;
}

std::string with_charset(std::string_view type, std::string_view charset) {
  return charset.empty() ? std::string(type) : fmt::format("{};charset={}", type, charset);
}

std::string_view value_of(const Options& options, std::string_view name) {
  const auto found = options.find(name);
  return found == options.end() ? "auto" : std::string_view(found->second);
}

/// EBCDIC and the like look like no text until they are decoded, which reading them checks.
bool needs_decoding_to_tell(std::string_view encoding) {
  return !encoding.empty() && !Charset(encoding).leaves_escapes_alone();
}

/// The start of the file. A printer of forms gets what is inside a PJL wrapper.
Bytes head_of(const Model& model, const std::filesystem::path& path) {
  const document::InputFile file(path);
  Bytes head = file.read(0, document::sniff_bytes);
  // The readers of pictures do not take a wrapper off.
  if (!model.prints_raw || document::sniff(head) == Format::pdf) return head;
  constexpr std::size_t longest_wrapper = 16 << 10;
  const Bytes longer = file.read(0, document::sniff_bytes + longest_wrapper);
  const std::string job = without_pjl(document::as_text(longer)).substr(0, document::sniff_bytes);
  const Bytes inner(job.begin(), job.end());
  const Format found = document::sniff(inner);
  return found == Format::text || found == Format::unknown ? inner : head;
}

}  // namespace

bool is_own_page(std::string_view format) {
  return format == test_page_format || format == alignment_page_format ||
         format == finished_sheet_format;
}

std::vector<std::string> document_formats(const Model& model) {
  std::vector<std::string> formats{std::string(automatic_format)};
  for (const auto& format : page_formats) formats.emplace_back(format.second);
  if (model.prints_text) formats.emplace_back(text_format);
  if (model.prints_raw) formats.emplace_back(raw_format);
  return formats;
}

std::string check_format(const Model& model, std::string_view label) {
  std::string format = in_small_letters(type_of(label));
  for (const auto& [alias, meaning] : format_aliases) {
    if (format == alias) format = meaning;
  }
  const auto formats = document_formats(model);
  if (!is_own_page(format) && std::find(formats.begin(), formats.end(), format) == formats.end()) {
    throw DocumentError(fmt::format("Unsupported document-format \"{}\": {}.", label.substr(0, 80),
                                    what_to_send(model)));
  }
  if (!model.prints_text || (format != text_format && format != automatic_format)) return format;
  const std::string charset = charset_of(label);
  if (!charset.empty()) (void)Charset(charset);
  return with_charset(format, charset);
}

std::string detect_format(const Model& model, const std::filesystem::path& file,
                          std::string_view label, const Options& options) {
  std::string checked = check_format(model, label);
  if (is_own_page(checked)) return checked;
  const Bytes head = head_of(model, file);
  if (head.empty()) throw DocumentError("The document is empty.");
  if (checked == raw_format) return checked;
  const Format found = document::sniff(head);
  for (const auto& [format, name] : page_formats) {
    if (format == found) return std::string(name);
  }

  const auto refusal = [&](std::string_view cause) {
    return DocumentError(fmt::format("{}: {}.", cause, what_to_send(model)));
  };
  const std::string_view claimed = type_of(checked);
  const auto foreign = document::foreign_format(document::as_text(head));
  if (foreign && !(foreign->written_in_text && claimed == text_format)) {
    throw refusal(fmt::format("The document is {}, which cannot be printed", foreign->name));
  }
  const std::string_view untyped =
      claimed == automatic_format ? value_of(options, "untyped-data") : "";
  const std::string encoding = named_encoding(checked, options);
  const bool has_encoding = value_of(options, "text-encoding") != "auto" ||
                            (!encoding.empty() && encoding != "us-ascii" && encoding != "utf-8");
  if (model.prints_raw &&
      (untyped == "raw" ||
       (untyped == "auto" &&
        document::is_printer_job(document::as_text(head), dialect_for(model), has_encoding)))) {
    return std::string(raw_format);
  }
  const bool text =
      foreign || found == Format::text || untyped == "text" || needs_decoding_to_tell(encoding);
  if (claimed != automatic_format && (claimed != text_format || !text)) {
    throw refusal(fmt::format("The document is not {}, as it claims to be", claimed));
  }
  if (!text) throw refusal("The document's format is not recognised");
  if (!model.prints_text) {
    throw refusal(fmt::format("The {} cannot print plain text (text/plain)", model.name));
  }
  return with_charset(text_format, charset_of(checked));
}

bool is_text(std::string_view format) { return type_of(format) == text_format; }

std::string named_encoding(std::string_view format, const Options& options) {
  std::string charset = charset_of(format);
  const std::string_view chosen = value_of(options, "text-encoding");
  // Some clients say one of these of every file, so they do not overrule the owner.
  const bool says_little = charset.empty() || charset == "us-ascii" || charset == "utf-8";
  return says_little && chosen != "auto" ? std::string(chosen) : charset;
}

Dialect dialect_for(const Model& model) { return model.speaks_escp ? Dialect::escp : Dialect::oki; }

}  // namespace ribbon::print

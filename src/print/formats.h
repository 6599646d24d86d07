#pragma once

#include <filesystem>
#include <string_view>

#include "core/model.h"
#include "core/printer_codes.h"
#include "renderer/programs.h"

namespace ribbon::print {

inline constexpr std::string_view automatic_format = "application/octet-stream";
inline constexpr std::string_view text_format = "text/plain";
inline constexpr std::string_view raw_format = "application/vnd.ribbon-printer-app.raw";
/// These two need no document.
using renderer::test_page_format;
inline constexpr std::string_view alignment_page_format =
    "application/vnd.ribbon-printer-app.alignment-page";
using renderer::finished_sheet_format;

/// Whether the format is one of those three, which get no frame and are not kept in an album.
bool is_own_page(std::string_view format);

/// The MIME types to advertise for a model.
std::vector<std::string> document_formats(const Model& model);

/// A client's label in its proper spelling, with its charset if it may be text. Throws
/// DocumentError if the model does not take it.
std::string check_format(const Model& model, std::string_view label);

/// What a file is. Its content decides; a label, or the job's `options` with the queue's defaults
/// filled in, can also make it raw. Throws DocumentError for something that the model cannot print.
std::string detect_format(const Model& model, const std::filesystem::path& file,
                          std::string_view label, const Options& options = {});

/// Text keeps its label's charset, as in "text/plain;charset=ibm852", so == will not do.
bool is_text(std::string_view format);

/// The format's charset, or else the option text-encoding. Empty if the content is to decide.
std::string named_encoding(std::string_view format, const Options& options);

Dialect dialect_for(const Model& model);

}  // namespace ribbon::print

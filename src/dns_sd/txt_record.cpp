#include "dns_sd/txt_record.h"

#include <fmt/format.h>

#include "ipp/capabilities.h"
#include "ipp/request.h"
#include "print/catalogue.h"
#include "print/formats.h"

namespace ribbon::dns_sd {
namespace {

std::string comma_list(const std::vector<std::string>& words) {
  std::string list;
  for (const std::string& word : words) list += (list.empty() ? "" : ",") + word;
  return list;
}

/// The Bonjour Printing Specification's class of the widest paper.
const char* paper_class(const Model& model) {
  Length widest;
  for (const Medium& medium : model.media) widest = std::max(widest, medium.width);
  if (widest < millimetres(210)) return "<legal-A4";
  return widest < inches(11) ? "legal-A4" : "tabloid-A3";
}

}  // namespace

std::vector<std::string> txt_record(const queue::Queue& queue, const std::string& page) {
  const Model& model = queue.driver().model();
  std::vector<std::string> formats = print::document_formats(model);
  std::erase(formats, print::automatic_format);
  const auto flag = [](bool set) { return set ? "T" : "F"; };
  const std::pair<const char*, std::string> keys[] = {
      {"txtvers", "1"},
      {"qtotal", "1"},
      {"rp", ipp::resource_of(queue).substr(1)},
      {"ty", print::make_and_model(model)},
      {"product", fmt::format("({})", print::make_and_model(model))},
      {"note", ipp::location_of(queue.settings())},
      {"adminurl", page},
      {"UUID", queue.uuid().substr(std::string_view("urn:uuid:").size())},
      {"pdl", comma_list(formats)},
      {"URF", comma_list(ipp::apple_raster_keywords(model))},
      {"kind", ipp::kind_of(model)},
      {"TLS", "1.2"},
      {"mopria-certified", ipp::mopria_version},
      {"air", "none"},
      {"priority", "0"},
      {"usb_MFG", model.make},
      {"usb_MDL", model.name},
      {"usb_CMD", std::string(ipp::command_set)},
      {"Color", flag(model.photo)},
      {"Copies", "T"},
      {"Collate", "T"},
      {"Duplex", "F"},
      {"Fax", "F"},
      {"Scan", "F"},
      {"PaperMax", paper_class(model)},
      {"PaperCustom", flag(model.custom_sizes.has_value())},
  };
  constexpr std::size_t longest_string = 255;
  std::vector<std::string> record;
  for (const auto& [key, value] : keys) {
    // Only the URL for a long name in another script can be too long, and half of one is no use.
    if (std::string pair = fmt::format("{}={}", key, value); pair.size() <= longest_string)
      record.push_back(std::move(pair));
  }
  return record;
}

}  // namespace ribbon::dns_sd

#include "ipp/contact.h"

#include <algorithm>

#include "print/bad_option.h"

namespace ribbon::ipp {
namespace {

std::string vcard_line(std::string_view field, std::string_view value) {
  if (value.empty()) return {};
  std::string line = fmt::format("{}:", field);
  for (const char c : value) {
    if (c == '\\' || c == ',' || c == ';') line += '\\';
    line += c;
  }
  return line + "\r\n";
}

std::string contact_uri(const std::string& email, std::string telephone) {
  std::erase(telephone, ' ');
  std::string uri = email.empty() ? "tel:" : "mailto:";
  for (const unsigned char c : email.empty() ? telephone : email) {
    const bool plain =
        std::isalnum(c) != 0 || std::string_view("@+-._()").find(static_cast<char>(c)) != uri.npos;
    uri += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return uri;
}

}  // namespace

void add_contact(Attributes& to, const queue::Settings& settings) {
  const std::string name = settings.get("contact-name");
  const std::string email = settings.get("contact-email");
  const std::string telephone = settings.get("contact-telephone");
  if (name.empty() && email.empty() && telephone.empty()) return to.no_value("printer-contact-col");
  Attributes contact;
  contact.string("contact-name", IPP_TAG_NAME, name);
  if (!email.empty() || !telephone.empty())
    contact.string("contact-uri", IPP_TAG_URI, contact_uri(email, telephone));
  contact.text("contact-vcard", fmt::format("BEGIN:VCARD\r\nVERSION:4.0\r\n{}{}{}END:VCARD\r\n",
                                            vcard_line("FN", name), vcard_line("EMAIL", email),
                                            vcard_line("TEL", telephone)));
  to.collection("printer-contact-col", contact);
}

void read_contact(ipp_t* collection, Options& settings) {
  const std::string uri = ipp_string(collection, "contact-uri");
  const std::string address = uri.substr(uri.find(':') + 1);
  if (!uri.empty() && !uri.starts_with("mailto:") && !uri.starts_with("tel:"))
    throw print::BadOption("printer-contact-col", uri, "give a mailto: or tel: URI");
  settings["contact-name"] = ipp_string(collection, "contact-name");
  settings["contact-email"] = uri.starts_with("mailto:") ? address : "";
  settings["contact-telephone"] = uri.starts_with("tel:") ? address : "";
}

}  // namespace ribbon::ipp

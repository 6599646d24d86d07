#include "ipp/message.h"

namespace ribbon::ipp {

std::string ipp_string(ipp_t* message, const char* name, std::string_view fallback) {
  const char* value = ippGetString(ippFindAttribute(message, name, IPP_TAG_ZERO), 0, nullptr);
  return value != nullptr ? value : std::string(fallback);
}

std::optional<int> ipp_integer(ipp_t* message, const char* name) {
  ipp_attribute_t* attribute = ippFindAttribute(message, name, IPP_TAG_INTEGER);
  return attribute != nullptr ? std::optional(ippGetInteger(attribute, 0)) : std::nullopt;
}

bool ipp_is_true(ipp_t* message, const char* name) {
  return ippGetBoolean(ippFindAttribute(message, name, IPP_TAG_BOOLEAN), 0) != 0;
}

std::vector<ipp_attribute_t*> ipp_attributes(ipp_t* message) {
  std::vector<ipp_attribute_t*> attributes;
  for (auto* each = ippFirstAttribute(message); each != nullptr; each = ippNextAttribute(message)) {
    if (ippGetName(each) != nullptr) attributes.push_back(each);
  }
  return attributes;
}

void Attributes::strings(const std::string& name, ipp_tag_t type,
                         const std::vector<std::string>& values) {
  std::vector<const char*> pointers;
  pointers.reserve(values.size());
  for (const std::string& value : values) pointers.push_back(value.c_str());
  ippAddStrings(get(), group_, type, name.c_str(), static_cast<int>(values.size()), nullptr,
                pointers.data());
}

void Attributes::octets(const std::string& name, std::string_view value) {
  ippAddOctetString(get(), group_, name.c_str(), value.data(), static_cast<int>(value.size()));
}

void Attributes::integers(const std::string& name, ipp_tag_t type, const std::vector<int>& values) {
  ippAddIntegers(get(), group_, type, name.c_str(), static_cast<int>(values.size()), values.data());
}

void Attributes::range(const std::string& name, int lowest, int highest) {
  ippAddRange(get(), group_, name.c_str(), lowest, highest);
}

void Attributes::boolean(const std::string& name, bool value) {
  ippAddBoolean(get(), group_, name.c_str(), static_cast<char>(value));
}

void Attributes::date(const std::string& name, std::time_t time) {
  ippAddDate(get(), group_, name.c_str(), ippTimeToDate(time));
}

void Attributes::no_value(const std::string& name) {
  ippAddOutOfBand(get(), group_, IPP_TAG_NOVALUE, name.c_str());
}

void Attributes::collections(const std::string& name, const std::vector<Attributes>& values) {
  std::vector<const ipp_t*> pointers;
  pointers.reserve(values.size());
  for (const Attributes& value : values) pointers.push_back(value.get());
  ippAddCollections(get(), group_, name.c_str(), static_cast<int>(values.size()), pointers.data());
}

void Attributes::collection(const std::string& name, const Attributes& value) {
  ippAddCollection(get(), group_, name.c_str(), value.get());
}

Wanted::Wanted(ipp_t* request)
    : names_(ippCreateRequestedArray(request)),
      all_(!names_ ||
           ippContainsString(ippFindAttribute(request, "requested-attributes", IPP_TAG_KEYWORD),
                             "all") != 0) {}

bool Wanted::has(const char* name) const {
  if (cupsArrayFind(names_.get(), const_cast<char*>(name)) != nullptr) return true;
  // It is long, so PWG 5100.7 leaves it out of "all".
  return all_ && std::string_view(name) != "media-col-database";
}

void Wanted::copy(const Attributes& attributes, ipp_t* to) const {
  for (ipp_attribute_t* attribute : ipp_attributes(attributes.get())) {
    if (has(ippGetName(attribute))) ippCopyAttribute(to, attribute, 0);
  }
}

}  // namespace ribbon::ipp

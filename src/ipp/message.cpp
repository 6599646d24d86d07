#include "ipp/message.h"

#include <algorithm>
#include <utility>

#include "print/option_values.h"

namespace ribbon::ipp {

std::string ipp_string(ipp_t* message, const char* name, std::string_view fallback) {
  ipp_attribute_t* attribute = ippFindAttribute(message, name, IPP_TAG_ZERO);
  int size = 0;
  if (const void* octets = ippGetOctetString(attribute, 0, &size))
    return {static_cast<const char*>(octets), static_cast<std::size_t>(size)};
  const char* value = ippGetString(attribute, 0, nullptr);
  return value != nullptr ? value : std::string(fallback);
}

std::string ipp_keyword(ipp_t* message, const char* name, std::string_view fallback) {
  return print::lower_case(ipp_string(message, name, fallback));
}

std::optional<int> ipp_integer(ipp_t* message, const char* name) {
  ipp_attribute_t* attribute = ippFindAttribute(message, name, IPP_TAG_INTEGER);
  return attribute != nullptr ? std::optional(ippGetInteger(attribute, 0)) : std::nullopt;
}

bool ipp_is_true(ipp_t* message, const char* name) {
  return ippGetBoolean(ippFindAttribute(message, name, IPP_TAG_BOOLEAN), 0) != 0;
}

bool asks_for_exactly(ipp_t* request, std::initializer_list<const char*> names) {
  ipp_attribute_t* wanted = ippFindAttribute(request, "requested-attributes", IPP_TAG_KEYWORD);
  return std::ssize(names) == ippGetCount(wanted) &&
         std::all_of(names.begin(), names.end(),
                     [&](const char* name) { return ippContainsString(wanted, name) != 0; });
}

std::vector<ipp_attribute_t*> ipp_attributes(ipp_t* message) {
  std::vector<ipp_attribute_t*> attributes;
  for (auto* each = ippFirstAttribute(message); each != nullptr; each = ippNextAttribute(message)) {
    if (ippGetName(each) != nullptr) attributes.push_back(each);
  }
  return attributes;
}

std::vector<IppMessage> ipp_groups(ipp_t* message, ipp_tag_t tag) {
  std::vector<IppMessage> groups;
  bool inside = false;
  for (auto* each = ippFirstAttribute(message); each != nullptr; each = ippNextAttribute(message)) {
    const bool was_inside = std::exchange(inside, ippGetGroupTag(each) == tag);
    if (inside && !was_inside) groups.emplace_back(ippNew());
    if (inside) ippCopyAttribute(groups.back().get(), each, 0);
  }
  return groups;
}

void Attributes::strings(const std::string& name, ipp_tag_t type,
                         const std::vector<std::string>& values) {
  std::vector<const char*> pointers;
  pointers.reserve(values.size());
  for (const std::string& value : values) pointers.push_back(value.c_str());
  ippAddStrings(get(), group_, type, name.c_str(), static_cast<int>(values.size()), nullptr,
                pointers.data());
}

void Attributes::octets(const std::string& name, const std::vector<std::string>& values) {
  ipp_attribute_t* attribute = nullptr;
  for (const std::string& value : values) {
    const int size = static_cast<int>(value.size());
    if (attribute == nullptr) {
      attribute = ippAddOctetString(get(), group_, name.c_str(), value.data(), size);
    } else {
      ippSetOctetString(get(), &attribute, ippGetCount(attribute), value.data(), size);
    }
  }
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

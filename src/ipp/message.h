#pragma once

#include <cups/ipp.h>

#include <ctime>
#include <optional>
#include <string>
#include <vector>

#include "core/handle.h"

namespace ribbon::ipp {

using IppMessage = Handle<ipp_t, ippDelete>;

/// The first value of an attribute that holds a string or octets, or else `fallback`.
std::string ipp_string(ipp_t* message, const char* name, std::string_view fallback = {});
/// Likewise, in small letters: some clients capitalise keywords.
std::string ipp_keyword(ipp_t* message, const char* name, std::string_view fallback = {});
std::optional<int> ipp_integer(ipp_t* message, const char* name);
bool ipp_is_true(ipp_t* message, const char* name);
/// Whether requested-attributes has these names and no others.
bool asks_for_exactly(ipp_t* request, std::initializer_list<const char*> names);
/// The named attributes, in order.
std::vector<ipp_attribute_t*> ipp_attributes(ipp_t* message);

/// A copy of each group that has this tag, in order.
std::vector<IppMessage> ipp_groups(ipp_t* message, ipp_tag_t tag);

/// Builds the attributes of one group, or the members of a collection. An empty list adds nothing.
class Attributes {
 public:
  explicit Attributes(ipp_tag_t group = IPP_TAG_ZERO) : group_(group), message_(ippNew()) {}

  void strings(const std::string& name, ipp_tag_t type, const std::vector<std::string>& values);
  void string(const std::string& name, ipp_tag_t type, std::string_view value) {
    strings(name, type, {std::string(value)});
  }
  void keywords(const std::string& name, const std::vector<std::string>& values) {
    strings(name, IPP_TAG_KEYWORD, values);
  }
  void keyword(const std::string& name, std::string_view value) {
    string(name, IPP_TAG_KEYWORD, value);
  }
  void text(const std::string& name, std::string_view value) { string(name, IPP_TAG_TEXT, value); }
  void octets(const std::string& name, const std::vector<std::string>& values);
  void integers(const std::string& name, ipp_tag_t type, const std::vector<int>& values);
  void integer(const std::string& name, int value) { integers(name, IPP_TAG_INTEGER, {value}); }
  void range(const std::string& name, int lowest, int highest);
  void boolean(const std::string& name, bool value);
  void date(const std::string& name, std::time_t time);
  void no_value(const std::string& name);
  void collections(const std::string& name, const std::vector<Attributes>& values);
  void collection(const std::string& name, const Attributes& value);

  [[nodiscard]] ipp_t* get() const { return message_.get(); }
  [[nodiscard]] ipp_tag_t group() const { return group_; }

 private:
  ipp_tag_t group_;
  IppMessage message_;
};

/// The attributes that a request asks for.
class Wanted {
 public:
  explicit Wanted(ipp_t* request);

  [[nodiscard]] bool has(const char* name) const;
  /// Appends those of `attributes` that are wanted.
  void copy(const Attributes& attributes, ipp_t* to) const;

 private:
  Handle<cups_array_t, cupsArrayDelete> names_;  ///< Null for all.
  bool all_;
};

}  // namespace ribbon::ipp

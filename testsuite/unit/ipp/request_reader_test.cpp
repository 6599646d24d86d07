#include "ipp/request_reader.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "ipp/message.h"

namespace ribbon::ipp {
namespace {

using namespace std::string_literals;

std::string wire_field(int tag, const std::string& name, const std::string& value) {
  const auto counted = [](const std::string& text) {
    return std::string{static_cast<char>(text.size() >> 8), static_cast<char>(text.size())} + text;
  };
  return static_cast<char>(tag) + counted(name) + counted(value);
}

std::string times(int count, const std::string& text) {
  std::string all;
  for (; count > 0; --count) all += text;
  return all;
}

std::string nested_collections(int depth) {
  const std::string inner =
      wire_field(IPP_TAG_MEMBERNAME, "", "m") + wire_field(IPP_TAG_BEGIN_COLLECTION, "", "");
  return wire_field(IPP_TAG_BEGIN_COLLECTION, "c", "") + times(depth - 1, inner) +
         times(depth, wire_field(IPP_TAG_END_COLLECTION, "", ""));
}

class RequestReader : public ::testing::Test {
 protected:
  /// Print-Job number 7, with these attributes and a document.
  static std::string with(const std::string& attributes) {
    return "\2\0\0\2\0\0\0\7\1"s + attributes + "\3document";
  }
  Reception read(const std::string& bytes) {
    rest = bytes;
    request.reset(ippNew());
    std::size_t at = 0;
    const auto source = [&](std::span<std::uint8_t> into) {
      if (into.size() > bytes.size() - at) return false;
      std::copy_n(bytes.data() + at, into.size(), into.begin());
      at += into.size();
      return true;
    };
    const Reception reception = read_request(source, request.get());
    rest.erase(0, at);
    return reception;
  }

  IppMessage request;
  std::string rest;
};

TEST_F(RequestReader, StopsAtTheDocument) {
  ASSERT_EQ(
      read(with(wire_field(IPP_TAG_STRING, "document-password", "\3\3") + nested_collections(4))),
      Reception::whole);
  EXPECT_EQ(ipp_string(request.get(), "document-password"), "\3\3");
  EXPECT_EQ(rest, "document");
}

TEST_F(RequestReader, ReadsNoFurtherThanALimitAndKeepsWhatTheReplyNeeds) {
  const std::string text = wire_field(IPP_TAG_TEXT, "t", std::string(30000, 'x'));
  const std::string flag = wire_field(IPP_TAG_BOOLEAN, "b", "\1");
  EXPECT_EQ(read(with(times(8, text))), Reception::whole);
  EXPECT_EQ(read(with(times(9000, flag))), Reception::whole);
  for (const std::string& attributes :
       {times(100, text), times(20000, flag), times(20000, "\2"), nested_collections(17)}) {
    EXPECT_EQ(read(with(attributes)), Reception::too_large);
    EXPECT_LT(attributes.size() - rest.size(), 2 * most_attribute_bytes);
    EXPECT_EQ(ippGetRequestId(request.get()), 7);
    EXPECT_EQ(ipp_string(request.get(), "attributes-charset"), "utf-8");
  }
}

TEST_F(RequestReader, RefusesWhatIsCutShortOrCouldHideItsDepth) {
  const std::string whole = with(nested_collections(2));
  for (std::size_t size = 0; size <= whole.find("\3document"); ++size)
    EXPECT_EQ(read(whole.substr(0, size)), Reception::malformed) << size;
  for (const int tag : {IPP_TAG_END_COLLECTION, IPP_TAG_EXTENSION, IPP_TAG_INTEGER})
    EXPECT_EQ(read(with(wire_field(tag, "x", ""))), Reception::malformed) << tag;
}

}  // namespace
}  // namespace ribbon::ipp

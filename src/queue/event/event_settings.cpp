#include "queue/event/event_settings.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <sstream>

#include "print/bad_option.h"
#include "print/frames/artwork.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/picture_size.h"

namespace ribbon::queue {
namespace {

/// Without the spaces around them, and without empty ones.
std::vector<std::string> listed_items(const std::string& list) {
  std::vector<std::string> items;
  std::istringstream stream(list);
  for (std::string item; std::getline(stream >> std::ws, item, ',');) {
    item.erase(item.find_last_not_of(' ') + 1);
    if (!item.empty()) items.push_back(item);
  }
  return items;
}

bool is_mac_address(std::string_view text) {
  constexpr std::string_view form = "00:00:00:00:00:00";
  return std::ranges::equal(text, form, [](unsigned char given, char wanted) {
    return wanted == ':' ? given == ':' : std::isxdigit(given) != 0;
  });
}

/// The one spelling of an IP address, a MAC address or "localhost". Empty for anything else.
std::string spelled_alike(std::string_view given) {
  std::string text = print::lower_case(given);
  // libcups writes "[v1.fe80::1+eth0]".
  if (text.starts_with('[')) text.erase(0, text.starts_with("[v1.") ? 4 : 1);
  text.erase(std::min(text.find_first_of("]+%"), text.size()));
  if (text == "localhost" || is_mac_address(text)) return text;
  for (const int family : {AF_INET, AF_INET6}) {
    in6_addr binary{};
    std::array<char, INET6_ADDRSTRLEN> spelled{};
    if (inet_pton(family, text.c_str(), &binary) != 1) continue;
    text = inet_ntop(family, &binary, spelled.data(), spelled.size());
    return text == "::1" || text.starts_with("127.") ? "localhost" : text;
  }
  return {};
}

bool is_listed(const Sender& sender, const std::string& list) {
  return std::ranges::any_of(listed_items(list), [&](const std::string& item) {
    const std::string address = spelled_alike(item);
    return !address.empty() && (address == spelled_alike(sender.address) ||
                                address == spelled_alike(sender.link_address));
  });
}

void check_guests_choices(Options& asked, const Settings& settings) {
  if (const auto frame = asked.find("frame"); frame != asked.end()) {
    const std::vector<std::string> offered = frames_for_guests(settings);
    if (std::ranges::count(offered, print::frame_name(frame->second)) == 0) {
      throw print::BadOption("frame", frame->second,
                             fmt::format("the owner offers guests {}", fmt::join(offered, ", ")));
    }
  }
  if (const auto caption = asked.find("caption"); caption != asked.end()) {
    // A guest with nothing to say gets the owner's caption.
    if (caption->second.find_first_not_of(' ') == std::string::npos) {
      asked.erase(caption);
    } else if (caption->second != settings.get("caption") &&
               settings.get("guest-captions") != "true") {
      throw print::BadOption("caption", caption->second, "the owner does not let guests write one");
    }
  }
  if (const auto size = asked.find("picture-size");
      size != asked.end() && size->second != settings.get("picture-size") &&
      print::parse_picture_size(size->second) && !guests_may_choose_size(settings)) {
    throw print::BadOption("picture-size", size->second, "the owner's frame is on every print");
  }
}

}  // namespace

void add_event_settings(std::vector<OptionSpec>& specs, const Model& model) {
  const std::vector<Choice> no_or_yes{{"false", "No"}, {"true", "Yes"}};
  specs.insert(
      specs.end(),
      {print::integer_option("event-sheets", "Sheets for the event", 0, 0, 999'999,
                             "Guests can print until the trip counter shows this. 0 is no limit."),
       print::text_option("guest-exempt", "Exempt from guests' limits",
                          "IP or MAC addresses, with commas, such as the booth's computer.")});
  if (!model.photo) return;
  specs.insert(
      specs.end(),
      {print::text_option("guest-frames", "Other frames for guests",
                          "Names, with commas. Without any, guests get the printer's frame."),
       print::keyword_option("guest-captions", "Guests may write the caption", no_or_yes),
       print::text_option("frame-exempt", "Exempt from frame and caption",
                          "IP or MAC addresses, with commas, of booths that frame their own "
                          "prints. This computer is localhost."),
       print::keyword_option("album", "Keep an album", no_or_yes,
                             "Each printed photo is kept, as it was sent and as it was printed."),
       print::integer_option("album-size", "Disk space for the album", 0, 0, 9'999'999,
                             "In MiB. 0 is half of the disk.")});
}

void check_event_setting(std::string_view name, const std::string& value,
                         const std::filesystem::path& state_directory) {
  if (name == "frame") print::check_frame(print::frame_name(value), state_directory);
  for (const std::string& item : listed_items(value)) {
    if (name == "guest-frames" && !print::FrameFolder(state_directory).has(print::frame_name(item)))
      throw print::BadOption(name, item, "there is no frame of that name");
    if ((name == "guest-exempt" || name == "frame-exempt") && spelled_alike(item).empty())
      throw print::BadOption(name, item, "list IP or MAC addresses, such as 192.168.1.20");
  }
}

bool is_exempt(const Sender& sender, const Settings& settings) {
  return is_listed(sender, settings.get("guest-exempt"));
}

JobRequest under_event_rules(JobRequest request, const Settings& settings) {
  if (is_exempt(request.sender, settings)) request.guest = false;
  if (!settings.driver().model().photo) return request;
  if (is_listed(request.sender, settings.get("frame-exempt"))) {
    // It need not have the owner's, and may say so itself.
    if (const auto frame = request.options.find("frame");
        frame != request.options.end() && print::frame_name(frame->second) == print::no_frame) {
      request.options.erase(frame);
    }
    if (request.guest) check_guests_choices(request.options, settings);
    request.options.emplace("frame", print::no_frame);
    request.options.emplace("caption", "");
  } else if (request.guest) {
    check_guests_choices(request.options, settings);
  }
  return request;
}

std::vector<std::string> frames_for_guests(const Settings& settings) {
  std::vector<std::string> names{print::frame_name(settings.get("frame"))};
  for (const std::string& item : listed_items(settings.get("guest-frames"))) {
    std::string name = print::frame_name(item);
    if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  }
  return names;
}

bool guests_may_choose_size(const Settings& settings) {
  return std::ranges::count(frames_for_guests(settings), print::no_frame) > 0;
}

}  // namespace ribbon::queue

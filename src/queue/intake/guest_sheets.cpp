#include "queue/intake/guest_sheets.h"

#include <algorithm>
#include <limits>

#include "core/refusal.h"
#include "print/formats.h"
#include "print/sheets.h"
#include "print/ticket.h"
#include "renderer/unavailable.h"

namespace ribbon::queue {
namespace {

/// Some clients close their side once they have sent a request, and still wait for the reply.
constexpr std::chrono::seconds shortest_count{2};
constexpr std::chrono::seconds longest_count{60};

/// Throws Interrupted if it is given up.
int count_in_background(GuestDocuments& job, const Driver& driver, const Ticket& ticket,
                        const Clock& clock, TimePoint start) {
  // A document that came before there was a limit has not been counted.
  job.pages.erase(std::find(job.pages.begin(), job.pages.end(), 0), job.pages.end());
  std::stop_source stop;
  const renderer::Priority priority(renderer::Urgency::count, job.sender);
  const std::shared_future<int> sheets = std::async(print::in_background, [&] {
    while (job.pages.size() < job.sources.size()) {
      job.pages.push_back(print::count_pages(driver, job.sources[job.pages.size()], ticket,
                                             stop.get_token(), priority));
    }
    return print::count_sheets(job.sources, job.pages, ticket);
  });
  return print::await(sheets, [&] {
    const Duration taken = clock.now() - start;
    if (taken > longest_count || (taken > shortest_count && job.abandoned && job.abandoned()))
      stop.request_stop();
    return false;  // The count ends by itself, and must not outlive `job`.
  });
}

}  // namespace

int count_guest_sheets(GuestDocuments& job, const Settings& settings, Clock& clock) {
  // Such a sheet would bypass the owner's frame and album.
  if (std::ranges::count(job.sources, print::finished_sheet_format, &print::Source::format) > 0)
    throw Refusal(Refusal::Cause::forbidden, "Only the owner can send a document of that format.");
  const bool limited = settings.number("guest-sheets") > 0 || settings.number("event-sheets") > 0;
  if (!limited && settings.get("guest-approval") != "true") return 0;
  // The owner can approve a job whose length is unknown, but no limit can be applied to one.
  const auto uncounted = [limited](Refusal::Cause cause, const std::string& why) {
    return limited ? throw Refusal(cause, why) : 0;
  };
  job.options.erase("color-profile");  // It may be amiss, which is not the guest's affair.
  const Driver& driver = settings.driver();
  const Ticket ticket = print::make_ticket(driver, job.options, settings.state_directory());
  const TimePoint start = clock.now();
  const std::string later = "The server cannot count the pages just now: try again later.";
  for (int tries = 1;; ++tries) {
    try {
      const std::int64_t pages = count_in_background(job, driver, ticket, clock, start);
      return static_cast<int>(
          std::min<std::int64_t>(pages * ticket.copies, std::numeric_limits<int>::max()));
    } catch (const DocumentError&) {
      if (job.complete || ticket.page_ranges.empty()) throw;
      return 0;  // The range may begin in a later document.
    } catch (const Interrupted&) {
      if (clock.now() - start <= longest_count)
        throw Refusal(Refusal::Cause::not_possible, "The job was given up while it was counted.");
      return uncounted(Refusal::Cause::no_space, later);
    } catch (const renderer::Unavailable&) {
      if (tries == 5) return uncounted(Refusal::Cause::no_space, later);
    } catch (const ShortageError& shortage) {
      if (tries == 5) return uncounted(Refusal::Cause::no_space, shortage.what());
    }
    clock.sleep(std::chrono::seconds(1), {});
  }
}

}  // namespace ribbon::queue

#pragma once

#include <memory>
#include <string_view>

#include "core/link.h"
#include "core/model.h"
#include "core/note_store.h"
#include "core/page.h"
#include "core/status.h"
#include "core/ticket.h"

namespace ribbon {

/// Why a job is to stop before its last sheet.
enum class StopCause { pause, shutdown, cancel };

struct UpcomingSheet {
  Ticket ticket;
  std::shared_ptr<const Page> page;
};

/// A job as a driver sees it: the sheets still to print, in order, with copies spelled out.
class SheetFeed {
 public:
  virtual ~SheetFeed() = default;

  [[nodiscard]] virtual const Ticket& ticket() const = 0;
  /// Differs from job to job, and stays the same while one job is tried again.
  [[nodiscard]] virtual std::uint64_t job_key() const = 0;
  [[nodiscard]] virtual int remaining() const = 0;
  /// The page for the next sheet, or for the one `ahead` after it. Copies of a one-page document
  /// are the same object. Throws DocumentError or Interrupted, so call it before feeding paper.
  virtual std::shared_ptr<const Page> peek(int ahead) = 0;
  /// What a message calls the sheet that peek() gives: "sheet 2 of job 7".
  [[nodiscard]] virtual std::string sheet_name(int /*ahead*/) const { return "a sheet"; }
  /// The next `count` sheets have come out. They are never offered again, even after a power cut.
  virtual void printed(int count) = 0;

  /// Call with every status read, changed or not, and between the pieces of a long write: the
  /// calls also show that the printer is alive.
  virtual void report(const Status& status) = 0;
  /// The job was cancelled, or the server is stopping. Finish a sheet that is moving, start no
  /// other, and stop waiting for a person.
  [[nodiscard]] virtual bool stop_requested() const = 0;
  /// Ask it afresh each time while stop_requested(): a pause can become a shutdown or a cancel.
  [[nodiscard]] virtual StopCause stop_cause() const { return StopCause::cancel; }
  /// True once for each time that the owner has said "try now", which ends a wait between attempts.
  virtual bool take_retry_request() { return false; }

  /// For a printer that makes two prints on one panel, when this job has one sheet left: the job
  /// that is next in line, if `fits` accepts its ticket. It waits for that job's page, never for a
  /// job. The result lasts until this print() returns or partner() is called again.
  virtual SheetFeed* partner(const std::function<bool(const Ticket&)>& /*fits*/) { return nullptr; }
  /// For a printer that buffers sheets: the job `place` places behind this one, counted from 1. A
  /// job that has not been returned before is taken only if `fits` accepts its ticket, and only if
  /// all those before it have been. It waits as partner() does. The results last until the last
  /// print() of this feed returns.
  virtual SheetFeed* following(int /*place*/, const std::function<bool(const Ticket&)>& /*fits*/) {
    return nullptr;
  }
  /// The first two sheets of the jobs in line after this one and its partner, as far as their pages
  /// are ready, for a driver that can work ahead. It never waits, and promises nothing.
  virtual std::vector<UpcomingSheet> upcoming() { return {}; }
};

using LateSheets = std::function<void(std::uint64_t job_key, int count)>;

/// The exchange with one printer. It outlives jobs and connections, so that after a reconnection
/// it can tell what became of the sheet that was under way. One thread uses it at a time.
class Conversation {
 public:
  virtual ~Conversation() = default;

  /// Where to note what must outlast the server. Called first, if at all, and again if the printer
  /// has moved to a port for which an earlier run left a note. `notes` outlasts the conversation.
  virtual void keep_notes_in(NoteStore& /*notes*/) {}
  /// `store` is told, as soon as it is seen, of sheets that have come out for a job whose feed is
  /// not at hand: during poll(), withdraw() or another job's print(). They are then never told to
  /// that job's feed. Called before the first poll() or print(), if at all.
  virtual void on_late_sheets(const LateSheets& /*store*/) {}
  /// The key of each job that has a sheet which the printer may have finished, or may yet finish by
  /// itself. No other printer may be given that sheet.
  [[nodiscard]] virtual std::vector<std::uint64_t> unsettled_jobs() const { return {}; }
  /// Makes it impossible that the printer finishes such a sheet later, as far as that can be done
  /// now. unsettled_jobs() tells the outcome. Quick, and feeds nothing.
  virtual void withdraw(const Link& /*link*/) {}
  /// The printer's state between jobs. Called about once a second; quick, and feeds nothing new.
  virtual Status poll(const Link& link) = 0;
  /// Prints until no sheet remains or a stop is requested. Whatever a person can cure, it reports
  /// and waits out. After a TransportError it is called again, over a new link, with the same
  /// feed; an OptionError, such as for a missing vendor table, makes the job wait for the owner;
  /// any other Error fails the job.
  virtual void print(const Link& link, SheetFeed& feed) = 0;
};

struct TypesetText {
  std::vector<TextPage> pages;
  std::string note;  ///< For the job's message, such as which characters were replaced.
};

struct RawForms {
  std::vector<std::size_t> ends;  ///< Of each form. The last is the job's size.
  std::string note;               ///< For the job's message.
};

/// The whole forms at the start of data that is still arriving.
struct FinishedForms {
  std::size_t size = 0;
  Bytes settings;  ///< Commands that bring a printer that has been reset to its state after them.
};

/// One printer model's language. It holds no state, and any thread may use it.
class Driver {
 public:
  virtual ~Driver() = default;

  [[nodiscard]] virtual const Model& model() const = 0;
  /// Throws OptionError for values that are each allowed but cannot be printed together.
  virtual void check(const Ticket& /*ticket*/) const {}
  [[nodiscard]] virtual Canvas canvas(const Ticket& ticket) const = 0;
  /// Breaks text, whose lines end in '\n', into forms. Only for a model that prints text.
  [[nodiscard]] virtual TypesetText typeset(std::u32string_view text, const Ticket& ticket) const;
  /// Finds the forms of a job in the printer's language. Only for a model that prints raw jobs.
  [[nodiscard]] virtual RawForms split_raw(ByteView job, const Ticket& ticket) const;
  /// `data` is text unless `raw`, and may end inside a command.
  [[nodiscard]] virtual FinishedForms finished_forms(ByteView /*data*/, bool /*raw*/,
                                                     const Ticket& /*ticket*/) const {
    return {};
  }
  /// What the user should know about how a raster will print, or nothing.
  [[nodiscard]] virtual std::string note_on(const Image& /*page*/, const Ticket& /*ticket*/) const {
    return {};
  }

  /// The bytes that would go to the printer for the whole feed, without status exchanges.
  virtual void encode(SheetFeed& feed, const ByteSink& sink) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Conversation> make_conversation() const = 0;
};

using Drivers = std::vector<std::unique_ptr<const Driver>>;

}  // namespace ribbon

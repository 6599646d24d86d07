#pragma once

#include "simulators/common/simulator.h"
#include "simulators/dnp/machines.h"

namespace ribbon::simulators::dnp {

/// One printer, as its sim:// URI describes it.
struct Setup {
  // What is not known of the real printers.
  enum class AfterError { resume, drop_one, drop_all };
  enum class Moment { start, middle, end };
  enum class Counts { prints, panels, area };
  enum class Replies { apart, joined, padded };

  /// Throws OptionError for a setting that it does not know.
  Setup(Machine model, const Settings& settings);

  Machine machine;
  Settings pace;
  Roll roll;
  int prints_left;
  bool renew = true;  ///< A spent ribbon is replaced at once.
  std::string serial_number = "SIM0000001";
  bool draw = true;
  bool asleep = false;
  bool sticker = false;
  bool old_media = false;
  int ignored_jobs = 0;

  AfterError after_error = AfterError::resume;
  Moment counter_steps = Moment::end;
  Counts counts = Counts::prints;
  Moment buffer_frees = Moment::end;
  Replies replies = Replies::apart;
  bool keeps_partial_job = false;  ///< Even when its cable is pulled.
  bool obeys_cancel = true;
};

}  // namespace ribbon::simulators::dnp

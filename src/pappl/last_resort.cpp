#include "pappl/last_resort.h"

#include "core/error.h"
#include "core/handle.h"
#include "ipp/options.h"
#include "print/catalogue.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "queue/describe.h"

namespace ribbon::pappl {
namespace {

/// PAPPL's raster callbacks carry no pointer of ours.
queue::Queues* streaming_queues = nullptr;

/// Reports an exception as the job's failure, since none may pass through PAPPL.
bool guarded(pappl_job_t* job, const std::function<bool()>& step) noexcept {
  try {
    return step();
  } catch (const std::exception& failure) {
    papplJobSetMessage(job, "%s", failure.what());
    papplLogJob(job, PAPPL_LOGLEVEL_ERROR, "%s", failure.what());
    return false;
  }
}

queue::JobRequest request_of(pappl_job_t* job, const Model& model) {
  queue::JobRequest request{papplJobGetName(job), {papplJobGetUsername(job), "localhost"}};
  const auto specs = print::job_options(model);
  std::vector<std::string> names{"media-col", "finishings-col"};
  for (const OptionSpec& spec : specs) names.push_back(spec.name);
  for (const std::string& name : names) {
    if (auto* attribute = papplJobGetAttribute(job, name.c_str()))
      ipp::read_option(attribute, name, specs, request.options);
  }
  return request;
}

pappl_preason_t pappl_reasons(const Status& status) {
  static const std::map<Reason, pappl_preason_t> known{
      {Reason::cover_open, PAPPL_PREASON_COVER_OPEN},
      {Reason::input_tray_missing, PAPPL_PREASON_INPUT_TRAY_MISSING},
      {Reason::marker_supply_empty, PAPPL_PREASON_MARKER_SUPPLY_EMPTY},
      {Reason::marker_supply_low, PAPPL_PREASON_MARKER_SUPPLY_LOW},
      {Reason::media_empty, PAPPL_PREASON_MEDIA_EMPTY},
      {Reason::media_jam, PAPPL_PREASON_MEDIA_JAM},
      {Reason::media_needed, PAPPL_PREASON_MEDIA_NEEDED},
      {Reason::offline, PAPPL_PREASON_OFFLINE},
  };
  pappl_preason_t bits = PAPPL_PREASON_NONE;
  for (const Reason reason : status.reasons) {
    bits |= known.contains(reason) ? known.at(reason) : pappl_preason_t{PAPPL_PREASON_OTHER};
  }
  return bits;
}

bool show_status(pappl_printer_t* printer) noexcept {
  const auto queue = streaming_queues->find(papplPrinterGetName(printer));
  if (!queue) return false;
  const pappl_preason_t reasons = pappl_reasons(queue->snapshot().status);
  papplPrinterSetReasons(printer, reasons, ~reasons);
  return true;
}

bool print_and_wait(pappl_job_t* job, std::unique_ptr<storage::SpoolFile> document,
                    std::string_view format) {
  pappl_printer_t* printer = papplJobGetPrinter(job);
  const auto queue = streaming_queues->find(papplPrinterGetName(printer));
  if (!queue)
    throw Error("The printer is not set up: see the log, then delete it and add it again.");
  queue::Job ours =
      queue->submit(request_of(job, queue->driver().model()), std::move(document), format);
  std::string shown;
  // After a shutdown the job goes on from our spool.
  while (!ours.is_finished() && !papplSystemIsShutdown(papplPrinterGetSystem(printer))) {
    if (papplJobIsCanceled(job) && ours.state != queue::JobState::stopping) queue->cancel(ours.id);
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    ours = queue->job(ours.id);
    show_status(printer);
    // PAPPL frees the old message while clients may be reading it, so set it as seldom as can be.
    if (std::string message = queue::describe(ours, queue->snapshot()); message != shown) {
      shown = std::move(message);
      papplJobSetMessage(job, "%s", shown.c_str());
    }
    papplJobSetImpressions(job, ours.sheets);
    papplJobSetImpressionsCompleted(job, ours.sheets_done - papplJobGetImpressionsCompleted(job));
  }
  return ours.state != queue::JobState::aborted;
}

bool print_spooled(pappl_job_t* job, pappl_device_t* /*device*/, void* /*data*/) noexcept {
  return guarded(job, [&] {
    auto document = streaming_queues->spool().copy(papplJobGetFilename(job));
    return print_and_wait(job, std::move(document), papplJobGetFormat(job));
  });
}

/// Streamed pages on their way back into a raster file, so that they take the path of any other.
struct RasterStream {
  std::unique_ptr<storage::SpoolFile> document = streaming_queues->spool().create();
  std::string failure;
  Handle<cups_raster_t, cupsRasterClose> writer{
      cupsRasterOpenIO(write, this, CUPS_RASTER_WRITE_PWG)};
  unsigned rows_due = 0;

  static ssize_t write(void* self, unsigned char* bytes, std::size_t size) noexcept {
    auto& stream = *static_cast<RasterStream*>(self);
    try {
      stream.document->append({bytes, size});
      return static_cast<ssize_t>(size);
    } catch (const std::exception& error) {
      stream.failure = error.what();
      return -1;
    }
  }
};

RasterStream& stream_of(pappl_job_t* job) {
  return *static_cast<RasterStream*>(papplJobGetData(job));
}

bool start_stream(pappl_job_t* job, pappl_pr_options_t* /*options*/,
                  pappl_device_t* /*device*/) noexcept {
  return guarded(job, [&] {
    papplJobSetData(job, std::make_unique<RasterStream>().release());
    return true;
  });
}

bool start_streamed_page(pappl_job_t* job, pappl_pr_options_t* options, pappl_device_t* /*device*/,
                         unsigned /*page*/) noexcept {
  stream_of(job).rows_due = options->header.cupsHeight;
  return cupsRasterWriteHeader2(stream_of(job).writer.get(), &options->header) != 0;
}

bool write_streamed_row(pappl_job_t* job, pappl_pr_options_t* options, pappl_device_t* /*device*/,
                        unsigned /*y*/, const unsigned char* row) noexcept {
  --stream_of(job).rows_due;
  return cupsRasterWritePixels(stream_of(job).writer.get(), const_cast<unsigned char*>(row),
                               options->header.cupsBytesPerLine) != 0;
}

bool end_streamed_page(pappl_job_t* job, pappl_pr_options_t* /*options*/,
                       pappl_device_t* /*device*/, unsigned /*page*/) noexcept {
  return stream_of(job).failure.empty() && stream_of(job).rows_due == 0;
}

bool end_stream(pappl_job_t* job, pappl_pr_options_t* /*options*/,
                pappl_device_t* /*device*/) noexcept {
  const std::unique_ptr<RasterStream> stream(&stream_of(job));
  return guarded(job, [&] {
    if (papplJobIsCanceled(job) && papplJobGetState(job) != IPP_JSTATE_ABORTED) return true;
    if (!stream->failure.empty()) throw Error(stream->failure);
    if (stream->rows_due != 0 || papplJobGetState(job) == IPP_JSTATE_ABORTED) {
      throw DocumentError("The raster document is cut short or damaged.");
    }
    return print_and_wait(job, std::move(stream->document), "image/pwg-raster");
  });
}

/// PAPPL opens a job's device before it calls us. The queue has the real one.
void register_hollow_scheme(std::string_view scheme) {
  papplDeviceAddScheme2(
      std::string(scheme).c_str(), PAPPL_DEVTYPE_CUSTOM_LOCAL, nullptr,
      [](pappl_device_t*, const char*, const char*) { return true; }, [](pappl_device_t*) {},
      nullptr, nullptr, nullptr, nullptr, nullptr);
}

}  // namespace

void register_last_resort(pappl_system_t* system, queue::Queues& queues) {
  streaming_queues = &queues;
  register_hollow_scheme("sim");
  register_hollow_scheme("pool");
  for (const std::string_view scheme : transport::schemes()) register_hollow_scheme(scheme);
  // PAPPL keeps pointers to them, and advertises them all for every printer.
  static std::set<std::string> formats{std::string(print::test_page_format),
                                       std::string(print::alignment_page_format)};
  for (const auto& driver : print::drivers()) {
    for (std::string& format : print::document_formats(driver->model()))
      formats.insert(std::move(format));
  }
  for (const std::string& format : formats) {
    if (format == print::automatic_format || format == "image/pwg-raster" || format == "image/urf")
      continue;
    papplSystemAddMIMEFilter(system, format.c_str(), print::automatic_format.data(), print_spooled,
                             nullptr);
  }
}

void add_last_resort_callbacks(pappl_pr_driver_data_t& data) {
  // Work-around, for PAPPL 1.3: it crashes on an unknown document unless both of these are set.
  data.format = print::automatic_format.data();
  data.printfile_cb = [](pappl_job_t* job, pappl_pr_options_t*, pappl_device_t* device) {
    return print_spooled(job, device, nullptr);
  };
  data.rstartjob_cb = start_stream;
  data.rstartpage_cb = start_streamed_page;
  data.rwriteline_cb = write_streamed_row;
  data.rendpage_cb = end_streamed_page;
  data.rendjob_cb = end_stream;
  data.status_cb = show_status;
  data.identify_cb = [](pappl_printer_t* printer, pappl_identify_actions_t, const char*) {
    if (const auto queue = streaming_queues->find(papplPrinterGetName(printer)))
      queue->identify({});
  };
}

}  // namespace ribbon::pappl

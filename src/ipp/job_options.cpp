#include "ipp/job_options.h"

#include <algorithm>

#include "ipp/holds.h"
#include "ipp/nearest_value.h"
#include "ipp/options.h"
#include "print/bad_option.h"
#include "print/option_specs.h"
#include "print/option_values.h"

namespace ribbon::ipp {
namespace {

/// Those of our options that IPP defines. The ones that can clash with a size come first.
constexpr std::string_view standard_options[] = {"finishings",
                                                 "number-up",
                                                 "printer-resolution",
                                                 "print-quality",
                                                 "media-type",
                                                 "copies",
                                                 "media",
                                                 "multiple-document-handling",
                                                 "orientation-requested",
                                                 "page-ranges",
                                                 "print-color-mode",
                                                 "print-content-optimize",
                                                 "print-scaling"};
constexpr std::size_t options_that_can_clash = 5;

class JobReader {
 public:
  explicit JobReader(Request& request)
      : request_(request),
        model_(request.queue->driver().model()),
        specs_(print::job_options(model_)),
        insists_(ipp_is_true(request.asked, "ipp-attribute-fidelity")) {}

  queue::JobRequest read() && {
    ipp_t* asked = request_.asked;
    job_.name = ipp_string(asked, "job-name", ipp_string(asked, "document-name"));
    job_.sender = request_.sender();
    job_.guest = !request_.caller.owner;
    for (ipp_attribute_t* attribute : ipp_attributes(asked)) read_attribute(attribute);
    read_job_hold();
    if (!insists_) {
      for (const std::string_view name : standard_options) make_printable(std::string(name));
      resolve_clash();
    }
    request_.status_message = job_.note;
    return std::move(job_);
  }

 private:
  void read_attribute(ipp_attribute_t* attribute) {
    const std::string_view name = ippGetName(attribute);
    const auto replaced = [&](std::string_view what, std::string_view value,
                              std::string_view used) {
      if (insists_) refuse_fixed_value(what, value, used);
      report(attribute, what, value, used);
    };
    Options read;
    if (ippGetGroupTag(attribute) == IPP_TAG_SUBSCRIPTION) return;
    if (read_option(attribute, name, specs_, read, replaced)) {
      for (const auto& [option, value] : read) {
        // What a collection or one of lp's words only implies yields to what is said outright.
        if (option != name && job_.options.contains(option)) continue;
        job_.options[option] = value;
        sources_[option] = attribute;
      }
      return;
    }
    // There is one priority, so any number means it.
    if (ippGetGroupTag(attribute) != IPP_TAG_JOB || name.starts_with("job-hold-until") ||
        name == "job-name" || name == "job-priority") {
      return;
    }
    if (insists_) {
      throw IppError(IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
                     fmt::format("The {} has no option \"{}\".", model_.name, name),
                     std::string(name));
    }
    request_.ignored.push_back(attribute);
  }

  void read_job_hold() {
    constexpr const char* name = "job-hold-until";
    try {
      const Hold hold = read_hold(request_.asked, "no-hold");
      job_.hold = hold.held;
      job_.hold_until = hold.until;
    } catch (const print::BadOption&) {
      if (insists_) throw;
      report(ippFindAttribute(request_.asked, name, IPP_TAG_ZERO), name,
             ipp_string(request_.asked, name), "no-hold");
    }
  }

  void make_printable(const std::string& name) {
    const auto given = job_.options.find(name);
    if (given == job_.options.end()) return;
    try {
      print::check_options(model_, specs_, {*given});
    } catch (const print::BadOption&) {
      if (name == "media") return fit_to_loaded_media();
      const OptionSpec& spec = *print::find_spec(specs_, name);
      const auto nearest = nearest_value(spec, given->second);
      // The default, all pages, is no nearer than a refusal, and costs paper.
      if (!nearest && name == "page-ranges") throw;
      replace(name, nearest.value_or(request_.queue->settings().get(name)));
    }
  }

  void fit_to_loaded_media() {
    const queue::Settings settings = request_.queue->settings();
    const Status status = request_.queue->snapshot().status;
    const std::vector<std::string> loaded = settings.ready_media(status);
    const std::string usual = settings.default_media(status);
    const bool usual_will_do =
        loaded.empty() || std::count(loaded.begin(), loaded.end(), usual) > 0;
    replace("media", usual_will_do ? usual : loaded.front());
    std::string& scaling = job_.options["print-scaling"];
    if (print::lower_case(scaling) != "fill") scaling = "fit";
  }

  /// Values that are each allowed may not go together, as a cut with a size that cannot be cut.
  void resolve_clash() {
    const auto prints_with = [&](const Options& options) {
      return request_.queue->settings().can_print(options, request_.queue->snapshot().status);
    };
    const auto candidates = std::span(standard_options).first(options_that_can_clash);
    const auto is_changed = [&](std::string_view name) {
      const auto given = job_.options.find(name);
      return given != job_.options.end() &&
             given->second != print::find_spec(specs_, name)->fallback;
    };
    if (std::none_of(candidates.begin(), candidates.end(), is_changed) || prints_with(job_.options))
      return;
    for (const std::string_view name : candidates) {
      if (!is_changed(name)) continue;
      const std::string& plain = print::find_spec(specs_, name)->fallback;
      Options without = job_.options;
      set(without, std::string(name), plain);
      if (prints_with(without)) return replace(std::string(name), plain);
    }
  }

  static void set(Options& options, const std::string& name, const std::string& value) {
    options[name] = value;
    if (value.empty()) options.erase(name);
  }

  void replace(const std::string& name, const std::string& used) {
    report(sources_.at(name), name, job_.options.at(name), used);
    set(job_.options, name, used);
  }

  void report(ipp_attribute_t* attribute, std::string_view name, std::string_view value,
              std::string_view used) {
    auto& ignored = request_.ignored;
    if (std::count(ignored.begin(), ignored.end(), attribute) == 0) ignored.push_back(attribute);
    job_.note +=
        fmt::format("{}{} \"{}\" is not available, so {} is used.", job_.note.empty() ? "" : " ",
                    name, value.substr(0, 60), used.empty() ? "the default" : used);
  }

  Request& request_;
  const Model& model_;
  const std::vector<OptionSpec> specs_;
  const bool insists_;
  queue::JobRequest job_;
  std::map<std::string, ipp_attribute_t*> sources_;  ///< Where each option came from.
};

}  // namespace

queue::JobRequest read_job_request(Request& request) { return JobReader(request).read(); }

Options read_document_options(const Request& request) {
  const std::vector<OptionSpec> specs = print::document_options();
  Options options;
  for (const OptionSpec& spec : specs) {
    if (auto* attribute = ippFindAttribute(request.asked, spec.name.c_str(), IPP_TAG_ZERO))
      read_option(attribute, spec.name, specs, options);
  }
  return print::check_options(request.queue->driver().model(), specs, options);
}

}  // namespace ribbon::ipp

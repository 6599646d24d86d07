#include "drivers/compuprint/sheet.h"

namespace ribbon::compuprint {

Sheet::Sheet(std::shared_ptr<const Page> page, const Printer& printer, const Form& form,
             bool closing_form_feed)
    : page_(std::move(page)),
      raw_(std::in_place, std::get<RawPage>(*page_).bytes, printer.set, form, closing_form_feed) {}

const Bytes& Sheet::bytes() const {
  return raw_ ? std::get<RawPage>(*page_).bytes : form_->bytes();
}

Stream Sheet::next_form() {
  taken_ = true;
  return raw_ ? raw_->next_form() : *form_;
}

void Sheet::skip_to(std::size_t position) {
  if (raw_) raw_->skip_to(position);
}

Stream Sheet::settings() const {
  Stream out = Stream::raw();
  if (raw_) raw_->restore_settings(out, false);
  out.mark_done();
  return out;
}

Sheet::Reentry Sheet::reenter_form(std::size_t sent) const {
  const Stream form = Sheet(*this).next_form();
  const std::size_t line_start = form.line_start(sent);
  Stream out = Stream::raw(form.rest_of_command(sent));
  out.break_off(0, 0);
  if (std::optional<RawJob> job = raw_) {
    job->skip_to(job->position() + line_start);
    job->restore_settings(out, true);
  }
  out.mark_done();
  return {std::move(out), line_start};
}

}  // namespace ribbon::compuprint

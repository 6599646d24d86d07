// A printer on a USB port of a qemu guest, whose kernel sees a real device. qemu's usb-redir
// listens on a Unix socket, and forwards every transfer through it.

#include <sys/socket.h>
#include <sys/un.h>
#include <usbredirparser.h>

#include <algorithm>
#include <deque>

#include "core/descriptor.h"
#include "core/error.h"
#include "testsuite/usb/rig/descriptors.h"

namespace ribbon::rig {
namespace {

class QemuAttachment final : public Attachment {
 public:
  explicit QemuAttachment(Printer& printer)
      : printer_(printer),
        path_(printer.setting("socket")),
        descriptors_(usb_descriptors(printer)) {
    sockaddr_un address{AF_UNIX, {}};
    path_.copy(address.sun_path, sizeof address.sun_path - 1);
    if (connect(socket_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
      throw Error("qemu does not listen at " + path_);
    set_callbacks();
    std::uint32_t capabilities[USB_REDIR_CAPS_SIZE] = {};
    for (const int each :
         {usb_redir_cap_connect_device_version, usb_redir_cap_ep_info_max_packet_size,
          usb_redir_cap_64bits_ids, usb_redir_cap_32bits_bulk_length}) {
      usbredirparser_caps_set_cap(capabilities, each);
    }
    usbredirparser_init(parser_.get(), "usb-rig", capabilities, USB_REDIR_CAPS_SIZE,
                        usbredirparser_fl_usb_host);
  }

  [[nodiscard]] std::string place() const override { return path_; }

  void tick() override {
    // Both fail once the guest has lost its power. The printer then simply hears nothing more.
    usbredirparser_do_read(parser_.get());
    while (!writes_.empty() && continue_write(writes_.front())) writes_.pop_front();
    while (!reads_.empty() && !printer_.has_reached("freeze_at") && try_read(reads_.front()))
      reads_.pop_front();
    usbredirparser_do_write(parser_.get());
  }

 private:
  struct Transfer {
    std::uint64_t id = 0;
    usb_redir_bulk_packet_header header{};
    Bytes bytes;
    std::size_t done = 0;
  };

  static QemuAttachment& self(void* pointer) { return *static_cast<QemuAttachment*>(pointer); }

  static int moved(ssize_t size) {
    if (size < 0 && errno == EAGAIN) return 0;
    return size > 0 ? static_cast<int>(size) : -1;
  }

  void set_callbacks() {
    usbredirparser& p = *parser_;
    p.priv = this;
    p.log_func = [](void*, int, const char*) {};
    p.read_func = [](void* it, std::uint8_t* data, int size) {
      return moved(recv(self(it).socket_.get(), data, size, MSG_DONTWAIT));
    };
    p.write_func = [](void* it, std::uint8_t* data, int size) {
      return moved(send(self(it).socket_.get(), data, size, MSG_DONTWAIT | MSG_NOSIGNAL));
    };
    p.hello_func = [](void* it, usb_redir_hello_header*) { self(it).announce(); };
    p.reset_func = [](void*) {};
    p.get_configuration_func = [](void* it, std::uint64_t id) { self(it).configured(id); };
    p.set_configuration_func = [](void* it, std::uint64_t id, usb_redir_set_configuration_header*) {
      self(it).configured(id);
    };
    p.get_alt_setting_func = [](void* it, std::uint64_t id, usb_redir_get_alt_setting_header*) {
      self(it).setting_chosen(id);
    };
    p.set_alt_setting_func = [](void* it, std::uint64_t id, usb_redir_set_alt_setting_header*) {
      self(it).setting_chosen(id);
    };
    p.cancel_data_packet_func = [](void* it, std::uint64_t id) { self(it).cancel(id); };
    p.control_packet_func = [](void* it, std::uint64_t id, usb_redir_control_packet_header* header,
                               std::uint8_t* data, int) {
      usbredirparser_free_packet_data(self(it).parser_.get(), data);
      self(it).control(id, *header);
    };
    p.bulk_packet_func = [](void* it, std::uint64_t id, usb_redir_bulk_packet_header* header,
                            std::uint8_t* data, int size) {
      self(it).submit({id, *header, Bytes(data, data + size)});
      usbredirparser_free_packet_data(self(it).parser_.get(), data);
    };
  }

  void announce() {
    usb_redir_interface_info_header interfaces{1, {0}, {USB_CLASS_PRINTER}, {1}, {2}};
    usbredirparser_send_interface_info(parser_.get(), &interfaces);
    usb_redir_ep_info_header endpoints{};
    std::fill(std::begin(endpoints.type), std::end(endpoints.type), usb_redir_type_invalid);
    for (const int address : {0x00, 0x80, int{out_endpoint}, int{in_endpoint}}) {
      const int index = (address & 0x80) >> 3 | (address & 0x0f);
      const bool is_control = (address & 0x0f) == 0;
      endpoints.type[index] = is_control ? usb_redir_type_control : usb_redir_type_bulk;
      endpoints.max_packet_size[index] = is_control ? 64 : 512;
    }
    usbredirparser_send_ep_info(parser_.get(), &endpoints);
    const auto word = [&](std::size_t at) {
      return static_cast<std::uint16_t>(descriptors_[at] | descriptors_[at + 1] << 8);
    };
    usb_redir_device_connect_header device{
        usb_redir_speed_high, 0, 0, 0, word(8), word(10), word(12)};
    usbredirparser_send_device_connect(parser_.get(), &device);
  }

  void configured(std::uint64_t id) {
    usb_redir_configuration_status_header status{usb_redir_success, 1};
    usbredirparser_send_configuration_status(parser_.get(), id, &status);
  }

  void setting_chosen(std::uint64_t id) {
    usb_redir_alt_setting_status_header status{usb_redir_success, 0, 0};
    usbredirparser_send_alt_setting_status(parser_.get(), id, &status);
  }

  /// What a kernel asks while it enumerates, and then what programs ask.
  std::optional<Bytes> reply_to(const usb_ctrlrequest& request) {
    const auto configuration = descriptors_.begin() + USB_DT_DEVICE_SIZE;
    if ((request.bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD) {
      if (request.bRequest == USB_REQ_GET_STATUS) return Bytes{0, 0};
      if (request.bRequest == USB_REQ_CLEAR_FEATURE) return Bytes{};
      if (request.wValue >> 8 == USB_DT_DEVICE) return Bytes(descriptors_.begin(), configuration);
      if (request.wValue >> 8 == USB_DT_CONFIG) return Bytes(configuration, descriptors_.end());
    }
    return control_reply(printer_, request);
  }

  void control(std::uint64_t id, usb_redir_control_packet_header header) {
    const std::optional<Bytes> reply =
        reply_to({header.requesttype, header.request, header.value, header.index, header.length});
    Bytes data = reply.value_or(Bytes{});
    data.resize(std::min(data.size(), std::size_t{header.length}));
    header.status = reply ? usb_redir_success : usb_redir_stall;
    header.length = static_cast<std::uint16_t>(data.size());
    usbredirparser_send_control_packet(parser_.get(), id, &header, data.data(), header.length);
  }

  // When the guest cancels a transfer, qemu tells it that nothing was moved, even if some was or
  // our reply is on its way. A real controller gives the true count. So what the printer took of a
  // cancelled write is skipped when it comes again, and a reply that was lost is given again.

  void submit(Transfer transfer) {
    if (transfer.header.endpoint == in_endpoint) return reads_.push_back(std::move(transfer));
    const auto common = std::ranges::mismatch(transfer.bytes, taken_unreported_);
    if (common.in2 == taken_unreported_.end()) transfer.done = taken_unreported_.size();
    taken_unreported_.clear();
    writes_.push_back(std::move(transfer));
  }

  void cancel(std::uint64_t id) {
    ++printer_.counts["cancelled_transfers"];
    for (std::deque<Transfer>* waiting : {&reads_, &writes_}) {
      const auto found = std::ranges::find(*waiting, id, &Transfer::id);
      if (found == waiting->end()) continue;
      found->bytes.resize(found->done);
      if (waiting == &writes_) taken_unreported_ = found->bytes;
      finish({id, found->header, {}}, usb_redir_cancelled);
      waiting->erase(found);
      return;
    }
    // An ID is an address in the guest, which comes round again: only the latest can be meant.
    if (last_write_.id == id) taken_unreported_ = std::exchange(last_write_, {}).bytes;
    if (last_read_.id == id) lost_reply_ = std::exchange(last_read_, {}).bytes;
  }

  bool continue_write(Transfer& transfer) {
    transfer.done += printer_.feed(ByteView(transfer.bytes).subspan(transfer.done));
    if (transfer.done < transfer.bytes.size()) return false;
    finish(last_write_ = transfer, usb_redir_success);
    return true;
  }

  bool try_read(Transfer& transfer) {
    transfer.bytes = std::exchange(lost_reply_, {});
    if (transfer.bytes.empty()) {
      transfer.bytes.resize(std::size_t{transfer.header.length_high} << 16 |
                            transfer.header.length);
      transfer.bytes.resize(printer_.cable->read_some(transfer.bytes, {}, {}));
    }
    if (transfer.bytes.empty()) return false;
    finish(last_read_ = transfer, usb_redir_success);
    return true;
  }

  void finish(Transfer transfer, std::uint8_t status) {
    const std::size_t size = transfer.bytes.size();
    transfer.header.status = status;
    transfer.header.length = static_cast<std::uint16_t>(size);
    transfer.header.length_high = static_cast<std::uint16_t>(size >> 16);
    const bool has_data = transfer.header.endpoint == in_endpoint && size > 0;
    usbredirparser_send_bulk_packet(parser_.get(), transfer.id, &transfer.header,
                                    has_data ? transfer.bytes.data() : nullptr,
                                    has_data ? static_cast<int>(size) : 0);
  }

  Printer& printer_;
  const std::string path_;
  const Bytes descriptors_;
  Descriptor socket_{socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  Handle<usbredirparser, usbredirparser_destroy> parser_{usbredirparser_create()};
  std::deque<Transfer> reads_, writes_;
  Transfer last_read_, last_write_;
  Bytes taken_unreported_, lost_reply_;
};

}  // namespace

std::unique_ptr<Attachment> attach_qemu(UMockdevTestbed* /*testbed*/, Printer& printer) {
  return std::make_unique<QemuAttachment>(printer);
}

}  // namespace ribbon::rig

#include "access/tls_key.h"

#include <fmt/format.h>
#include <gnutls/crypto.h>
#include <gnutls/x509.h>
#include <sys/stat.h>

#include <array>
#include <fstream>
#include <optional>
#include <sstream>
#include <utility>

#include "access/own_names.h"
#include "core/error.h"
#include "core/handle.h"
#include "storage/stored_file.h"

namespace ribbon::access {
namespace {

namespace fs = std::filesystem;

using Certificate = Handle<gnutls_x509_crt_int, gnutls_x509_crt_deinit>;
using PrivateKey = Handle<gnutls_x509_privkey_int, gnutls_x509_privkey_deinit>;

/// In PEM.
struct KeyPair {
  std::string key;
  std::string certificate;
};

void check_tls(int result) {
  if (result < 0) throw Error(fmt::format("{}", gnutls_strerror(result)));
}

template <typename Owner>
Owner create(int (*initialise)(typename Owner::pointer*)) {
  typename Owner::pointer object = nullptr;
  check_tls(initialise(&object));
  return Owner(object);
}

gnutls_datum_t datum_of(std::string& text) {
  return {reinterpret_cast<unsigned char*>(text.data()), static_cast<unsigned>(text.size())};
}

template <typename Object>
std::string pem_of(Object* object, int (*write)(Object*, gnutls_x509_crt_fmt_t, void*, size_t*)) {
  std::string text(8192, '\0');
  std::size_t size = text.size();
  check_tls(write(object, GNUTLS_X509_FMT_PEM, text.data(), &size));
  return text.substr(0, text.find('\0'));
}

std::string text_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

/// The pair at STEM.key and STEM.crt, if the two belong together and have not expired.
std::optional<KeyPair> sound_pair(const fs::path& stem) {
  KeyPair pair{text_of(stem.string() + ".key"), text_of(stem.string() + ".crt")};
  const gnutls_datum_t key = datum_of(pair.key);
  const gnutls_datum_t certificate = datum_of(pair.certificate);
  const auto credentials =
      create<Handle<gnutls_certificate_credentials_st, gnutls_certificate_free_credentials>>(
          gnutls_certificate_allocate_credentials);
  const auto parsed = create<Certificate>(gnutls_x509_crt_init);
  // The certificate is read first, since GnuTLS 3.7 leaks a damaged one that comes with a key.
  if (gnutls_x509_crt_import(parsed.get(), &certificate, GNUTLS_X509_FMT_PEM) < 0 ||
      gnutls_certificate_set_x509_key_mem(credentials.get(), &certificate, &key,
                                          GNUTLS_X509_FMT_PEM) < 0 ||
      gnutls_x509_crt_get_expiration_time(parsed.get()) < std::time(nullptr)) {
    return std::nullopt;
  }
  return pair;
}

/// libcups, left to itself, names a pair after the host. Clients may have pinned that one.
std::optional<KeyPair> pair_from_libcups(const fs::path& directory) {
  for (const fs::path& folder : {directory, directory.parent_path() / ".cups/ssl"}) {
    for (const char* domain : {".local", ".local.", ""}) {
      if (auto pair = sound_pair(folder / (short_host_name() + domain))) return pair;
    }
  }
  return std::nullopt;
}

KeyPair make_pair_for_this_host() {
  // An RSA key would take a Pi Zero many seconds.
  const auto key = create<PrivateKey>(gnutls_x509_privkey_init);
  check_tls(gnutls_x509_privkey_generate(key.get(), GNUTLS_PK_ECDSA,
                                         GNUTLS_CURVE_TO_BITS(GNUTLS_ECC_CURVE_SECP256R1), 0));
  const auto owner = create<Certificate>(gnutls_x509_crt_init);
  gnutls_x509_crt_t certificate = owner.get();
  check_tls(gnutls_x509_crt_set_version(certificate, 3));
  check_tls(gnutls_x509_crt_set_key(certificate, key.get()));
  std::array<unsigned char, 16> serial{};
  check_tls(gnutls_rnd(GNUTLS_RND_NONCE, serial.data(), serial.size()));
  serial[0] = 1;  // It must be positive.
  check_tls(gnutls_x509_crt_set_serial(certificate, serial.data(), serial.size()));

  // A Pi has no clock battery, so it may believe in any year now and learn better in a minute.
  constexpr std::int64_t start_of_2026 = 1'767'225'600;
  constexpr std::int64_t ten_years = 3652LL * 24 * 3600;
  const std::int64_t end = std::max<std::int64_t>(std::time(nullptr), start_of_2026) + ten_years;
  check_tls(gnutls_x509_crt_set_activation_time(certificate, start_of_2026));
  check_tls(gnutls_x509_crt_set_expiration_time(
      certificate, static_cast<std::time_t>(
                       std::min<std::int64_t>(end, std::numeric_limits<std::time_t>::max()))));

  const std::string host = short_host_name() + ".local";
  check_tls(gnutls_x509_crt_set_dn_by_oid(certificate, GNUTLS_OID_X520_COMMON_NAME, 0, host.data(),
                                          static_cast<unsigned>(host.size())));
  for (const std::string& name : {host, short_host_name(), std::string("localhost")}) {
    // A host name that DNS would not allow is merely left out.
    gnutls_x509_crt_set_subject_alt_name(certificate, GNUTLS_SAN_DNSNAME, name.data(),
                                         static_cast<unsigned>(name.size()), GNUTLS_FSAN_APPEND);
  }
  check_tls(gnutls_x509_crt_set_ca_status(certificate, 0));
  check_tls(gnutls_x509_crt_set_key_usage(certificate, GNUTLS_KEY_DIGITAL_SIGNATURE));
  check_tls(gnutls_x509_crt_set_key_purpose_oid(certificate, GNUTLS_KP_TLS_WWW_SERVER, 0));
  check_tls(gnutls_x509_crt_sign2(certificate, certificate, key.get(), GNUTLS_DIG_SHA256, 0));
  return {pem_of(key.get(), gnutls_x509_privkey_export),
          pem_of(certificate, gnutls_x509_crt_export)};
}

}  // namespace

TlsKey::TlsKey(const fs::path& state_directory, Log log)
    : directory_(state_directory / "ssl"), log_(std::move(log)) {
  ensure();
  chmod(directory_.c_str(), 0700);
}

void TlsKey::ensure() noexcept {
  const std::lock_guard lock(mutex_);
  try {
    if (!sound_pair(directory_ / name)) renew();
    last_failure_.clear();
  } catch (const std::exception& failure) {
    if (std::exchange(last_failure_, failure.what()) != failure.what()) {
      log_(LogLevel::error,
           fmt::format("There is no TLS until its key can be made. {}", failure.what()));
    }
  }
}

void TlsKey::renew() const {
  storage::create_private_directory(directory_);
  const std::string stem = directory_ / name;
  const bool replaces = fs::exists(stem + ".crt");
  std::optional<KeyPair> pair = pair_from_libcups(directory_);
  if (!pair) pair = make_pair_for_this_host();
  storage::write_private_file(stem + ".key", pair->key);
  storage::write_private_file(stem + ".crt", pair->certificate);
  if (replaces) log_(LogLevel::warning, "The TLS key was damaged or had expired, and is replaced.");
}

}  // namespace ribbon::access

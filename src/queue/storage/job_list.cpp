#include "queue/storage/job_list.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "core/refusal.h"
#include "storage/stored_file.h"

namespace ribbon::queue {
namespace {

constexpr int most_deaths = 2;

storage::StoredFile job_file(const std::filesystem::path& directory, int id) {
  return {directory / fmt::format("{}.json", id), job_format_version};
}

bool is_there(const std::filesystem::path& path) {
  std::error_code unreadable;
  return exists(path, unreadable);
}

/// An empty file that lasts as long as this object. It is not flushed: the kernel outlives the
/// deaths that it is for.
class Mark {
 public:
  explicit Mark(std::filesystem::path path) : path_(std::move(path)) {
    const Descriptor file(open(path_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600));
    if (file) storage::leave_to_directory_owner(file, path_);
  }
  Mark(const Mark&) = delete;
  Mark& operator=(const Mark&) = delete;
  ~Mark() { unlink(path_.c_str()); }

 private:
  std::filesystem::path path_;
};

Stamp stamp_of(const nlohmann::json& record, const Job& job) {
  if (!record.contains("saved")) {
    const std::time_t date = std::max({job.created, job.started, job.finished});
    return {std::chrono::seconds(date), date};
  }
  const auto date = std::chrono::duration_cast<std::chrono::seconds>(
      steady_date_from_json(record.at("saved-date")));
  return {steady_date_from_json(record.at("saved")), static_cast<std::time_t>(date.count())};
}

}  // namespace

JobList::JobList(std::filesystem::path directory, storage::Spool& spool, Log log,
                 SteadyCalendar calendar)
    : directory_(std::move(directory)), spool_(spool), log_(std::move(log)), calendar_(calendar) {
  storage::create_private_directory(directory_);
  std::optional<Stamp> last;
  for (const int id : storage::numbered_entries(directory_)) {
    const std::optional<Stamp> stamp = load(id);
    if (stamp && (!last || stamp->steady > last->steady)) last = stamp;
  }
  if (last) calendar_.carry_on_from(*last);
  for (const auto& entry : std::map(jobs_)) recover(entry.second);
}

std::optional<Stamp> JobList::load(int id) {
  highest_id_ = id;
  Job job;
  Stamp stamp;
  const auto read = [&](const nlohmann::json& json) {
    job = job_from_json(json);
    if (job.id != id) throw Error("it describes another job");
    stamp = stamp_of(json, job);
  };
  if (!job_file(directory_, id).load(read, log_)) {
    // Unless its record is damaged or out of reach, this upload was never acknowledged.
    if (!is_there(path_of(id, "json")) && !is_there(path_of(id, "json.damaged")))
      delete_strays(id, 0);
    return std::nullopt;
  }
  load_documents(job);
  jobs_[id] = job;
  return stamp;
}

void JobList::load_documents(Job& job) {
  std::vector<File> files;
  for (std::size_t index = 0; index < job.documents.size(); ++index) {
    std::shared_ptr<storage::SpoolFile> content = spool_.adopt(path_of(job.id, "document", index));
    if (!content) continue;
    std::ifstream password(path_of(job.id, "password", index), std::ios::binary);
    files.push_back({std::move(content), {std::istreambuf_iterator<char>(password), {}}});
  }
  // Beside a damaged record, the spare may be an older one that knows of fewer documents.
  if (!is_there(path_of(job.id, "json.damaged"))) delete_strays(job.id, job.documents.size());
  job.has_document = !files.empty() && files.size() == job.documents.size();
  if (job.has_document) {
    files_[job.id] = std::move(files);
  } else {
    for (const File& file : files) file.content->keep(false);
  }
}

void JobList::delete_strays(int id, std::size_t from) const {
  for (std::size_t index = from;; ++index) {
    unlink(path_of(id, "password", index).c_str());
    if (unlink(path_of(id, "document", index).c_str()) != 0) return;
  }
}

/// Takes up a job as the last run left it.
void JobList::recover(Job job) {
  const std::filesystem::path mark = path_of(job.id, "preparing");
  const bool died = is_there(mark) && job.is_in_line();
  if (job.state == JobState::printing)
    job.state = jobs_.at(job.id).state = job.state_when_waiting();
  const JobState found = job.state;
  const auto end = [&](JobState state) {
    job.state = state;
    job.finished = std::time(nullptr);
    job.ended = now();
  };
  if (job.state == JobState::stopping) {
    end(JobState::canceled);
  } else if (!job.is_finished() && !job.has_document &&
             (job.state != JobState::incoming || !job.documents.empty())) {
    end(JobState::aborted);
    job.message = "The document is missing from the server's disk: send it again.";
  } else if (died && ++job.deaths >= most_deaths) {
    job.state = JobState::held;
    job.owner_hold = OwnerHold::set_aside;
    log_(LogLevel::error,
         fmt::format("Job {} ({}) is set aside: the server died twice while preparing it. "
                     "Release it to try again, or cancel it.",
                     job.id, job.name));
  }
  if (job.is_finished()) erase_passwords(job);
  if (died || job.state != found) record(job);
  unlink(mark.c_str());
}

const Job& JobList::at(int id) const {
  const auto found = jobs_.find(id);
  if (found == jobs_.end())
    throw Refusal(Refusal::Cause::not_found, fmt::format("There is no job {}.", id));
  return found->second;
}

int JobList::unfinished() const {
  return static_cast<int>(std::count_if(
      jobs_.begin(), jobs_.end(), [](const auto& entry) { return !entry.second.is_finished(); }));
}

std::vector<StoredDocument> JobList::documents(int id) const {
  std::vector<StoredDocument> documents;
  const auto found = files_.find(id);
  if (found == files_.end()) return documents;
  for (const File& file : found->second) {
    const Document& document = jobs_.at(id).documents.at(documents.size());
    documents.push_back({file.content, document.format, document.options, file.password});
  }
  return documents;
}

const Job& JobList::commit(Job job, std::vector<Upload> documents) {
  const std::size_t first = job.documents.size() - documents.size();
  try {
    // Saving the record also puts the documents' new names on the disk: they share the directory.
    for (std::size_t index = first; Upload & document : documents) {
      document.file->move_to(path_of(job.id, "document", index));
      if (!document.password.empty())
        storage::write_private_file(path_of(job.id, "password", index), document.password);
      ++index;
    }
    nlohmann::json json = job_to_json(job);
    json["saved"] = now().count();
    json["saved-date"] = SteadyDate(std::chrono::seconds(std::time(nullptr))).count();
    job_file(directory_, job.id).save(std::move(json));
  } catch (const std::exception&) {
    if (!documents.empty()) delete_strays(job.id, first);
    throw;
  }
  for (Upload& document : documents) {
    document.file->keep(true);
    files_[job.id].push_back({std::move(document.file), std::move(document.password)});
  }
  if (job.is_finished()) erase_passwords(job);
  unsaved_.erase(job.id);
  if (unsaved_.empty()) trouble_.clear();
  job.has_document = files_.contains(job.id);
  highest_id_ = std::max(highest_id_, job.id);
  Job& stored = jobs_[job.id];
  return stored = std::move(job);
}

bool JobList::record(const Job& job) {
  try {
    spool_.store_record([&] { commit(job); });
    return true;
  } catch (const Error& error) {
    trouble_ = error.what();
    if (unsaved_.insert(job.id).second)
      log_(LogLevel::error, fmt::format("Job {}'s progress is not saved. {}", job.id, trouble_));
    jobs_[job.id] = job;
    if (job.is_finished()) erase_passwords(job);
    // On the disk the job still waits, and with its documents it would print after a restart.
    if (job.state >= JobState::stopping) drop_documents(job.id);
    return false;
  }
}

void JobList::catch_up() {
  for (const int id : std::set(unsaved_)) record(Job(jobs_.at(id)));
}

std::shared_ptr<void> JobList::mark_as_preparing(int id) const {
  std::erase_if(marks_, [](const auto& entry) { return entry.second.expired(); });
  if (auto mark = marks_[id].lock()) return mark;
  auto mark = std::make_shared<Mark>(path_of(id, "preparing"));
  marks_[id] = mark;
  return mark;
}

void JobList::prune(const Retention& keep, const std::function<bool(const Job&)>& needed) {
  std::vector<const Job*> finished;
  for (const auto& entry : jobs_) {
    if (entry.second.is_finished()) finished.push_back(&entry.second);
  }
  if (std::ssize(finished) <= keep.records)
    std::erase_if(finished, [](const Job* job) { return !job->has_document; });
  std::sort(finished.begin(), finished.end(), [](const Job* a, const Job* b) {
    return std::pair(a->ended, a->id) > std::pair(b->ended, b->id);
  });
  int documents = keep.documents;
  int records = keep.records;
  for (const Job* job : finished) {
    const int id = job->id;
    const bool old = --records < 0;
    if (job->has_document && (old || job->ended + keep.documents_for <= now() || --documents < 0))
      drop_documents(id);
    // The highest ID stays, so that no ID is given twice.
    if (!old || id == highest_id_ || unsaved_.contains(id) || needed(*job)) continue;
    job_file(directory_, id).remove();
    jobs_.erase(id);
  }
}

void JobList::erase_passwords(const Job& job) {
  for (std::size_t index = 0; index < job.documents.size(); ++index)
    unlink(path_of(job.id, "password", index).c_str());
  if (const auto found = files_.find(job.id); found != files_.end()) {
    for (File& file : found->second) file.password.clear();
  }
}

void JobList::drop_documents(int id) {
  for (const File& file : files_[id]) file.content->keep(false);
  files_.erase(id);
  jobs_.at(id).has_document = false;
}

std::filesystem::path JobList::path_of(int id, std::string_view suffix) const {
  return directory_ / fmt::format("{}.{}", id, suffix);
}

/// 7.document, 7.document-2 and so on.
std::filesystem::path JobList::path_of(int id, std::string_view kind, std::size_t index) const {
  return index == 0 ? path_of(id, kind) : path_of(id, fmt::format("{}-{}", kind, index + 1));
}

}  // namespace ribbon::queue

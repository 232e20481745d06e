#include "cli/run/job.hpp"

#include <filesystem>
#include <iostream>

#include "cli/modes/benchmark.hpp"
#include "cli/modes/range.hpp"
#include "cli/modes/recovery.hpp"

namespace huff::cli {

void Job::run(const Task& task) try { process(task); } catch (const FileError& error) {
  place_.messages.fail(error.what());
} catch (const std::filesystem::filesystem_error& error) {
  place_.messages.fail(input_name(task.path) + ": " + error.code().message());
} catch (const std::bad_alloc&) {
  place_.messages.fail(input_name(task.path) + ": out of memory");
} catch (const std::exception& error) {
  place_.messages.fail(input_name(task.path) + ": " + error.what());
}

Input::Kinds Job::kinds_for(const Task& task) const {
  if (!task.is_found && !settings_.names_outputs()) return Input::Kinds::any;
  return settings_.force ? Input::Kinds::regular_or_link : Input::Kinds::regular;
}

void Job::process(const Task& task) {
  if (task.failure) std::rethrow_exception(task.failure);
  if (task.is_found && is_temporary_name(name_of(task.path))) {
    throw FileError(task.path,
                    "has the name of an unfinished output; skipped (name it to take it)");
  }
  if (task.is_among_outputs) {
    if (destinations_.has_written(task)) return;
    throw FileError(task.path, "is within the folder of --output-dir; skipped");
  }
  Input input(task.path, kinds_for(task));
  if (settings_.reads_archives() && !settings_.force && input.file().is_terminal()) {
    throw FileError(input.name(),
                    "will not read compressed data from a terminal (use -f to force)");
  }
  switch (settings_.mode) {
    case Mode::list: return listing_.add(input, place_.messages);
    case Mode::benchmark: return run_benchmark(input, settings_, std::cout);
    case Mode::test: return test(input);
    default: return convert(task, input);
  }
}

void Job::test(Input& input) {
  Transfer transfer{settings_, place_.messages, input, nullptr};
  code(transfer);
  summarise(transfer, "intact");
}

void Job::convert(const Task& task, Input& input) {
  Messages& messages = place_.messages;
  const std::string destination = destinations_.path_for(task, input);
  Output output(destination, input, settings_, place_.await_turn);
  if (settings_.flush_timeout && !input.is_regular()) {
    if (output.is_new_file()) {
      messages.warn(destination, "appears only when the input ends; use -c >FILE for a live log");
    } else {
      postponed_stop_.emplace();  // what was read from a live input exists nowhere else
    }
  }
  Transfer transfer{settings_, messages, input, &output};
  code(transfer);

  const bool wants_removal = settings_.remove_source && !input.is_standard_input();
  std::optional<std::string> reason = reason_to_keep(transfer);
  const Sync sync = wants_removal && !reason && settings_.sync ? Sync::yes : Sync::no;
  const std::optional<std::string> omission = output.finish(sync, messages);
  if (!reason) reason = omission;
  const bool removes = wants_removal && !reason;
  if (output.is_new_file()) destinations_.record_written(destination, input, removes);
  if (!messages.has_failed()) destinations_.record_read(task);
  const bool verified = settings_.verify && settings_.mode == Mode::compress;
  summarise(transfer, output.file().name() + (verified ? ", verified" : ""));

  if (input.has_changed()) {
    messages.warn(input.name(), "changed while it was being read; the output holds what was read");
  }
  if (removes) {
    input.remove(settings_.force);
  } else if (wants_removal) {
    messages.warn(input.name(), "not removed: " + *reason);
  }
}

void Job::code(Transfer& transfer) {
  if (settings_.mode == Mode::compress) {
    place_.coder.compress(transfer);
  } else if (settings_.range) {
    extract_range(transfer, *settings_.range);
  } else if (settings_.recover) {
    recover_archive(transfer);
  } else {
    place_.coder.decompress(transfer);
  }
  warn_of_padding(place_.messages, transfer.input.name(), transfer.padding);
}

std::optional<std::string> Job::reason_to_keep(const Transfer& transfer) const {
  if (!transfer.output->is_new_file() || settings_.range || settings_.recover) {
    return "--rm needs all of it written to a file";
  }
  if (transfer.padding > 0) return "the zeros at its end may stand for lost data";
  if (settings_.recursive && is_symbolic_link(transfer.input.name())) {
    return "it is a symbolic link, which -r never removes";
  }
  return std::nullopt;
}

void Job::summarise(const Transfer& transfer, const std::string& result) const {
  if (settings_.verbosity != Verbosity::verbose) return;
  std::string sizes =
      std::to_string(transfer.read) + " -> " + std::to_string(transfer.written) + " bytes, ";
  if (settings_.mode == Mode::compress) {
    sizes += "ratio " + ratio_text(transfer.read, transfer.written) + ", ";
  } else if (transfer.is_copy) {
    sizes += "copied, ";
  } else if (!settings_.range) {
    sizes += "ratio " + ratio_text(transfer.written, transfer.read) + ", ";
  }
  place_.messages.say(transfer.input.name() + ": " + sizes + result);
}

}  // namespace huff::cli

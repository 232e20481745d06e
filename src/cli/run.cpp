#include "cli/run.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "cli/benchmark.hpp"
#include "cli/coder.hpp"
#include "cli/listing.hpp"
#include "cli/report.hpp"

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

class Run {
 public:
  explicit Run(const Options& options) : options_(options), coder_(options), listing_(options) {}

  bool all() {
    for (const std::string& path : options_.files) {
      if (options_.recursive && path != kStandardStream && is_folder(path)) {
        visit_folder(path);
      } else {
        const bool names_output = options_.writes_output() && !options_.output;
        attempt(path, [&] {
          process(path, names_output ? Input::Kinds::regular_only : Input::Kinds::any);
        });
      }
    }
    if (options_.mode == Mode::list) listing_.write(std::cout);
    return succeeded_;
  }

 private:
  /// Links are not followed.
  static bool is_folder(const std::string& path) {
    std::error_code ignored;
    return fs::is_directory(fs::symlink_status(path, ignored));
  }

  template <class Step>
  void attempt(const std::string& path, const Step& step) {
    const std::string name = path == kStandardStream ? "(standard input)" : path;
    try {
      return step();
    } catch (const FileError& error) {
      report(error.what());
    } catch (const fs::filesystem_error& error) {
      report(name + ": " + error.code().message());
    } catch (const std::bad_alloc&) {
      report(name + ": out of memory");
    } catch (const std::exception& error) {
      report(name + ": " + error.what());
    }
    succeeded_ = false;
  }

  void visit_folder(const std::string& top) {
    for (std::vector<std::string> pending{top}; !pending.empty();) {
      const std::string path = std::move(pending.back());
      pending.pop_back();
      attempt(path, [&] {
        if (is_folder(path)) {
          // Listed in full first, so that the files which we add are not met.
          std::vector<std::string> entries;
          for (const fs::path& entry : fs::directory_iterator(path)) {
            entries.push_back(entry.string());
          }
          std::ranges::sort(entries);
          pending.insert(pending.end(), entries.rbegin(), entries.rend());
        } else if (options_.mode == Mode::benchmark ||
                   has_suffix(path) == options_.reads_archives()) {
          process(path, Input::Kinds::regular_only);
        }
      });
    }
  }

  [[nodiscard]] bool has_suffix(const std::string& path) const {
    return path.ends_with(options_.suffix) && fs::path(path).filename() != options_.suffix;
  }

  [[nodiscard]] std::string output_path(const std::string& path) const {
    if (options_.output) return *options_.output;
    if (path == kStandardStream) return path;
    const std::string& suffix = options_.suffix;
    if (options_.mode == Mode::compress) {
      if (has_suffix(path) && !options_.force) {
        throw FileError(path,
                        "already ends in " + suffix + "; skipped (use -f to compress it again)");
      }
      return path + suffix;
    }
    if (!has_suffix(path)) {
      throw FileError(path, "has no " + suffix + " suffix to remove; use -c, -o or -S");
    }
    const std::string stem = path.substr(0, path.size() - suffix.size());
    return stem == kStandardStream ? "./" + stem : stem;
  }

  void process(const std::string& path, Input::Kinds kinds) {
    Input input(path, kinds);
    if (options_.reads_archives() && !options_.force && input.file().is_terminal()) {
      throw FileError(input.name(),
                      "will not read compressed data from a terminal (use -f to force)");
    }
    switch (options_.mode) {
      case Mode::list: return listing_.add(input);
      case Mode::benchmark: return run_benchmark(input, options_, std::cout);
      case Mode::test: return summarise(input, coder_.decompress(input, nullptr), "intact");
      default: return convert(input, output_path(path));
    }
  }

  void convert(Input& input, const std::string& destination) {
    Output output(destination, input, options_);
    const Transfer transfer = [&] {
      if (options_.mode == Mode::compress) return coder_.compress(input, output);
      if (options_.range) return coder_.extract_range(input, output, *options_.range);
      if (options_.recover) return coder_.recover(input, output);
      return coder_.decompress(input, &output);
    }();
    succeeded_ = succeeded_ && transfer.is_intact;

    const bool wants_removal = options_.remove_source && !input.is_standard_input();
    const bool replaces_input = output.is_new_file() && !options_.range && !options_.recover;
    const bool removes = wants_removal && replaces_input;
    output.finish(removes && options_.sync ? TemporaryFile::Sync::yes : TemporaryFile::Sync::no);
    const bool verified = options_.verify && options_.mode == Mode::compress;
    summarise(input, transfer, output.file().name() + (verified ? ", verified" : ""));

    if (input.has_changed()) {
      warn(input, "changed while it was being read; the output holds what was read");
    }
    if (removes) {
      input.remove(options_.force);
    } else if (wants_removal) {
      warn(input, "not removed: --rm needs all of it written to a file");
    }
  }

  void warn(const Input& input, const std::string& message) const {
    if (options_.verbosity != Verbosity::quiet) report(input.name() + ": " + message);
  }

  void summarise(const Input& input, const Transfer& transfer, const std::string& result) const {
    if (options_.verbosity != Verbosity::verbose) return;
    std::string sizes =
        std::to_string(transfer.read) + " -> " + std::to_string(transfer.written) + " bytes, ";
    if (options_.mode == Mode::compress) {
      sizes += "ratio " + ratio_text(transfer.read, transfer.written) + ", ";
    } else if (!options_.range) {
      sizes += "ratio " + ratio_text(transfer.written, transfer.read) + ", ";
    }
    report(input.name() + ": " + sizes + result);
  }

  const Options& options_;
  Coder coder_;
  Listing listing_;
  bool succeeded_ = true;
};

}  // namespace

bool run(const Options& options) { return Run(options).all(); }

}  // namespace huff::cli

#include "cli/listing.hpp"

#include <huff/huff.hpp>

#include "cli/report.hpp"
#include "text/columns.hpp"
#include "text/escape.hpp"

namespace huff::cli {
namespace {

using std::to_string;

/// The text's headings and the JSON keys. Words align left, and are the strings in JSON.
constexpr std::string_view kBlockAlignment = "rrrrrllrrrr";
text::Row block_fields() {
  return {"offset", "original_size", "compressed_size", "width",     "phase",       "transform",
          "layout", "segments",      "tables",          "code_bits", "stored_bytes"};
}

text::Row block_values(const BlockInfo& block) {
  constexpr std::array kLayoutNames{"plain", "lanes64", "lanes256"};
  return {to_string(block.offset),
          to_string(block.original_size),
          to_string(block.compressed_size),
          to_string(block.width),
          to_string(block.phase),
          std::string(kTransformNames.at(static_cast<std::size_t>(block.transform)).name),
          kLayoutNames.at(static_cast<std::size_t>(block.layout)),
          to_string(block.segments),
          to_string(block.tables),
          to_string(block.code_bits),
          to_string(block.stored_bytes)};
}

void write_json_blocks(std::ostream& out, const std::vector<BlockInfo>& blocks) {
  const text::Row fields = block_fields();
  out << ", \"blocks\": [";
  for (const BlockInfo& block : blocks) {
    const text::Row values = block_values(block);
    out << (&block == blocks.data() ? "\n    {" : ",\n    {");
    for (std::size_t i = 0; i < fields.size(); ++i) {
      out << (i == 0 ? "\"" : ", \"") << fields[i]
          << "\": " << (kBlockAlignment[i] == 'l' ? text::json_string(values[i]) : values[i]);
    }
    out << '}';
  }
  out << ']';
}

}  // namespace

void Listing::add(Input& input) {
  const Source source = input.seekable();
  Reader reader(source);
  Archive archive{input.name(), source.size, reader.original_size(), reader.block_count(), {}};
  if (options_.verbosity == Verbosity::verbose) {
    for (std::size_t i = 0; i < archive.block_count; ++i) archive.blocks.push_back(reader.block(i));
  }
  archives_.push_back(std::move(archive));
}

void Listing::write(std::ostream& out) const {
  if (options_.json) {
    write_json(out);
  } else if (!archives_.empty()) {
    write_text(out);
  }
}

void Listing::write_text(std::ostream& out) const {
  text::write_columns(out, "rrrrl", {"compressed", "original", "ratio", "blocks", "name"},
                      archives_.size(), [&](std::size_t i, text::Row& row) {
                        const Archive& archive = archives_[i];
                        row = {to_string(archive.compressed_size), to_string(archive.original_size),
                               ratio_text(archive.original_size, archive.compressed_size),
                               to_string(archive.block_count), text::escaped(archive.name)};
                      });
  for (const Archive& archive : archives_) {
    if (archive.blocks.empty()) continue;
    out << "\nBlocks of " << text::escaped(archive.name) << ":\n";
    text::write_columns(
        out, kBlockAlignment, block_fields(), archive.blocks.size(),
        [&](std::size_t i, text::Row& row) { row = block_values(archive.blocks[i]); });
  }
}

void Listing::write_json(std::ostream& out) const {
  out << '[';
  for (const Archive& archive : archives_) {
    out << (&archive == archives_.data() ? "\n  " : ",\n  ")
        << "{\"name\": " << text::json_string(archive.name)
        << ", \"compressed_size\": " << archive.compressed_size
        << ", \"original_size\": " << archive.original_size
        << ", \"ratio\": " << ratio_text(archive.original_size, archive.compressed_size)
        << ", \"block_count\": " << archive.block_count;
    if (options_.verbosity == Verbosity::verbose) write_json_blocks(out, archive.blocks);
    out << '}';
  }
  out << "\n]\n";
}

}  // namespace huff::cli

#include "huffcode/codes/extension.hpp"

#include <algorithm>

namespace huff::teach {
namespace {

/// The unit of the blocks' weights. Finds out, before any is made, whether they pass a limit.
Unit unit_of_blocks(const Alphabet& alphabet, unsigned block, std::size_t most,
                    const Source& source) {
  const Weight total = alphabet.total_weight();
  Unit unit{alphabet.unit.decimals * block};
  Weight count = 1;
  Weight sum = 1;
  for (unsigned i = 0; i < block; ++i) {
    count = capped_product(count, alphabet.size());
    sum = capped_product(sum, total);
    unit.divisor = capped_product(unit.divisor, alphabet.unit.divisor);
  }
  const std::string flag = "--block " + std::to_string(block);
  if (count > most) {
    source.fail(flag + " on " + std::to_string(alphabet.size()) +
                " symbols makes more symbols than the limit of " + std::to_string(most));
  }
  if (!unit.allows(sum)) {
    source.fail(flag + " takes the sum of the weights past its limit: " + kSumLimit);
  }
  Weight name_bytes = 0;
  for (const std::string& name : alphabet.names) name_bytes += name.size();
  if (count > 0 && count / alphabet.size() * block * name_bytes > kMaxSizeOfBlockNames) {
    source.fail(flag + " makes names that are longer in all than the limit of 256 MiB");
  }
  return unit;
}

}  // namespace

Alphabet in_blocks(const Alphabet& alphabet, unsigned block, const Source& source,
                   std::size_t most) {
  const Unit unit = unit_of_blocks(alphabet, block, most, source);
  const char* const between = alphabet.kind == SymbolKind::words ? " " : "";
  const auto count = static_cast<std::uint32_t>(alphabet.size());
  Alphabet blocks = alphabet;
  for (; blocks.block < block; ++blocks.block) {
    std::vector<std::string> names;
    std::vector<core::Leaf> leaves;
    names.reserve(blocks.size() * count);
    leaves.reserve(blocks.size() * count);
    for (std::size_t start = 0; start < blocks.size(); ++start) {
      for (std::size_t last = 0; last < count; ++last) {
        names.push_back(blocks.names[start] + between + alphabet.names[last]);
        leaves.push_back({blocks.leaves[start].weight * alphabet.leaves[last].weight,
                          blocks.leaves[start].symbol * count + alphabet.leaves[last].symbol});
      }
    }
    blocks.names = std::move(names);
    blocks.leaves = std::move(leaves);
  }
  blocks.unit = unit;
  return blocks;
}

void add_eof(Alphabet& alphabet, const Source& source) {
  if (alphabet.find(kEofName)) source.fail("--eof adds the symbol EOF, but that is there already");
  if (alphabet.size() == kMaxSymbols) source.fail("--eof makes " + too_many_symbols());
  if (!alphabet.unit.allows(alphabet.total_weight() + alphabet.unit.one())) {
    source.fail(std::string("--eof takes the sum of the weights past its limit: ") + kSumLimit);
  }
  std::uint32_t symbol = 0;
  for (const core::Leaf& leaf : alphabet.leaves) symbol = std::max(symbol, leaf.symbol + 1);
  alphabet.eof = alphabet.size();
  alphabet.add(std::string(kEofName), alphabet.unit.one());
  alphabet.leaves.back().symbol = symbol;
}

}  // namespace huff::teach

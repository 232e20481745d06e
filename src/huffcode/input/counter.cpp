#include "huffcode/input/counter.hpp"

#include <unordered_map>

namespace huff::teach {
namespace {

class BlockCounter {
 public:
  BlockCounter(SymbolKind kind, unsigned block, const Source& source) : source_(source) {
    alphabet_.kind = kind;
    alphabet_.block = block;
  }

  void add(char32_t symbol) {
    name_ += name_of(symbol, alphabet_.kind);
    ++size_.symbols;
    if (++symbols_in_block_ == alphabet_.block) end_block();
  }

  Alphabet alphabet() {
    if (!name_.empty()) end_block();
    alphabet_.order_by_name();
    alphabet_.text = size_;
    return std::move(alphabet_);
  }

 private:
  void end_block() {
    const auto [place, is_new] = index_of_.try_emplace(name_, alphabet_.size());
    if (is_new && alphabet_.size() == kMaxSymbols) {
      source_.fail("--block " + std::to_string(alphabet_.block) + " makes " + too_many_symbols());
    }
    if (is_new) alphabet_.add(name_, 0);
    ++alphabet_.leaves[place->second].weight;
    size_.bits += 8 * name_.size();
    name_.clear();
    symbols_in_block_ = 0;
  }

  const Source& source_;
  Alphabet alphabet_;
  TextSize size_;
  std::unordered_map<std::string, std::size_t> index_of_;
  std::string name_;
  unsigned symbols_in_block_ = 0;
};

template <class AnyCounter>
Alphabet count_with(AnyCounter counter, Source& text, std::u32string* kept) {
  text.for_each_symbol([&](char32_t symbol) {
    counter.add(symbol);
    if (kept != nullptr) *kept += symbol;
  });
  return counter.alphabet();
}

}  // namespace

Alphabet Counter::alphabet() const {
  Alphabet alphabet;
  alphabet.kind = kind_;
  TextSize size;
  for (const char32_t symbol : seen_) {
    alphabet.names.push_back(name_of(symbol, kind_));
    alphabet.leaves.push_back({counts_[symbol], symbol});
    size.bits += Weight{counts_[symbol]} * 8 * alphabet.names.back().size();
    size.symbols += counts_[symbol];
  }
  alphabet.text = size;
  return alphabet;
}

Alphabet count_text(Source& text, SymbolKind kind, unsigned block, std::u32string* kept) {
  if (block == 1) return count_with(Counter(kind), text, kept);
  return count_with(BlockCounter(kind, block, text), text, kept);
}

}  // namespace huff::teach

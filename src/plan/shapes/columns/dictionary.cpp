#include "plan/shapes/columns/dictionary.hpp"

#include <algorithm>
#include <utility>

#include "block/fixes.hpp"
#include "plan/even_places.hpp"

namespace huff::core {
namespace {

using Id = std::uint16_t;

/// A slot for every 16-bit value, and as many for the most entries at a quarter of the load.
constexpr std::size_t kDirectSlots = std::size_t{1} << 16;
constexpr std::size_t kMostSlots = 4 * kMaxEntries;

std::size_t most_slots(std::size_t entries) {
  return std::min(kMostSlots, std::bit_ceil(8 * entries + 8));
}

std::size_t whole_lines(std::size_t size) { return (size + 63) / 64 * 64; }

template <class T>
std::span<T> take_array(Bytes& bytes, std::size_t count) {
  return {reinterpret_cast<T*>(take_front(bytes, whole_lines(count * sizeof(T))).data()), count};
}

/// Open addressing, with only an id in each slot, so that the table can be roomy and still be in
/// the cache. A free slot holds 0, the first value's id. So the usual look-up needs no test for a
/// free slot: it finds an id, and compares that entry with the value.
template <class Value>
class IdTable {
 public:
  IdTable(const Kernel& kernel, Bytes room, Bytes entries, Value first)
      : kernel_(kernel), slots_(room.data()), entries_(entries) {
    store(entries_.data(), first);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Empties so many slots, a power of two, and puts the entries in. Returns false if too slow.
  bool resize(std::size_t slot_count) {
    slot_count_ = slot_count;
    factor_ = kHashFactor;
    if (sizeof(Value) == 2 && slot_count >= kDirectSlots) {
      slot_count_ = kDirectSlots;
      factor_ = std::uint64_t{1} << 48;  // the hash is the value itself
    }
    shift_ = 64 - bits_for(slot_count_ - 1);
    std::memset(slots_, 0, slot_count_ * sizeof(Id));
    for (std::size_t id = 1; id < size_ && !is_slow(); ++id) {
      store(slots_ + search(entry(id)) * sizeof(Id), static_cast<Id>(id));
    }
    return !is_slow();
  }

  /// Returns false if the entries do not fit, or if it is too slow.
  bool add_all(ConstBytes values, std::uint8_t* ids, std::size_t most_slots) {
    for (; !values.empty(); ids += kBatch * sizeof(Id)) {
      const ConstBytes batch = take_up_to(values, kBatch * sizeof(Value));
      allowed_steps_ += kBatch;
      for (const std::uint8_t i : look_up(batch, ids)) {
        const std::optional<Id> id = find_or_add(load<Value>(&batch[i * sizeof(Value)]));
        if (!id || is_slow()) return false;
        store(ids + i * sizeof(Id), *id);
      }
      const bool is_crowded = 8 * size_ > slot_count_ && factor_ == kHashFactor;
      if (is_crowded && slot_count_ < most_slots &&
          !resize(std::min(4 * slot_count_, most_slots))) {
        return false;
      }
    }
    return true;
  }

 private:
  static constexpr std::size_t kBatch = 256;

  static std::size_t slot_of(Value value, std::uint64_t factor, unsigned shift) {
    return (sizeof(Value) == 8 ? hash_of(value) : value * factor) >> shift;
  }
  [[nodiscard]] Value entry(std::size_t id) const {
    return load<Value>(&entries_[id * sizeof(Value)]);
  }
  /// Only values that are made to collide pass their first slot once each on average.
  [[nodiscard]] bool is_slow() const { return steps_ > allowed_steps_; }

  /// Writes the id in each value's first slot, and returns the places where that is not its own.
  /// The first loop has only what must be done one by one, and no branch to mispredict.
  ConstBytes look_up(ConstBytes batch, std::uint8_t* __restrict ids) {
    // Copies, since the stores could alias the members.
    const std::uint8_t* const slots = slots_;
    const std::uint8_t* const entries = entries_.data();
    const std::uint64_t factor = factor_;
    const unsigned shift = shift_;
    const std::size_t count = batch.size() / sizeof(Value);
    std::array<Value, kBatch> found;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) {
      const auto value = load<Value>(batch.data() + i * sizeof(Value));
      const auto id = load<Id>(slots + slot_of(value, factor, shift) * sizeof(Id));
      store(ids + i * sizeof(Id), id);
      found[i] = load<Value>(entries + id * sizeof(Value));
    }
    return {misses_.data(),
            kernel_.repeats.at(sizeof(Value))
                .list_differing(batch, reinterpret_cast<const std::uint8_t*>(found.data()),
                                misses_.data())};
  }

  /// The value's slot, or a free one. At least half of them are free, or each value has its own.
  std::size_t search(Value value) {
    std::size_t slot = slot_of(value, factor_, shift_);
    for (;; ++steps_, slot = (slot + 1) & (slot_count_ - 1)) {
      const auto id = load<Id>(slots_ + slot * sizeof(Id));
      if (id == 0 || entry(id) == value) return slot;
    }
  }

  std::optional<Id> find_or_add(Value value) {
    std::uint8_t* const slot = slots_ + search(value) * sizeof(Id);
    if (entry(load<Id>(slot)) == value) return load<Id>(slot);
    if (size_ == entries_.size() / sizeof(Value)) return std::nullopt;
    const auto id = static_cast<Id>(size_++);
    store(&entries_[id * sizeof(Value)], value);
    store(slot, id);
    return id;
  }

  const Kernel& kernel_;
  std::uint8_t* slots_;
  Bytes entries_;
  std::size_t size_ = 1;
  std::size_t slot_count_ = 0;
  std::uint64_t factor_ = 0;
  unsigned shift_ = 0;
  std::size_t steps_ = 0;  // past a value's first slot
  std::size_t allowed_steps_ = 4 * kBatch;
  std::array<std::uint8_t, kBatch> misses_;
};

/// One stable pass of a radix sort. `counts` has how many items have each digit.
template <class Item, class DigitOf>
void sort_by(std::span<const Item> from, Item* __restrict to, std::span<std::uint32_t> counts,
             const DigitOf& digit_of) {
  std::uint32_t start = 0;
  for (std::uint32_t& place : counts) start += std::exchange(place, start);
  for (const Item item : from) to[counts[digit_of(item)]++] = item;
}

/// Sorts by bits 32 and up, of which `bits` differ. Returns the one of the two that has the result.
std::span<std::uint64_t> sort_by_top(std::span<std::uint64_t> keys, std::span<std::uint64_t> spare,
                                     unsigned bits) {
  constexpr unsigned kPasses = 3;
  constexpr unsigned kMostDigitBits = 11;
  const unsigned digit_bits = (bits + kPasses - 1) / kPasses;
  const std::size_t digits = std::size_t{1} << digit_bits;
  if (keys.size() < digits / 4) {
    std::sort(keys.begin(), keys.end());
    return keys;
  }
  const auto digit_of = [=](std::uint64_t key, unsigned pass) {
    return key >> (32 + pass * digit_bits) & (digits - 1);
  };
  std::array<std::uint32_t, kPasses << kMostDigitBits> counts;
  std::fill_n(counts.begin(), kPasses * digits, 0);
  for (const std::uint64_t key : keys) {
    for (unsigned pass = 0; pass < kPasses; ++pass) ++counts[pass * digits + digit_of(key, pass)];
  }
  for (unsigned pass = 0; pass < kPasses; ++pass, std::swap(keys, spare)) {
    sort_by<std::uint64_t>(keys, spare.data(), std::span(counts).subspan(pass * digits, digits),
                           [=](std::uint64_t key) { return digit_of(key, pass); });
  }
  return keys;
}

template <class Value>
void put_in_order(std::span<const Id> order, const std::uint8_t* __restrict by_id,
                  std::uint8_t* __restrict ordered, Id* __restrict ranks) {
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const Id id = order[rank];
    ranks[id] = static_cast<Id>(rank);
    store(ordered + rank * sizeof(Value), load<Value>(by_id + id * sizeof(Value)));
  }
}

template <class Rank>
void look_up_ranks(ConstBytes ids, const std::uint16_t* __restrict by_id,
                   std::uint8_t* __restrict ranks) {
  const std::size_t count = ids.size() / sizeof(Id);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) {
    store(ranks + i * sizeof(Rank), static_cast<Rank>(by_id[load<Id>(&ids[i * sizeof(Id)])]));
  }
}

}  // namespace

// The most is taken by values of 2 bytes, but for the entries, which are wider for 8.
std::size_t Dictionary::scratch_size(std::size_t values_size) {
  const std::size_t entries = most_entries(values_size / sizeof(Id));
  const std::size_t entries_size = std::min(values_size * 2 / 3, entries * sizeof(std::uint64_t));
  const std::size_t work_size =
      std::max(most_slots(entries) * sizeof(Id), 2 * entries * sizeof(std::uint64_t));
  return values_size + 2 * entries_size + 3 * entries * sizeof(Id) + work_size + 8 * 64;
}

Dictionary::Dictionary(ConstBytes values, unsigned width, bool is_big_endian, Bytes scratch)
    : values_(values), width_(width), is_big_endian_(is_big_endian) {
  const std::size_t most = most_entries(values.size() / width);
  ids_ = take_array<std::uint8_t>(scratch, values.size() / width * sizeof(Id));
  entries_ = take_array<std::uint8_t>(scratch, most * width);
  ordered_entries_ = take_array<std::uint8_t>(scratch, most * width);
  order_ = take_array<Id>(scratch, most);
  by_value_ = take_array<Id>(scratch, most);
  ranks_ = take_array<Id>(scratch, most);
  work_ = scratch;
}

template <class Value>
bool Dictionary::build_as(const Kernel& kernel, std::size_t expected_size) {
  IdTable<Value> table(kernel, work_, entries_, load<Value>(values_.data()));
  const std::size_t most = most_slots(order_.size());
  const std::size_t wanted = sizeof(Value) == 2 ? kDirectSlots : 24 * expected_size + 2048;
  if (!table.resize(std::min(std::bit_floor(wanted), most)) ||
      !table.add_all(values_, ids_.data(), most)) {
    return false;
  }
  size_ = table.size();
  order_ = order_.first(size_);
  sort_as_unsigned();
  choose_signs();
  std::ranges::copy(order_, by_value_.begin());
  return true;
}

bool Dictionary::build(const Kernel& kernel, std::size_t expected_size) {
  if (order_.empty()) return false;
  if (width_ == 2) return build_as<std::uint16_t>(kernel, expected_size);
  return width_ == 4 ? build_as<std::uint32_t>(kernel, expected_size)
                     : build_as<std::uint64_t>(kernel, expected_size);
}

std::uint64_t Dictionary::number_of(std::size_t id) const {
  return with_width(width_, [&]<class Value>(Value) {
    return std::uint64_t{reordered(load<Value>(&entries_[id * sizeof(Value)]), is_big_endian_)};
  });
}

// A radix sort on the top 32 bits that differ, which are all that most numbers need.
void Dictionary::sort_as_unsigned() {
  Bytes room = work_;
  std::span keys = take_array<std::uint64_t>(room, size_);  // those bits, and below them the id
  std::span spare = take_array<std::uint64_t>(room, size_);
  std::uint64_t differing = 0;
  with_width(width_, [&, entries = entries_, is_big_endian = is_big_endian_]<class Value>(Value) {
    std::uint64_t any = 0;
    for (std::size_t id = 0; id < keys.size(); ++id) {
      keys[id] = reordered(load<Value>(&entries[id * sizeof(Value)]), is_big_endian);
      any |= keys[id] ^ keys[0];
    }
    differing = any;
  });
  const auto unused = static_cast<unsigned>(std::countr_zero(differing)) % 64;
  const unsigned dropped = std::max(bits_for(differing), 32 + unused) - 32;
  for (std::size_t id = 0; id < keys.size(); ++id) keys[id] = keys[id] >> dropped << 32 | id;
  keys = sort_by_top(keys, spare, bits_for(differing) - dropped);
  std::ranges::transform(keys, order_.begin(),
                         [](std::uint64_t key) { return static_cast<Id>(key); });
  if (dropped == unused) return;
  for (std::size_t first = 0, end = 0; first < size_; first = end) {
    while (end < size_ && keys[end] >> 32 == keys[first] >> 32) ++end;
    if (end - first == 1) continue;
    // The bits that were dropped are at most 32 too, but for those that never differ.
    const std::span ties = keys.subspan(first, end - first);
    for (std::uint64_t& key : ties)
      key = number_of(static_cast<Id>(key)) >> unused << 32 | static_cast<Id>(key);
    std::sort(ties.begin(), ties.end());
    for (std::size_t i = first; i < end; ++i) order_[i] = static_cast<Id>(keys[i]);
  }
}

// Those with the top bit are the largest if unsigned, the least if signed, and the least in reverse
// if floats. The right order is the one that leaves neighbours closest.
void Dictionary::choose_signs() {
  const auto negative = std::ranges::partition_point(
      order_, [this](Id id) { return number_of(id) >> (8 * width_ - 1) == 0; });
  const std::ptrdiff_t others = negative - order_.begin();
  if (negative == order_.end() || others == 0) return;
  for (std::size_t rank = 0; rank < size_; ++rank) ranks_[order_[rank]] = static_cast<Id>(rank);

  constexpr std::size_t kPairs = 512;
  const EvenPlaces places(ids_.size() / sizeof(Id), kPairs, 2);
  const auto orders_at = [&](std::size_t i) -> std::array<std::ptrdiff_t, 3> {
    const std::ptrdiff_t rank = ranks_[load<Id>(&ids_[i * sizeof(Id)])];
    if (rank < others) return {rank, rank, rank};
    return {rank, rank - std::ssize(order_), others - 1 - rank};
  };
  std::array<std::ptrdiff_t, 3> distances{};
  for (std::size_t pair = 0; pair < kPairs; ++pair) {
    const auto first = orders_at(places.start(pair));
    const auto second = orders_at(places.start(pair) + 1);
    for (std::size_t i = 0; i < distances.size(); ++i)
      distances[i] += std::abs(first[i] - second[i]);
  }
  const auto closest = std::ranges::min_element(distances) - distances.begin();
  if (closest == 2) std::reverse(negative, order_.end());
  if (closest != 0) std::rotate(order_.begin(), negative, order_.end());
}

ConstBytes Dictionary::entries_in_order() {
  with_width(width_, [this]<class Value>(Value) {
    put_in_order<Value>(order_, entries_.data(), ordered_entries_.data(), ranks_.data());
  });
  return ordered_entries_.first(size_ * width_);
}

ConstBytes Dictionary::rank_by_value() {
  std::ranges::copy(by_value_.first(size_), order_.begin());
  return entries_in_order();
}

ConstBytes Dictionary::rank_by_count() {
  Bytes room = work_;
  const std::span counts = take_array<std::uint64_t>(room, size_);
  std::ranges::fill(counts, 0);
  // Where each entry comes many times, some of the values tell which come most.
  const ConstBytes ids = ids_;
  const std::size_t step = std::clamp<std::size_t>(ids.size() / sizeof(Id) / size_ / 12, 1, 7) | 1;
  for (std::size_t at = 0; at < ids.size(); at += step * sizeof(Id)) ++counts[load<Id>(&ids[at])];
  // Counts within a factor of two are alike. Their entries stay in order, and so cost less.
  std::array<std::uint32_t, bits_for(kMiB) + 1> classes{};
  for (std::uint64_t& count : counts) ++classes[count = classes.size() - 1 - bits_for(count)];
  sort_by<Id>(by_value_.first(size_), order_.data(), classes,
              [counts](Id id) { return counts[id]; });
  return entries_in_order();
}

void Dictionary::to_ranks(ConstBytes ids, std::uint8_t* ranks) const {
  if (index_width(size_) == 1) return look_up_ranks<std::uint8_t>(ids, ranks_.data(), ranks);
  look_up_ranks<std::uint16_t>(ids, ranks_.data(), ranks);
}

}  // namespace huff::core

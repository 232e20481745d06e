// Reads symbols with their weights, lengths or codewords, in whatever form they were pasted. The
// steps are in lines.hpp, grid.hpp and layout.hpp, and syntax.hpp joins the last two.
#pragma once

#include <functional>

#include "huffcode/codes/alphabet.hpp"
#include "huffcode/input/layout.hpp"

namespace huff::teach {

/// Checks the values, and can add remarks. It is also given other readings, to see if they work, so
/// it must start afresh each time. If there is no error, the last call is the one that counts.
using ListingUser = std::function<void(Listing& listing, char separator)>;

/// The remarks become notes of `source`.
void read_list(Source& source, const Quantity& quantity, const LayoutChoice& choice,
               const ListingUser& use);

/// Gives the entries' names to `alphabet`, which has a leaf for each, or numbers them from 1. It is
/// for a ListingUser, since it throws Misfit for a repeated name.
void name_symbols(std::span<const Entry> entries, Alphabet& alphabet);
void number_symbols(Alphabet& alphabet);

}  // namespace huff::teach

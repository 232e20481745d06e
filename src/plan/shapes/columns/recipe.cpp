#include "plan/shapes/columns/recipe.hpp"

#include "plan/shapes/columns/step_search.hpp"

namespace huff::core {
namespace {

void add_hope(const Study& study, const ColumnView& column, Recipe& recipe) {
  recipe.hope = recipe.cost;
  if (column.width() == 1) return;
  const std::size_t kept = recipe.repeats.has_mask() ? recipe.repeats.kept : column.values.count;
  const std::uint64_t mask_bits = recipe.repeats.masks.bits;
  const Rival rival{
      {recipe.steps},  kept, recipe.cost.bits - mask_bits, recipe.plain_bits, recipe.is_predicted,
      recipe.has_noise};
  const auto cost_of = [&](const AlphabetGuess& guess) {
    const std::size_t width = index_width(guess.size);
    return recipe.repeats.masks + Cost{guess.bits, cycles::dictionary(kept, guess.size) +
                                                       cycles::records(kept * width, width)};
  };
  const auto pays = [&](const std::optional<AlphabetGuess>& guess) {
    return guess && guess->bits < rival.bits &&
           column.is_cheaper(study, cost_of(*guess), recipe.cost);
  };
  const std::optional<AlphabetGuess> first = guess_alphabet(study, column, rival);
  if (!pays(first)) return;
  const std::optional<AlphabetGuess> guess = confirm_alphabet(study, column, rival, *first);
  if (!pays(guess)) return;
  recipe.hoped_entries = guess->size;
  recipe.hope = cost_of(*guess);
}

}  // namespace

Recipe plain_recipe(const RecordsEstimate& estimate) {
  return {.integers = estimate.records,
          .plain_bits = estimate.plain_bits,
          .is_predicted = !is_within(estimate.plain_bits, estimate.cost.bits, 100),
          .has_noise = estimate.has_noise,
          .cost = estimate.cost};
}

Recipe recipe_under(const Study& study, const ColumnView& column, const SampleMap& map) {
  const Mapped mapped =
      map.apply(study, study.runs_of(column.values.grouped(column.channels),
                                     column.source_size * column.channels, column.row));
  Recipe recipe = plain_recipe(study.rules_for(mapped.integers).of(0, mapped.integers.record_size));
  recipe.fix_count = mapped.fix_count;
  recipe.cost += mapped.cost;
  return recipe;
}

void try_repeats(const Study& study, const ColumnView& column, const RepeatSearch& search,
                 const SampleMap& map, bool is_big_endian, Recipe& recipe) {
  const std::optional<RepeatSearch::Estimate> estimate = search.best(map, is_big_endian);
  if (!estimate || !column.is_cheaper(study, estimate->cost, recipe.cost)) return;
  recipe.repeats = estimate->choice;
  recipe.cost = estimate->cost;
}

Recipe choose_recipe(const Study& study, const ColumnView& column, const Recipe& plain) {
  const RepeatSearch search(study, column);
  Recipe best = plain;
  try_repeats(study, column, search, {}, column.is_big_endian, best);
  for (const Steps& steps : find_steps(study, column)) {
    const SampleMap map{steps};
    Recipe recipe = recipe_under(study, column, map);
    recipe.steps = steps;
    try_repeats(study, column, search, map, false, recipe);
    if (column.is_cheaper(study, recipe.cost, best.cost)) best = recipe;
  }
  add_hope(study, column, best);
  return best;
}

Recipe loose_recipe(const Study& study, const ColumnView& column,
                    const std::optional<Steps>& steps) {
  if (!column.values.can_be_sampled()) {
    return {.cost = {8 * column.values.count * column.width() + 2 * kSegmentBits}};
  }
  Recipe recipe = recipe_under(study, column, {steps});
  recipe.steps = steps;
  return recipe;
}

Recipe choose_numbers(const Study& study, const ColumnView& column) {
  Recipe best = loose_recipe(study, column, std::nullopt);
  if (!column.values.can_be_sampled()) return best;
  for (const Steps& steps : find_steps(study, column)) {
    const Recipe recipe = loose_recipe(study, column, steps);
    if (column.is_cheaper(study, recipe.cost, best.cost)) best = recipe;
  }
  return best;
}

}  // namespace huff::core

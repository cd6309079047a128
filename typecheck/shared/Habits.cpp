#include "typecheck/shared/Habits.h"

#include <algorithm>
#include <vector>

namespace subsume {

std::optional<std::string_view> adviceFor(std::string_view name) {
  struct Habit {
    std::vector<std::string_view> names;
    std::string_view advice;
  };
  static const Habit habits[] = {
      {{"Integer"}, "whole numbers have the type `Int`"},
      {{"Double", "Float", "float"}, "such numbers have the type `Real`"},
      {{"Char", "char"}, "there are no characters: `strAt` gives an `Int`"},
      {{"Boolean"}, "truth values have the type `Bool`"},
      {{"True", "False"}, "the values of `Bool` are `true` and `false`"},
      {{"List", "list", "Maybe", "Option", "option", "Either"},
       "no such type is built in: declare it, with `type` or `data`"},
      {{"fst", "snd"}, "the components of a pair `p` are `p.1` and `p.2`"},
      {{"show", "string_of_int", "string_of_float"},
       "`showInt` and `showReal` make a string of a number"},
      {{"float_of_int", "fromIntegral"}, "`toReal` makes a `Real` of an `Int`"},
      {{"int_of_float", "truncate"}, "`floor` makes an `Int` of a `Real`"},
      {{"putStrLn", "print_endline", "print_string", "print_int"},
       "a program's output is its `print` declarations"},
      {{"otherwise"}, "the pattern `_` matches anything"},
  };
  for (const Habit &habit : habits)
    if (std::count(habit.names.begin(), habit.names.end(), name) > 0)
      return habit.advice;
  return std::nullopt;
}

} // namespace subsume

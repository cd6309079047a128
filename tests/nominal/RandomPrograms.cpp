#include "tests/nominal/RandomPrograms.h"

#include <initializer_list>

namespace subsume {
namespace {

/// Joins in parentheses. A braced list is evaluated from left to right, so the
/// dice fall alike under every compiler.
std::string phrase(std::initializer_list<std::string> words) {
  std::string text;
  for (const std::string &word : words)
    text += (text.empty() ? "(" : " ") + word;
  return text + ")";
}

} // namespace

std::string numeral(size_t value) {
  return value == 0 ? "Z" : phrase({"S", numeral(value - 1)});
}

const char *const RandomRecursion::prelude = R"(
data Nat = Z | S Nat
data Box a = Box a
def id x = x
def apply g x = g x
def pred n = case n of Z => n | S p => p end
def rec minus x y = case (x, y) of (S p, S q) => minus p q | _ => x end
def rec size n = case n of Z => 0 | S p => 1 + size p end
)";

std::string RandomRecursion::match(const Scope &scope,
                                   const std::string &subject, unsigned depth) {
  Scope inner = scope;
  std::string part = fresh();
  inner.numbers.push_back(part);
  inner.parts.push_back(part);
  bool isDeep = dice.below(5) == 0;
  return phrase(
      {"case", subject, "of", isDeep ? "S (S " + part + ")" : "S " + part, "=>",
       number(inner, depth), "| _ =>",
       dice.below(4) == 0 ? number(scope, depth) : number(scope, 0), "end"});
}

std::string RandomRecursion::call(const Scope &scope, unsigned depth) {
  auto argument = [&] {
    return !scope.parts.empty() && dice.below(2) == 0
               ? dice.pick(scope.parts)
               : number(scope, dice.below(2) * depth);
  };
  std::string function = dice.pick(scope.functions);
  if (dice.below(6) == 0)
    return phrase({"apply", function, argument(), argument()});
  return phrase({function, argument(), argument()});
}

std::string RandomRecursion::binding(const std::string &name, Scope scope,
                                     unsigned depth) {
  std::string first = fresh(), second = fresh();
  scope.numbers.insert(scope.numbers.end(), {first, second});
  std::string header = first + " " + second;
  if (dice.below(2) == 0)
    header = phrase({header, ": Nat"}) + " : Nat";
  else
    header = first + phrase({second, ": Nat"});
  // The annotation leaves no member of a group polymorphic.
  return name + " " + header + " = " +
         phrase({"let _ =", phrase({first, ": Nat"}), "in",
                 match(scope, dice.below(4) == 0 ? second : first, depth),
                 ": Nat"});
}

std::string RandomRecursion::number(const Scope &scope, unsigned depth) {
  if (depth-- == 0)
    return dice.below(6) == 0 ? "Z" : dice.pick(scope.numbers);
  Scope inner = scope;
  std::string name = fresh();
  switch (dice.below(16)) {
  case 0:
  case 1:
    return phrase({"S", number(scope, depth)});
  case 2:
    return phrase({dice.below(2) == 0 ? "pred" : "id", number(scope, depth)});
  case 3:
    return phrase({"minus", number(scope, depth), number(scope, depth)});
  case 4:
    return match(scope, number(scope, dice.below(2) * depth), depth);
  case 5:
    return phrase({"if size", number(scope, 0), "> 1 then",
                   number(scope, depth), "else", number(scope, depth)});
  case 6:
    inner.numbers.push_back(name);
    return phrase(
        {"let", name, "=", number(scope, depth), "in", number(inner, depth)});
  case 7:
    inner.numbers.push_back(name);
    return phrase({"case Box", number(scope, depth), "of Box", name, "=>",
                   number(inner, depth), "end"});
  case 8:
    inner.functions.push_back(name);
    return phrase({"let", name, "=", dice.pick(scope.functions), "in",
                   number(inner, depth)});
  case 9:
    inner.functions.push_back(name);
    return dice.below(2) == 0 ? phrase({"let rec", binding(name, inner, depth),
                                        "in", call(inner, depth)})
                              : phrase({"let", binding(name, scope, depth),
                                        "in", call(inner, depth)});
  default:
    return call(scope, depth);
  }
}

std::string RandomRecursion::group() {
  Scope scope{.functions = {"f"}};
  if (dice.below(4) > 0)
    return "def rec " + binding("f", scope, 2 + dice.below(2)) + "\n";
  scope.functions.emplace_back("g");
  std::string first = binding("f", scope, 2);
  return "def rec " + first + "\nand " + binding("g", scope, 2) + "\n";
}

std::string RandomRecursion::equations() {
  std::string text = "fun f : Nat -> Nat -> Nat\n";
  text += "| Z y => " + number({{"y"}, {"f"}}, dice.below(8) == 0) + "\n";
  text += "| (S p) Z => " + number({{"p", "(S p)"}, {"f"}, {"p"}}, 2) + "\n";
  text += "| (S p) (S q) => " +
          number({{"p", "q", "(S p)", "(S q)"}, {"f"}, {"p", "q"}}, 2) + "\n";
  return text;
}

const char *const RandomOverloading::prelude = R"(calculus cs
data Even = Z | S Odd and Odd = S Even
data Nat extends Even, Odd = S Nat
data Maybe extends Nat = Undef
data Other extends Even = Else
def pick (c : Bool) (x y : a) : a = if c then x else y
)";

const std::vector<std::string> RandomOverloading::datatypes{
    "Even", "Odd", "Nat", "Maybe", "Other"};

std::string RandomOverloading::term(const std::vector<std::string> &variables,
                                    unsigned depth) {
  if (depth-- == 0)
    return !variables.empty() && dice.below(3) > 0 ? dice.pick(variables)
           : dice.below(4) > 0                     ? "Z"
           : dice.below(2) > 0                     ? "Undef"
                                                   : "Else";
  std::vector<std::string> inner = variables;
  std::string name = "v" + std::to_string(++names);
  inner.push_back(name);
  switch (dice.below(9)) {
  case 0:
    return phrase({term(variables, depth), ":", dice.pick(datatypes)});
  case 1:
    return phrase({"pick false", term(variables, depth), term(variables, 0)});
  case 2:
    return phrase(
        {phrase({"\\" + name + ".", term(inner, depth)}), term(variables, 0)});
  case 3:
    return phrase(
        {"let", name, "=", term(variables, depth), "in", term(inner, depth)});
  case 4:
  case 5:
    return phrase(
        {"case", term(variables, dice.below(2) * depth), "of S", name, "=>",
         term(inner, depth),
         dice.below(3) == 0
             ? ""
             : dice.pick<std::string>({"| Z => Z", "| _ => Z", "| Z => Else"}),
         "end"});
  default:
    return phrase({"S", term(variables, depth)});
  }
}

} // namespace subsume

#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"

using namespace subsume;
using Lines = std::vector<std::string>;

TEST_CASE("each fault is reported once, and its consequences are not") {
  Checked program("calculus equi\n"
                  "type T = Missing\n"
                  "def a : T = 1\n"
                  "def b = a + 1\n"
                  "def c : Int = true\n"
                  "def d : Bool = c\n"
                  "def e = (1,\n"
                  "print e\n"
                  "def a = 2\n"
                  "print a.x\n");
  std::vector<std::string> errors = program.errors();
  REQUIRE(errors.size() == 5);
  CHECK(Lines(errors.begin(), errors.begin() + 3) ==
        Lines{"2: scope", "5: type", "6: type"});
  CHECK(errors[3].ends_with("syntax"));
  CHECK(errors[4] == "10: type");
}

TEST_CASE("a declaration under `fail` leaves nothing behind") {
  Checked program("calculus equi\n"
                  "def f = 1\n"
                  "fail type def rec f (x : Int) : Int = true\n"
                  "fail contractive type rec Int = Int\n"
                  "fail check fail scope def f = 2\n"
                  "fail syntax def = 3\n"
                  "assume k : Int\n"
                  "fail assumed print k + f\n"
                  "print (f : Int)\n");
  INFO(program.messages());
  CHECK(program.run().output == "1\n");
}

TEST_CASE("a file is imported once, without its prints and asks") {
  Checked program("calculus equi import \"a\" import \"b\" print a + b + c", {},
                  {{"a", "calculus equi import \"c\" def a = c def c = 100"},
                   {"b", "calculus equi import \"c\" def b = 10 ask Int"},
                   {"c", "calculus equi def c = 1 print 7"}});
  CHECK(program.result.reports.empty());
  CHECK(program.run().output == "111\n");
}

TEST_CASE("a bad import is one error") {
  const std::map<std::string, std::string> files{
      {"main.sub", ""},
      {"back", "calculus equi\n\nimport \"main.sub\""},
      {"other", "calculus iso def x = 1"},
      {"wrong", "calculus equi\n\n\ndef x : Int = ()"}};
  auto errorsOf = [&](const std::string &import) {
    return Checked("calculus equi\n" + import + "\nprint x", {}, files)
        .errors();
  };
  CHECK(errorsOf("import \"absent\"") == Lines{"2: import"});
  CHECK(errorsOf("import \"other\"") == Lines{"2: import"});
  CHECK(errorsOf("import nat") == Lines{"2: import"});
  CHECK(errorsOf("import \"back\"") == Lines{"3: import"});
  CHECK(errorsOf("import \"wrong\"") == Lines{"4: type"});
  CHECK(errorsOf("fail type import \"wrong\"") == Lines{"3: scope"});
}

TEST_CASE("only a print that depends on an assumption cannot run") {
  std::string start = "calculus equi assume k : Int def twice = k * 2 ";
  CHECK(Checked(start + "print 3").run().output == "3\n");
  CHECK_THROWS_AS(Checked(start + "print \\(x : Int). twice").run(),
                  CompileError);
}

TEST_CASE("options that do not fit are errors of usage") {
  CHECK_THROWS_AS(Checked("calculus equi", {.calculus = "lambda"}),
                  OptionError);
  CHECK_THROWS_AS(Checked("calculus equi", {.subtyping = "amber"}),
                  OptionError);
  CHECK(Checked("print 1", {.calculus = "equi"}).accepted());
  CHECK(
      Checked("calculus merge", {.coercions = CoercionMode::Erased}).errors() ==
      Lines{"1: erasure"});
}

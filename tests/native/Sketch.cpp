#include "tests/native/Sketch.h"

#include "backend/Backend.h"
#include "ir/optimize/Optimize.h"
#include "support/DeepStack.h"
#include "tests/harness/Catch.h"

#include <csignal>
#include <cstdio>
#include <sys/wait.h>
#include <unistd.h>

namespace subsume::code {

namespace {

std::string drain(FILE *file) {
  fseek(file, 0, SEEK_END);
  std::string text(ftell(file), '\0');
  fseek(file, 0, SEEK_SET);
  text.resize(fread(text.data(), 1, text.size(), file));
  fclose(file);
  return text;
}

} // namespace

Outcome inChild(const std::function<int()> &body,
                const Environment &environment) {
  FILE *output = tmpfile(), *errors = tmpfile();
  fflush(nullptr);
  pid_t child = fork();
  if (child == 0) {
    for (int handled : {SIGINT, SIGTERM, SIGSEGV, SIGILL, SIGABRT})
      signal(handled, SIG_DFL);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(fileno(errors), STDERR_FILENO);
    for (const auto &[name, value] : environment)
      setenv(name.c_str(), value.c_str(), 1);
    try {
      _exit(runOnDeepStack(body));
    } catch (const std::exception &error) {
      fputs(error.what(), stderr);
      _exit(dynamic_cast<const backend::EnvironmentError *>(&error) ? 2 : 70);
    }
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          drain(output), drain(errors)};
}

Sketch::Sketch() {
  module.sites = {"test.sub:1:1", "test.sub:2:5"};
  module.entry = declare("main", 0);
}

void Sketch::write(FunctionId id, const Body &body) {
  Builder builder(module, id);
  builder.ret(body(builder));
}

FunctionId Sketch::define(const char *name, size_t arity, const Body &body) {
  FunctionId id = declare(name, arity);
  write(id, body);
  return id;
}

void Sketch::print(const Body &body) {
  write(module.entry,
        [&](Builder &b) { return b.primitive(Op::PrintInt, {body(b)}); });
}

Outcome Sketch::run(int level, const Environment &environment) const {
  return inChild(
      [&] {
        Module copy = module;
        optimize(copy, {.level = level, .verify = true});
        return backend::run(copy, {.level = level, .verify = true}, {});
      },
      environment);
}

void Sketch::expectOutput(const std::string &expected,
                          const Environment &environment) const {
  for (int level : {0, 2}) {
    Outcome outcome = run(level, environment);
    CAPTURE(level, outcome.errors);
    CHECK(outcome.status == 0);
    CHECK(outcome.output == expected);
  }
}

Atom opaque(Builder &builder, int64_t n) {
  return builder.primitive(Op::ArgInt, {number(1), number(n)});
}

Atom add(Builder &builder, Atom a, Atom b) {
  return builder.primitive(Op::IntAdd, {a, b});
}

Atom decrement(Builder &builder, Atom n) { return add(builder, n, number(-1)); }

void returnIfZero(Builder &builder, Atom n, Atom result) {
  BlockId zero = builder.newBlock(), other = builder.newBlock();
  builder.switchOn(
      n, {{Arm::Kind::Immediate, 0, zero}, {Arm::Kind::Default, 0, other}});
  builder.enter(zero);
  builder.ret(result);
  builder.enter(other);
}

} // namespace subsume::code

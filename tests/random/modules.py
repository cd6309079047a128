"""Random programs of several files that shadow one another and the built-ins.

Every way of running shares the checker's idea of what a name means, so these
programs come with their output, which a model of the scopes works out. Each
definition is a string that spells out the definitions that it used.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

from shapes import FEATURES
from terms import Program, program_of

# What a name means, by its name space and text. A term is its string, or None
# while it is built in; a type is a literal of it, or the number of a datatype;
# a constructor is that number; a coercion is a literal that it takes.
Names = dict[tuple[str, str], str | int | None]

LITERALS = {"Int": "1", "Bool": "true", "String": '"s"', "Unit": "()"}
# A use of each function that needs no other name, and is true.
BUILTINS = {"not": "not false", "div": "div 7 2 == 3", "mod": "mod 7 2 == 1",
            "strLength": 'strLength "ab" == 2'}
TERMS = ["x", "y", "z", *BUILTINS]
TYPES = ["T", "a", *LITERALS]
CONSTRUCTORS = ["K", "L"]


@dataclass
class File:
    name: str
    importer: "File | None"
    lines: list[str] = field(default_factory=list)
    # Its declarations and imports, in order.
    steps: list["Names | File"] = field(default_factory=list)
    names: Names = field(default_factory=dict)
    imported: set[str] = field(default_factory=set)

    def declare(self, line: str, names: Names) -> None:
        self.lines.append(line)
        self.steps.append(names)
        self.names |= names

    def take(self, other: "File") -> None:
        if other.name not in self.imported:
            self.imported.add(other.name)
            for step in other.steps:
                if isinstance(step, File):
                    self.take(step)
                else:
                    self.names |= step

    def with_importers(self) -> Names:
        outer = self.importer.with_importers() if self.importer else {}
        return outer | self.names


class Modules:
    def __init__(self, calculus: str, seed: int) -> None:
        self.calculus = calculus
        self.has = set(FEATURES[calculus].split())
        self.random = random.Random(f"{calculus} {seed}")
        self.builtins: Names = {("term", name): None for name in BUILTINS}
        self.builtins |= {("type", t): text for t, text in LITERALS.items()}
        self.finished: list[File] = []
        self.files = self.numbers = 0
        self.nat = File("nat", None, steps=[{("term", "toInt"): None}])

    def number(self) -> int:
        self.numbers += 1
        return self.numbers

    def meanings(self, file: File) -> Names:
        """Now and then, with the names that only an importer has."""
        own = self.builtins | file.names
        borrows = self.random.random() < 0.15
        return file.with_importers() | own if borrows else own

    def literal(self, names: Names, type: str | int | None) -> str | None:
        """A term of the type, if the names at hand can make one."""
        if isinstance(type, str):
            return type
        return next((name for (space, name), meaning in names.items()
                     if space == "constructor" and meaning == type), None)

    def use(self, names: Names) -> tuple[str, str]:
        """A string that checks only if a name means what it should, and its
        value."""
        (space, name), meaning = self.random.choice(list(names.items()))
        if space == "term" and meaning is None:
            test = BUILTINS.get(name, "toInt (S Z) + 1 == 2")
            return f'(if {test} then "t" else "f")', "t"
        if space == "term":
            return name, str(meaning)
        literal = self.literal(names, meaning)
        if space == "type" and literal:
            return f'(let v : {name} = {literal} in "v")', "v"
        if space == "coercion":
            return f'(let v = coerce {name} {literal} in "c")', "c"
        return '""', ""

    def define(self, file: File) -> None:
        names = self.meanings(file)
        # So that most strings show the terms that they mean.
        terms = {key: names[key] for key in names if key[0] == "term"}
        texts, values = zip(self.use(names), self.use(terms))
        name, mark = self.random.choice(TERMS), self.number()
        file.declare(f'def {name} = "{mark}(" ++ {" ++ ".join(texts)} ++ ")"',
                     {("term", name): f"{mark}({''.join(values)})"})

    def some_type(self, file: File) -> tuple[str, str | int | None]:
        return self.random.choice(
            [(name, meaning) for (space, name), meaning
             in self.meanings(file).items() if space == "type"])

    def abbreviate(self, file: File) -> None:
        name, (other, meaning) = (self.random.choice(TYPES),
                                  self.some_type(file))
        file.declare(f"type {name} = {other}", {("type", name): meaning})

    def datatype(self, file: File) -> None:
        name, tag = self.random.choice(TYPES), self.random.choice(CONSTRUCTORS)
        number = self.number()
        file.declare(f"data {name} = {tag}", {("type", name): number,
                                              ("constructor", tag): number})

    def coercion(self, file: File) -> None:
        type, literal = self.some_type(file)
        file.declare(f"coercion c = id[{type}]", {("coercion", "c"): literal})

    def identity(self, file: File) -> None:
        """`a` is a type variable, unless this very file knows the name."""
        if ("type", "a") not in file.names:
            name = f"same{self.number()}"
            file.lines += [f"def {name} (v : a) = v",
                           f"def {name} = ({name} 1, {name} true)"]

    def add_import(self, file: File) -> None:
        if "data" in self.has and self.random.random() < 0.2:
            other, line = self.nat, "import nat"
        else:
            is_new = self.files < 5 and self.random.random() < 0.6
            if not is_new and not self.finished:
                return
            other = (self.write(file) if is_new
                     else self.random.choice(self.finished))
            line = f'import "{other.name}"'
        file.lines.append(line)
        file.steps.append(other)
        file.take(other)

    def fill(self, file: File, count: int) -> None:
        actions: list[Callable[[File], None]] = [
            *[self.define] * 4, *[self.add_import] * 3, self.abbreviate]
        actions += [self.datatype, self.identity] * ("data" in self.has)
        actions += [self.coercion] * ("coerce" in self.has)
        for _ in range(count):
            self.random.choice(actions)(file)
        self.define(file)

    def write(self, importer: File) -> File:
        self.files += 1
        file = File(f"lib{self.files}.sub", importer)
        self.fill(file, self.random.randrange(6))
        self.finished.append(file)
        return file

    def program(self) -> Program:
        main, output = File("main", None), ""
        for _ in range(5):
            self.fill(main, 2)
            for (space, name), meaning in main.names.items():
                if space == "term" and meaning:
                    main.lines.append(f"print {name}")
                    output += f"{meaning}\n"
        imports = {file.name: str(program_of(self.calculus, [*file.lines]))
                   for file in self.finished}
        return Program(program_of(self.calculus, [*main.lines]), imports,
                       output)

"""A seeded class of Java programs: an original, disguised copies, and independent solutions.

An author is a set of habits and a choice of method for each exercise. Independent authors draw both anew,
from few enough choices that their programs are much alike. A copier takes the original's, with changes.
"""
import random
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from class_tasks import DEAD, EXERCISES, PRINTING, READING

# Each level includes those before it.
LEVELS = ["comments and layout", "names and literals", "order of functions and declarations",
          "dead statements", "functions inlined or extracted", "loops and operators"]
WORDS = "count total value number item index temp result data input answer step part last first work".split()


@dataclass(frozen=True)
class Author:
    methods: tuple[int, ...]
    reading: int
    printing: int
    helpers: tuple[bool, ...]  # Whether each exercise has a function of its own.
    while_loops: bool
    braces: bool
    compound: bool  # `x += y` for `x = x + y`.
    declares_first: bool
    # The remaining fields are seeds for random choices.
    names: int
    comments: int
    order: int
    dead: int | None = None


def independent_author(rng: random.Random, task: list[str]) -> Author:
    def usual(count: int) -> int:
        """The first choice is the textbook's, and the commonest."""
        return int(rng.random() ** 1.7 * count)

    return Author(methods=tuple(usual(len(EXERCISES[name])) for name in task), reading=usual(len(READING)),
                  printing=usual(len(PRINTING)), helpers=(rng.random() < 0.5,) * len(task),
                  while_loops=rng.random() < 0.2, braces=rng.random() < 0.75, compound=rng.random() < 0.7,
                  declares_first=rng.random() < 0.25, names=rng.getrandbits(32), comments=rng.getrandbits(32),
                  order=rng.getrandbits(32))


def copier(rng: random.Random, original: Author, level: int) -> Author:
    seed = rng.getrandbits(32)
    flipped = rng.randrange(len(original.helpers))
    changes: list[Callable[[Author], Author]] = [
        lambda a: replace(a, comments=seed),
        lambda a: replace(a, names=seed),
        lambda a: replace(a, order=seed, declares_first=not a.declares_first),
        lambda a: replace(a, dead=seed),
        lambda a: replace(a, helpers=tuple(has != (i == flipped) for i, has in enumerate(a.helpers))),
        lambda a: replace(a, while_loops=not a.while_loops, compound=not a.compound),
    ]
    for change in changes[:level]:
        original = change(original)
    return original


@dataclass
class Statement:
    text: str
    body: list["Statement"] = field(default_factory=list)


def parse(source: str, scope: str) -> list[Statement]:
    """`scope` keeps the names of one exercise apart from another's."""
    blocks: list[list[Statement]] = [[]]
    for line in re.sub(r"\$(?!xs|in)\w+", rf"\g<0>{scope}", source).splitlines():
        del blocks[len(line) - len(line.lstrip()) + 1:]
        blocks[-1].append(Statement(line.strip()))
        blocks.append(blocks[-1][-1].body)
    return blocks[0]


class Writer:
    def __init__(self, author: Author):
        self.author = author
        self.layout = random.Random(author.comments)
        self.dead = random.Random(author.dead)
        self.indent = self.layout.choice(["  ", "    ", "\t"])
        self.declared: list[str] = []

    def simple(self, text: str) -> str:
        if self.author.declares_first and (match := re.match(r"(int|int\[]|boolean|String) (\$\w+) =", text)):
            self.declared.append(f"{match[1]} {match[2]};")
            return text.removeprefix(f"{match[1]} ")
        if self.author.compound:
            return text
        return re.sub(r"^(\$\w+) ([-+/])= ", r"\1 = \1 \2 ", re.sub(r"^(\$\w+)\+\+$", r"\1 += 1", text))

    def headed(self, head: str, body: list[Statement]) -> list[str]:
        lines = [self.indent + line for line in self.block(body)]
        return [f"{head} {{", *lines, "}"] if self.author.braces or len(lines) > 1 else [head, *lines]

    def statement(self, statement: Statement) -> list[str]:
        keyword, _, rest = statement.text.partition(" ")
        if not statement.body:
            remark = f" // {' '.join(self.layout.sample(WORDS, 3))}" if self.layout.random() < 0.2 else ""
            return [f"{self.simple(statement.text)};{remark}"]
        if keyword == "for" and ";" in rest:
            start, condition, step = rest.split("; ")
            if self.author.while_loops and "continue" not in repr(statement):
                return [f"{self.simple(start)};",
                        *self.headed(f"while ({condition})", [*statement.body, Statement(step)])]
            rest = f"{self.simple(start)}; {condition}; {step}"
        return self.headed(f"{keyword} ({rest})" if rest else keyword, statement.body)

    def block(self, statements: list[Statement]) -> list[str]:
        lines = []
        for statement in statements:
            if self.author.dead is not None and statement.text != "else" and self.dead.random() < 0.2:
                for dead in parse(self.dead.choice(DEAD), f"_{self.dead.getrandbits(32)}"):
                    lines += self.statement(dead)
            lines += self.statement(statement)
        return lines

    def function(self, head: str, body: list[Statement]) -> list[str]:
        self.declared = []
        lines = self.block(body)
        return [f"{head} {{", *(self.indent + line for line in self.declared + lines), "}", ""]

    def program(self, task: list[str]) -> str:
        author, names = self.author, random.Random(self.author.names)
        main = parse(f"Scanner $in = new Scanner(System.in)\n{READING[author.reading]}", "_in")
        functions = []
        for number, name in enumerate(task):
            body = parse(EXERCISES[name][author.methods[number]], f"_{number}")
            if author.helpers[number]:
                functions.append(self.function(f"static int $f_{number}(int[] $xs)",
                                               body + parse("return $r", f"_{number}")))
                body = parse("int $r = $f($xs)", f"_{number}")
            title = names.choice([name, name.title(), f"The {name}"])
            main += body + parse(PRINTING[author.printing].replace("TITLE", title), f"_{number}")
        functions.append(self.function("public static void main(String[] $args)", main))
        random.Random(author.order).shuffle(functions)
        text = "\n".join(["import java.util.*;", "", f"class {names.choice(WORDS).title()}Task {{",
                          *(self.indent + line for function in functions for line in function), "}", ""])
        chosen: dict[str, str] = {}
        return re.sub(r"\$\w+",
                      lambda name: chosen.setdefault(name[0], f"{names.choice(WORDS)}{len(chosen)}"), text)


def generate(seed: int, exercises: int, independent: int, per_level: int) -> Iterator[tuple[str, str]]:
    """File names and texts: original.java, own-N.java, and copy-LEVEL-N.java with levels from 1."""
    rng = random.Random(seed)
    task = rng.sample(sorted(EXERCISES), exercises)
    original = independent_author(rng, task)
    yield "original.java", Writer(original).program(task)
    for number in range(independent):
        yield f"own-{number}.java", Writer(independent_author(rng, task)).program(task)
    for level in range(1, len(LEVELS) + 1):
        for number in range(per_level):
            yield f"copy-{level}-{number}.java", Writer(copier(rng, original, level)).program(task)

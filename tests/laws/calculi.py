"""What each calculus can write, and what the manual claims of its
algorithms."""

from typing import NamedTuple

DATA = "* record variant"
FEATURES = {name: frozenset(features.split()) for name, features in {
    "equi": f"{DATA} Bot mu rec",
    "iso": f"{DATA} Bot mu &",
    "merge": "record Bot mu & disjoint",
    "fmu": f"{DATA} Bot mu forall exists bounds lower",
    "fsub": f"{DATA} forall exists bounds diverges",
    "fmeet": "& forall bounds diverges fair",
    "fcc": f"{DATA} Bot mu rec forall exists pi sigma bounds blocks diverges",
    "sized": "data stages",
    "guarded": "data",
    "cs": "data extends",
    "cs_guarded": "data extends",
    "cs_sized": "data extends stages",
}.items()}


class Algorithm(NamedTuple):
    """`name` is empty for the default. A `smaller` one decides a part of the
    default's relation. Where a world has `&`, one that `fails_meets` is not
    asked, since the manual says that it errs or refuses there."""
    name: str = ""
    smaller: bool = False
    fails_meets: bool = False


INEXACT = [Algorithm(name, fails_meets=True)
           for name in ("finite", "double", "amber")]
LABELLING = [Algorithm("labelling")]
ALGORITHMS = {
    "equi": [Algorithm(name) for name in ("naive", "unionfind", "finite")],
    "iso": [Algorithm("graph"), Algorithm("nominal"), *INEXACT,
            *(Algorithm(name, fails_meets=True)
              for name in ("quick", "positive", "quicksub"))],
    "merge": [Algorithm("nominal")],
    "fmu": [Algorithm("nominal"), *INEXACT],
    "fsub": [Algorithm("kernel", smaller=True)],
    "fmeet": [Algorithm("canonical"), Algorithm("kernel", smaller=True),
              Algorithm("naive", smaller=True)],
    "cs": LABELLING,
    "cs_guarded": LABELLING,
}

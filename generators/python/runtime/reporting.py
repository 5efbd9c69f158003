"""Shows a failure at the user's own line, without the SDK's frames."""

import contextlib
import os
import sys
from types import TracebackType
from typing import TYPE_CHECKING

from .errors import CapabilityError

if TYPE_CHECKING:
    from traceback import FrameSummary

_SDK_FOLDER = os.path.dirname(os.path.dirname(__file__)) + os.sep
_STANDARD_LIBRARY = os.path.dirname(contextlib.__file__) + os.sep


def describe(error: BaseException) -> str:
    """One line: `file:line: message`, with the code of a failed call."""
    if isinstance(error, CapabilityError):
        # Any error that a library throws has this code, and most are the caller's doing.
        text = error.message if error.code == "INTERNAL_ERROR" else f"{error.message} [{error.code}]"
    else:
        text = f"{type(error).__name__}: {error}{_suggestion(error)}"
    frames = _user_frames(error)
    return f"{_shortened(frames[-1].filename)}:{frames[-1].lineno}: {text}" if frames else text


def report_plainly() -> None:
    """Has uncaught errors printed by `describe`, unless the program has a hook of its own."""
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = _print_uncaught


def _print_uncaught(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if isinstance(error, KeyboardInterrupt):
        return
    frames = _user_frames(error)
    if isinstance(error, SyntaxError | BaseExceptionGroup) or not frames:
        sys.__excepthook__(kind, error, trace)
        return
    print(describe(error), file=sys.stderr)
    for frame in reversed(frames[:-1]):
        print(f"  called from {_shortened(frame.filename)}:{frame.lineno}", file=sys.stderr)
    # The message of a callback's failure has its cause in it already.
    if error.__cause__ is not None and describe(error.__cause__) not in str(error):
        print(f"  caused by {describe(error.__cause__)}", file=sys.stderr)


def _user_frames(error: BaseException) -> "list[FrameSummary]":
    import traceback

    def is_users(file: str) -> bool:
        is_standard = file.startswith((_STANDARD_LIBRARY, "<frozen")) and "site-packages" not in file
        return not is_standard and not file.startswith(_SDK_FOLDER)

    return [frame for frame in traceback.extract_tb(error.__traceback__) if is_users(frame.filename)]


def _shortened(file: str) -> str:
    return file.removeprefix(os.getcwd() + os.sep)


def _suggestion(error: BaseException) -> str:
    """What Python's own hook would add to a misspelt attribute."""
    if not isinstance(error, AttributeError) or not error.name:
        return ""
    import difflib

    matches = difflib.get_close_matches(error.name, dir(error.obj), n=1)
    return f". Did you mean '{matches[0]}'?" if matches and matches[0] != error.name else ""

"""Regular expressions between JavaScript's syntax and Python's.

A flag that Python lacks is kept in a comment at the pattern's end, as in `a+(?#g)`, so that it goes back as it came.
"""

import re

from .errors import mismatch

_FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL}
_KEPT_FLAGS = re.compile(r"(?<!\\)((?:\\\\)*)\(\?#([dguvy]+)\)\Z")
_INLINE_FLAGS = re.compile(r"\A(?:\(\?[aimsu]+\))+")

# Each also matches escapes and character classes, so that nothing inside one is taken for syntax.
_JAVASCRIPT = re.compile(r"\\k<(\w+)>|\\u\{([\da-fA-F]+)\}|\\.|\[(?:\\.|[^\]\\])*\]|\(\?<(?![=!])", re.DOTALL)
_PYTHON = re.compile(r"\(\?P=(\w+)\)|\\U([\da-fA-F]{8})|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<", re.DOTALL)

_IN_PYTHON = {"(?<": "(?P<", "[^]": r"[\s\S]", "[]": "(?!)"}
_IN_JAVASCRIPT = {"(?P<": "(?<", r"\A": r"(?<![\s\S])", r"\Z": r"(?![\s\S])"}


def to_pattern(source: str, flags: str) -> re.Pattern[str]:
    def translate(match: re.Match[str]) -> str:
        if match[1]:
            return f"(?P={match[1]})"
        return re.escape(chr(int(match[2], 16))) if match[2] else _IN_PYTHON.get(match[0], match[0])

    kept = "".join(flag for flag in flags if flag not in _FLAGS)
    text = _JAVASCRIPT.sub(translate, source) + (f"(?#{kept})" if kept else "")
    try:
        return re.compile(text, sum(_FLAGS.get(flag, 0) for flag in flags))
    except re.error as error:
        raise mismatch(f"Python cannot compile the library's regular expression /{source}/: {error}.") from None


def from_pattern(pattern: re.Pattern[str], name: str) -> dict[str, str]:
    def translate(match: re.Match[str]) -> str:
        if match[1]:
            return rf"\k<{match[1]}>"
        if match[2]:
            return f"(?:{chr(int(match[2], 16))})"
        return _IN_JAVASCRIPT.get(match[0]) or re.sub(r"\A(\[\^?)\]", r"\1\\]", match[0])

    if not isinstance(pattern.pattern, str) or pattern.flags & re.VERBOSE:
        raise mismatch(f"'{name}' holds a verbose pattern or one of bytes, which JavaScript does not have.")
    kept = _KEPT_FLAGS.search(pattern.pattern)
    text = _INLINE_FLAGS.sub("", _KEPT_FLAGS.sub(r"\1", pattern.pattern))
    flags = [flag for flag, bit in _FLAGS.items() if pattern.flags & bit] + list(kept[2] if kept else "")
    return {"source": _PYTHON.sub(translate, text), "flags": "".join(sorted(flags))}

"""Keeps a URL's user, password and query, any of which may be a token, out of names and errors."""
import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote

# The second form is a password with an unescaped /, ? or #. Such a URL fails, and its error must not show it.
_USER = re.compile(r"(?<=://)(?:[^/?#]*@|[^/:]*:(?!:|\d+[/?#])[^@]*@(?:[^/]*@)?)")
# Outside the web a question mark is a glob's, unless a key and = follow it.
_QUERY = re.compile(r"(?i)(https?://[^?#]*|://.*?(?=\?[\w.-]+=))([?#].*)", re.DOTALL)
_MIN_SECRET = 4  # Hiding every word that holds a shorter piece would leave nothing of a message.


def without_secrets(url: str) -> str:
    """The URL, or a chain of them, without users, passwords and queries."""
    return _QUERY.sub(r"\1", _USER.sub("", url))


def _censored(message: str, url: str) -> str:
    """The message without the words that hold a URL, or a piece of the secrets of `url`."""
    secrets = " ".join(_USER.findall(url) + [query for _, query in _QUERY.findall(url)])
    pieces = re.split(r"[\s:@/?#&=]", f"{secrets} {unquote(secrets)}")
    hidden = ["://", *(piece for piece in pieces if len(piece) >= _MIN_SECRET)]
    return " ".join("***" if any(each in word for each in hidden) else word for word in message.split())


@contextmanager
def hiding_secrets(url: str, name: str) -> Iterator[None]:
    """If the URL has secrets, replaces any error by one about `name`. File systems repeat a URL in their
    errors' messages, attributes and causes."""
    try:
        yield
    except Exception as error:
        if without_secrets(url) == url:
            raise
        cause: BaseException = error
        while cause.__cause__:
            cause = cause.__cause__
        kind = type(error) if type(error) in (FileNotFoundError, PermissionError, ImportError) else OSError
        safe = kind(f"{name}: {type(cause).__name__}: {_censored(str(cause), url)}")
        try:
            raise safe from None
        finally:
            safe.__context__ = None  # `from None` only keeps the context from being printed.

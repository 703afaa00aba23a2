"""From a file's bytes to its text."""

import codecs
import re
from collections.abc import Iterable

from nozzle._errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western European first: it wins where nothing tells them apart.
_CODE_PAGES = (
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1257, 932, 936, 949, 950, 850)),
    "mac_roman",
)
_CHARACTER_SETS = re.compile(
    r"utf-(8|16|32).*|cp\d+|iso8859-\d+|mac-\w+|ascii|koi8-\w|shift_jis|euc_\w+|gb\w+|big5"
)
_HEAD = 200_000
# The letters that make up most of any text in Cyrillic and in Greek.
_COMMON = {"cp1251": "оеаинтсрвлкм", "cp1253": "αοιετσνηυρςήίά"}


def check_encoding(name: str) -> str:
    """The usual name of a character set. Python's other codecs, such as zlib, are refused."""
    try:
        usual = codecs.lookup(name).name
    except (LookupError, ValueError):
        usual = ""
    if not _CHARACTER_SETS.fullmatch(usual):
        raise InputError("unknown encoding; use a name such as utf-8, utf-16, cp1252 or cp1251")
    return usual


def decode(data: bytes, encoding: str | None = None, words: Iterable[str] = ()) -> tuple[str, str]:
    """The text and its encoding. `words` that the text may hold help to tell code pages apart."""
    # A byte-order mark is surer than what the user says.
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(
                f"line {line} is not {encoding} text; name the right encoding, "
                "or save the file as UTF-8"
            ) from None
        text, encoding = _guess(data, words)
    # Loggers pad cells and their last block with zeros, and DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        text = re.sub(r'(?<!\0)\0++(?=[",;\t\r\n])', "", text)
    if "\0" in text or len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:2000])) > 5:
        raise InputError("the file holds binary data, not text; save it again as UTF-8 text")
    return text, encoding or "utf-8"


def _guess(data: bytes, words: Iterable[str]) -> tuple[str, str]:
    head = data[:_HEAD].decode("utf-8", "replace")
    faults = head.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", head)) < 2 * faults or head.isascii():
        page = _code_page(data[:_HEAD], words)
        return data.decode(page, "replace"), page
    # UTF-8, into which something was pasted from a code page.
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(strays), "utf-8"


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(head: bytes, words: Iterable[str]) -> str:
    telling = {word.casefold() for word in words if not word.isascii()} | {"°c", "°f"}
    sample = b"\n".join([line for line in head.splitlines() if not line.isascii()][:200])
    texts = {page: sample.decode(page, "replace").casefold() for page in _CODE_PAGES}
    found = {page: sum(word in text for word in telling) for page, text in texts.items()}
    best = [page for page in _CODE_PAGES if found[page] == max(found.values())]
    if (script := _script(sample)) in best:
        return script
    # Statistics can tell a script from whole words, but not a code page from a few accents.
    if len(best) > 1 and re.search(rb"[\x80-\xff]{4}", sample):
        from charset_normalizer import from_bytes

        if match := from_bytes(sample, cp_isolation=best).best():
            return match.encoding
    return best[0]


def _script(sample: bytes) -> str | None:
    """The code page in which words without a Latin letter are cased and spelt as words are."""
    words = re.findall(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{3,}(?![A-Za-z\x80-\xff])", sample)
    shares = {}
    for page, common in _COMMON.items():
        texts = [word.decode(page, "replace") for word in words]
        if texts and all(t.isalpha() and (t[1:].islower() or t.isupper()) for t in texts):
            letters = "".join(texts).lower()
            shares[page] = sum(letter in common for letter in letters) / len(letters)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] > 0.5 else None

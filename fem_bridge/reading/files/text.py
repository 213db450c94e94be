"""The one place where bytes on disk become text."""

import codecs
import locale
import re
import unicodedata
from pathlib import Path

from fem_bridge import limits
from fem_bridge.faults import quoted, refusal

SAVE_AS_UTF8 = "If that is wrong, save it as UTF-8."

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_PAGE = "cp1252"
_PAGES = {"cp1250", "cp1251", "cp1252", "cp1253", "cp932", "cp949", "gb18030", "big5hkscs"}
# These are so like the Western page that they count only on a computer of their own.
_LIKE_WESTERN = {"cp1254", "cp1257"}
# Windows' names for the pages that chardet knows by their supersets.
_SUPERSETS = {"gbk": "gb18030", "cp950": "big5hkscs"}
# A few names are thin evidence, so the likelier pages are weighted.
_OWN_PAGE_WEIGHT, _WESTERN_WEIGHT = 3.5, 1.85
# Accented Latin text, read in the page of another script, has lone letters of it in its words.
_MIXED = "[A-Za-z]{0}(?!{0})|(?<!{0}){0}[a-z]".format("[\u0370-\u06ff\u3040-\ufaff\uff61-\uff9f]")
_ENDS_VALUE = r'[\r\n\t,;|="]'


def read_bytes(path: Path, most: int | None = None, cure: str = "Split the project.") -> bytes:
    """The file's content, within the size limit: `most` bytes, or that of a project."""
    most = most or limits.FILE_BYTES
    try:
        if path.is_dir():
            raise refusal("this is a folder. Name a file in it.", path)
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        raise refusal("no such file. Check the name and the folder.", path) from None
    except OSError as error:
        raise refusal(
            f"cannot be read ({error.strerror}). Close any program that holds it.", path
        ) from None
    if len(content) > most:
        raise refusal(f"larger than the limit of {most // 10**6} MB. {cure}", path)
    return content


def decode(content: bytes, path: Path, warnings: list[str]) -> str:
    """Text with plain line ends. A code page has to be guessed, which adds to `warnings`."""
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise refusal(f"damaged {encoding} text. Save it again as UTF-8.", path) from None
        text = _guessed(content, path, warnings)
    if "\0" in text:
        raise refusal("this is not a text file. Save it as UTF-8 text.", path)
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    return unicodedata.normalize("NFC", text)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside every ASCII letter.
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) > len(content) / 4 and min(even, odd) < len(content) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guessed(content: bytes, path: Path, warnings: list[str]) -> str:
    """Text that is not sound UTF-8: either UTF-8 with a few stray bytes, or a code page."""
    text = content.decode("utf-8", errors="surrogateescape")
    strays = list(re.finditer("[\udc80-\udcff]", text))
    if len(re.findall("[^\0-\x7f]", text)) > 3 * len(strays):
        reading, shown = "has bytes that are not UTF-8", strays[0].start()
        text = re.sub("[\udc80-\udcff]", lambda stray: _western(ord(stray[0]) - 0xDC00), text)
    else:
        page = _code_page(content)
        text = content.decode(page, errors="replace")
        reading = f"is not UTF-8 and was read as code page {page}"
        shown = next((at for at, letter in enumerate(text) if not letter.isascii()), 0)
    before, after = re.split(_ENDS_VALUE, text[:shown])[-1], re.split(_ENDS_VALUE, text[shown:])[0]
    sample = quoted((before[-20:] + after).strip())
    warnings.append(f"{path.name} {reading}, which gives {sample}. {SAVE_AS_UTF8}")
    return text


def _western(byte: int) -> str:
    return bytes([byte]).decode(_WESTERN_PAGE, errors="replace")


def _code_page(content: bytes) -> str:
    from chardet import detect_all

    own = codecs.lookup(locale.getencoding()).name
    weights = {_SUPERSETS.get(own, own): _OWN_PAGE_WEIGHT, _WESTERN_PAGE: _WESTERN_WEIGHT}
    pages = _PAGES | ({own} & _LIKE_WESTERN)
    evidence = b"\n".join(line for line in content.splitlines() if not line.isascii())
    scores = {
        page: guess["confidence"] * weights.get(page, 1.0)
        for guess in detect_all(
            evidence, ignore_threshold=True, include_encodings=pages, compat_names=False
        )
        if (page := guess["encoding"])
    }
    whole_words = [p for p in scores if not re.search(_MIXED, evidence.decode(p, "replace"))]
    return max(whole_words or scores, key=scores.__getitem__, default=_WESTERN_PAGE)

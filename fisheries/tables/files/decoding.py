"""Works out a text file's encoding."""

import codecs
import re

from fisheries.tables.errors import ReadError
from fisheries.tables.log import Log
from fisheries.tables.text import quoted
from plugins.language import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_USUAL = frozenset("áàâãçéèêëíîïñóôõöúùûüäÁÉÍÓÚÑ°ºµ–’“”\xa0")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UTF8_ACCENT = re.compile("[\xc0-\xff\ufeff]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_AS_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_SAMPLE = 65536


def to_utf8(content: bytes, encoding: str | None, log: Log) -> bytes:
    """The same text in UTF-8, with no byte-order mark."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _unmarked_utf16(content) or "utf-8"
    if name == "utf-8" and content.isascii():
        _check_is_text(content[:_SAMPLE].decode())
        return content
    try:
        text = content.decode(name)
    except LookupError:
        raise ReadError(
            _("{name} is not a known text encoding.").format(name=quoted(name)), "encoding"
        ) from None
    except ValueError:
        if encoding or name != "utf-8":
            raise ReadError(
                _("The file is not valid {encoding} text, or was cut short.").format(encoding=name),
                "encoding",
            ) from None
        name, text = _legacy_text(content)
        log.note(
            "encoding",
            _("The file was read as {encoding}. If names look wrong, give --encoding.").format(encoding=name),
        )
    _check_is_text(text[:_SAMPLE])
    log.understood["encoding"] = name
    return text.lstrip("\ufeff").encode(errors="replace")


def _legacy_text(content: bytes) -> tuple[str, str]:
    """The encoding and the text of a file that is not all UTF-8, as when two files were joined."""
    text = content.decode(errors="surrogateescape")
    if len(_UTF8_ACCENT.findall(text)) * 4 > len(_STRAY_BYTE.findall(text)):
        return "utf-8 with some cp1252", text.translate(_STRAY_AS_CP1252)  # not translated
    name = _legacy_encoding(content)
    return name, content.decode(name, errors="replace")


def _check_is_text(start: str) -> None:
    start = start.rstrip("\x00")
    if len(_CONTROLS.findall(start)) > 4 + len(start) / 100:
        raise ReadError(_("The file is neither text nor a spreadsheet. Save it as CSV or XLSX."))


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy_encoding(content: bytes) -> str:
    """A Western code page where accents stand alone among plain letters, else the library's choice."""
    runs = re.findall(rb"[\x80-\xff]+", content[: 16 * _SAMPLE])
    if sum(len(run) > 2 for run in runs) > len(runs) / 3:
        from charset_normalizer import from_bytes

        if best := from_bytes(content[:_SAMPLE].rpartition(b"\n")[0] or content[:_SAMPLE]).best():
            return best.encoding
    accents = b"".join(runs)
    return max(_WESTERN, key=lambda name: sum(c in _USUAL for c in accents.decode(name, errors="replace")))

"""The text of a subtitle's cue, which SRT and WebVTT share."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence

from ebmt_tsc.formats.monolingual.resource import LINE, Message, PlainFile
from ebmt_tsc.formats.tags import Code, CodedText

_TIME = r"(?:[0-9]+:)?[0-9]{1,2}:[0-9]{1,2}(?:[,.][0-9]{1,3})?"
_TIMING = re.compile(rf"\s*({_TIME})\s*-->\s*({_TIME})")
_TAG = re.compile(r"(<(/?)([A-Za-z]+|(?=[0-9]+:))[^<>\n]{0,300}>|\{\\[^{}\n]{0,300}\})")
_SPEAKER = re.compile(r"[-–—♪\[(]|>>|[A-Z][A-Z ]+:")
_DASH = re.compile(r" *(?:[-–—](?![0-9])|>>|♪)+ *")
_STOP = re.compile(r"[.!?…♪:。！？\])][\"'”’»]*$")
_BREAK = re.compile(r"<[^<>]*>|\{[^{}]*\}|( +|(?<=[，、。！？])(?=\w))")
_Line = re.Match[str]


def cue_messages(file: PlainFile, *, is_vtt: bool) -> Iterator[Message]:
    """Yield the utterances below each timing, up to a blank line or to the next cue's number."""
    lines = list(LINE.finditer(file.text))
    timings = [n for n, line in enumerate(lines) if _TIMING.match(line[1])]
    if not timings and file.text.strip() and not is_vtt:
        raise file.fault(0, "is not SRT: it has no line such as 00:00:01,000 --> 00:00:02,000")
    for n, following in zip(timings, [*timings[1:], len(lines)], strict=False):
        body = lines[n + 1 : following]
        if body and following < len(lines) and body[-1][1].strip().isdigit():
            body.pop()
        body = body[: next((k for k, line in enumerate(body) if not line[1].strip()), len(body))]
        if body and (timing := _TIMING.match(lines[n][1])):
            groups = _utterances(body)
            for k, group in enumerate(groups, 1):
                place = f"{timing[1]}-->{timing[2]} {k}/{len(groups)}"
                yield _message(file, group, is_vtt)._replace(place=place)


def _message(file: PlainFile, lines: Sequence[_Line], is_vtt: bool) -> Message:
    """A sentence that runs over several lines is joined, and its translation broken likewise."""
    parts = _TAG.split(" ".join(line[1].strip() for line in lines))
    items: list[str | Code[str]] = []
    is_start = True
    for n in range(0, len(parts), 4):
        words = parts[n]
        if is_start and (dash := _DASH.match(words)):
            items.append(Code("open", "-", dash[0]))
            words = words[dash.end() :]
        is_start = is_start and not words.strip()
        items.append(html.unescape(words) if is_vtt else words)
        if n + 1 < len(parts):
            markup, slash, name = parts[n + 1 : n + 4]
            items.append(Code("close" if slash else "open", (name or markup).lower(), markup))
    coded = CodedText(items)

    def write(translation: str) -> str:
        text = "".join(
            (html.escape(words, False) if is_vtt else words.replace("-->", "→")) + (tag or "")
            for words, tag in coded.restored(re.sub(r"[\r\n]+", " ", translation))
        )
        return file.newline.join(filter(str.strip, _broken(text, len(lines))))

    start, end = lines[0].start(), lines[-1].end(1)
    return Message("", file.line(start), start, end, coded.text, write, tags=coded.names)


def _utterances(lines: list[_Line]) -> list[list[_Line]]:
    """A line goes on from the last unless that ended, or another speaker begins.

    In a cue without a final stop, a capital letter is taken to begin a new utterance.
    """
    bare = [_TAG.sub("", line[1]).strip() for line in lines]
    groups = [[lines[0]]]
    for line, before, words in zip(lines[1:], bare, bare[1:], strict=False):
        is_capital = bool(re.match(r"(?!I\b)\w", words)) and words[0].isupper()
        is_new = is_capital and not _STOP.search(bare[-1]) and not before.endswith(",")
        if is_new or _STOP.search(before) or _SPEAKER.match(words) or line[1].startswith("<v"):
            groups.append([])
        groups[-1].append(line)
    return groups


def _broken(text: str, count: int) -> Iterator[str]:
    """Yield up to `count` lines of about equal length, broken outside tags."""
    gaps = [found.span() for found in _BREAK.finditer(text) if found[1] is not None]
    start = n = 0
    while count > 1 and n < len(gaps):
        ideal = start + (len(text) - start) / count
        while n + 1 < len(gaps) and abs(gaps[n + 1][0] - ideal) < abs(gaps[n][0] - ideal):
            n += 1
        yield text[start : gaps[n][0]]
        start, count, n = gaps[n][1], count - 1, n + 1
    yield text[start:]

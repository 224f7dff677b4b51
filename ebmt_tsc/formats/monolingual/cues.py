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
_STOP = re.compile(r"[.!?…♪:。！？\])][\"'”’»]*$")
_BREAK = re.compile(r"<[^<>]*>|\{[^{}]*\}|( +|(?<=[，、。！？])(?=\w))")


def cue_messages(file: PlainFile, *, is_vtt: bool) -> Iterator[Message]:
    """Yield the text below each timing, up to a blank line or to the next cue's number."""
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
            yield _message(file, body, is_vtt)._replace(place=f"{timing[1]}-->{timing[2]}")


def _message(file: PlainFile, body: Sequence[re.Match[str]], is_vtt: bool) -> Message:
    """A sentence that runs over several lines is joined, and its translation broken likewise."""
    groups = _utterances([line[1].strip() for line in body])
    parts = _TAG.split("\n".join(map(" ".join, groups)))
    items: list[str | Code[str]] = []
    for n in range(0, len(parts), 4):
        items.append(html.unescape(parts[n]) if is_vtt else parts[n])
        if n + 1 < len(parts):
            markup, slash, name = parts[n + 1 : n + 4]
            items.append(Code("close" if slash else "open", (name or markup).lower(), markup))
    coded = CodedText(items)

    def write(translation: str) -> str:
        text = "".join(
            (html.escape(words, False) if is_vtt else words.replace("-->", "→")) + (tag or "")
            for words, tag in coded.restored(translation)
        )
        lines = [line.strip() for line in re.split(r"[\r\n]", text) if line.strip()]
        counts = map(len, groups) if len(lines) == len(groups) else [1] * len(lines)
        return file.newline.join(
            x for pair in zip(lines, counts, strict=True) for x in _broken(*pair)
        )

    start = body[0].start()
    return Message(
        "", file.line(start), start, body[-1].end(1), coded.text, write, tags=coded.names
    )


def _utterances(lines: list[str]) -> list[list[str]]:
    """A line goes on from the last unless that ended, or another speaker begins.

    In a cue without a final stop, a capital letter is taken to begin a new utterance.
    """
    bare = [_TAG.sub("", line).strip() for line in lines]
    groups = [[lines[0]]]
    for line, before, words in zip(lines[1:], bare, bare[1:], strict=False):
        is_capital = bool(re.match(r"(?!I\b)\w", words)) and words[0].isupper()
        is_new = is_capital and not _STOP.search(bare[-1]) and not before.endswith(",")
        if is_new or _STOP.search(before) or _SPEAKER.match(words) or line.startswith("<v"):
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

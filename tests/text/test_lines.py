import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.text.lines import read_lines, stream_batches
from ebmt_tsc.text.writing import write_lines

LINES = ["one\u2028line\x85still\fone", "", "第三行"]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("final", [True, False])
def test_lines_end_at_lf_or_crlf_only(tmp_path, codec, end, final):
    (tmp_path / "f").write_bytes((end.join(LINES) + end * final).encode(codec))
    assert read_lines(tmp_path / "f") == LINES


def test_gzip_and_a_declared_encoding(tmp_path):
    (tmp_path / "f.gz").write_bytes(gzip.compress("生姜\n".encode("gb18030")))
    assert read_lines(tmp_path / "f.gz", "gb18030") == ["生姜"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"fine\n" + "生姜\n".encode("gb18030"), "line 2: is not utf-8 text.*--encoding"),
        ("no mark here\n".encode("utf-16-le"), "line 1: looks like UTF-16"),
        (b"old\rmac\rfile\r", "line 1: lines end in CR alone"),
        (b"fine\ncut \xe7\x94", "line 2: is not utf-8"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(EbmtError, match=message):
        read_lines(tmp_path / "f")


def test_unreadable_files_and_unknown_encodings(tmp_path):
    (tmp_path / "f.gz").write_bytes(gzip.compress(b"line\n" * 99)[:-9])
    for name, message in (("f.gz", "cannot be read"), ("absent", "No such file")):
        with pytest.raises(EbmtError, match=f"{name}: .*{message}"):
            read_lines(tmp_path / name)
    with pytest.raises(EbmtError, match="unknown encoding 'rot13'"):
        read_lines(tmp_path / "f.gz", "rot13")


@given(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), st.integers(1, 9))
def test_a_trickling_pipe_gives_the_same_lines(codec, size):
    class Trickle(io.BytesIO):
        def read1(self, _):
            return self.read(size)

    batches = stream_batches(Trickle("\r\n".join(LINES).encode(codec)), "pipe", None)
    assert [line for batch in batches for line in batch] == LINES


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def failing():
        yield "new"
        raise EbmtError("stop")

    write_lines(tmp_path / "f", ["old"])
    with pytest.raises(EbmtError):
        write_lines(tmp_path / "f", failing())
    assert [(f.name, f.read_text()) for f in tmp_path.iterdir()] == [("f", "old\n")]

"""Run `build`, `decode` and `serve` from an installed wheel, away from any checkout.

cibuildwheel runs this file. It needs the `server` extra and nothing else.
"""

import json
import re
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

COMMAND = [sys.executable, "-I", "-X", "utf8", "-m", "ebmt_tsc"]
ANIMALS = {"goat": "山羊", "dog": "狗", "cat": "猫", "horse": "马"}
VERBS = {"sleeps": "睡觉", "sings": "唱歌", "swims": "游泳", "dances": "跳舞"}


def main(folder):
    (new, expected), *pairs = [
        (f"The {animal} {verb}.", f"{noun}{action}。")
        for animal, noun in ANIMALS.items()
        for verb, action in VERBS.items()
    ]
    (folder / "pairs.tsv").write_text("".join(f"{s}\t{t}\n" for s, t in pairs), "utf-8")
    inside = {"cwd": folder, "encoding": "utf-8"}
    build = "build pairs.tsv --model m --source-lang en --target-lang zh"
    subprocess.run([*COMMAND, *build.split()], check=True, **inside)
    for preset in ("default", "paper"):
        decode = [*COMMAND, "decode", "--model", "m", "--preset", preset]
        found = subprocess.check_output(decode, input=new, **inside).strip()
        assert found == expected, found

    serve = [*COMMAND, "serve", "--model", "m", "--port", "0"]
    with subprocess.Popen(serve, stderr=subprocess.PIPE, **inside) as server:
        try:
            address = next(
                m[1] for line in server.stderr if (m := re.search(r"(http://\S+/)", line))
            )
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"<html" in direct.open(address, timeout=60).read()
            asked = json.dumps({"q": new, "source": "en", "target": "zh"}).encode()
            headers = {"Content-Type": "application/json"}
            answer = direct.open(
                urllib.request.Request(f"{address}translate", asked, headers), timeout=60
            )
            assert json.load(answer)["translatedText"] == expected
        finally:
            server.terminate()
    print("build, decode and serve work")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

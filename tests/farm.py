"""A small corpus with its links, all model-written and model-labelled. Its trees are parsed."""

from ebmt_tsc.build.run import build
from ebmt_tsc.config import Config, CorpusSettings
from ebmt_tsc.text.writing import write_lines

PAIRS = """\
My uncle painted the old boat . | 我 叔叔 漆 了 那 条 旧 船 。 | 0-0 1-1 2-2 3-4 4-6 5-7 6-8
Lena painted a fence . | 莉娜 漆 了 一 道 篱笆 。 | 0-0 1-1 2-3 3-5 4-6
Our neighbour sold the old boat . | 我们 的 邻居 卖 了 那 条 旧 船 。 | 0-0 1-2 2-3 3-5 4-7 5-8 6-9
Our neighbour sold a goat . | 我们 的 邻居 卖 了 一 只 山羊 。 | 0-0 1-2 2-3 3-5 4-7 5-8
Lena bought a goat . | 莉娜 买 了 一 只 山羊 。 | 0-0 1-1 2-3 3-5 4-6
My uncle bought a ladder . | 我 叔叔 买 了 一 架 梯子 。 | 0-0 1-1 2-2 3-4 4-6 5-7
Lena borrowed a ladder from the miller . | 莉娜 向 磨坊主 借 了 一 架 梯子 。 | 0-0 1-3 2-5 3-7 4-1 6-2 7-8
The beekeeper borrowed a bucket from my uncle . | 养蜂人 向 我 叔叔 借 了 一 个 水桶 。 | 1-0 2-4 3-6 4-8 5-1 6-2 7-3 8-9
The miller repaired the wooden ladder . | 磨坊主 修好 了 那 架 木 梯子 。 | 1-0 2-1 3-3 4-5 5-6 6-7
Lena repaired the fence . | 莉娜 修好 了 篱笆 。 | 0-0 1-1 3-3 4-4
The goat is sleeping in the barn . | 山羊 在 谷仓 里 睡觉 。 | 1-0 3-4 4-1 4-3 6-2 7-5
The beekeeper is singing in the orchard . | 养蜂人 在 果园 里 唱歌 。 | 1-0 3-4 4-1 4-3 6-2 7-5
My aunt is singing in the barn . | 我 姑姑 在 谷仓 里 唱歌 。 | 0-0 1-1 3-5 4-2 4-4 6-3 7-6
My aunt likes ginger . | 我 姑姑 喜欢 生姜 。 | 0-0 1-1 2-2 3-3 4-4
The miller likes honey . | 磨坊主 喜欢 蜂蜜 。 | 1-0 2-1 3-2 4-3
The goat likes the orchard . | 山羊 喜欢 果园 。 | 1-0 2-1 4-2 5-3
The ladder is heavy . | 梯子 很 重 。 | 1-0 2-1 3-2 4-3
The bucket is heavy . | 水桶 很 重 。 | 1-0 2-1 3-2 4-3
The barn is quiet . | 谷仓 很 安静 。 | 1-0 2-1 3-2 4-3
The water pump is noisy . | 水泵 很 吵 。 | 1-0 2-0 3-1 4-2 5-3
Lena repaired the water pump . | 莉娜 修好 了 水泵 。 | 0-0 1-1 3-3 4-3 5-4
The goat drinks water . | 山羊 喝 水 。 | 1-0 2-1 3-2 4-3
Lena sold 12 goats . | 莉娜 卖 了 12 只 山羊 。 | 0-0 1-1 2-3 3-5 4-6
The beekeeper bought a wooden bucket . | 养蜂人 买 了 一 个 木 水桶 。 | 1-0 2-1 3-3 4-5 5-6 6-7
"""


def build_model(folder, pairs=PAIRS, language="zh"):
    """Build a model by the real stages, and return its folder."""
    columns = zip(*(line.split(" | ") for line in pairs.splitlines()), strict=True)
    paths = [folder / name for name in ("farm.en", f"farm.{language}", "farm.align")]
    for path, lines in zip(paths, columns, strict=True):
        write_lines(path, lines)
    corpus = CorpusSettings(*paths[:2], tokenized=True, alignments=paths[2])
    build(Config(folder / "model", "en", language, corpus), jobs=1)
    return folder / "model"

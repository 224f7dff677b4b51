"""The decoders by name."""

from __future__ import annotations

from ebmt_tsc.config import Preset
from ebmt_tsc.store.model import Model
from ebmt_tsc.tsc.lines import Decoder


def make_decoder(model: Model, preset: Preset, beam: int | None = None) -> Decoder:
    """Return the decoder of `preset`, importing no other."""
    if preset == "paper":
        from ebmt_tsc.tsc.paper.decoder import PaperDecoder

        return PaperDecoder(model, beam)
    from ebmt_tsc.tsc.chart.decoder import ChartDecoder
    from ebmt_tsc.tsc.chart.effort import Effort

    return ChartDecoder(model, Effort.of(beam))

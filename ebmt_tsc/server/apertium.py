"""The Apertium APy API, as OmegaT and Weblate use it."""

from __future__ import annotations

from http import HTTPStatus

from starlette.exceptions import HTTPException

from ebmt_tsc.server.fields import Fields, text_field
from ebmt_tsc.server.language_codes import codes_of, names
from ebmt_tsc.server.service import Service


def list_pairs(codes: tuple[str, str], falls_back: bool) -> object:
    """`GET /listPairs`. Apertium joins a variant to its language with an underscore."""
    sources, targets = (
        [c.replace("-", "_") for c in codes_of(code, falls_back=falls_back)] for code in codes
    )
    return _answer([{"sourceLanguage": s, "targetLanguage": t} for s in sources for t in targets])


async def translate(fields: Fields, service: Service) -> object:
    """`GET /translate`. Unknown words are never marked."""
    text, codes = text_field(fields, "q"), service.codes
    asked = text_field(fields, "langpair").split("|")
    if len(asked) != 2:
        raise HTTPException(400, f"That pair is invalid, use e.g. {'|'.join(codes)}")
    if not all(map(names, asked, codes)):
        raise HTTPException(400, f"That pair is not installed; this server has {'|'.join(codes)}")
    ((best,),) = await service.translate([text])
    return _answer({"translatedText": best.text})


def error(status: int, message: str) -> object:
    """Return APy's own error, with the `response…` keys in which clients look for one."""
    phrase = HTTPStatus(status).phrase
    own = {"status": "error", "code": status, "message": phrase, "explanation": message}
    return own | {"responseData": None, "responseDetails": message, "responseStatus": status}


def _answer(data: object) -> object:
    return {"responseData": data, "responseDetails": None, "responseStatus": 200}

"""Weblate's own forms, machinery classes and checks, against our server."""

import asyncio
import json
import re
from io import StringIO

import httpx2
import pytest
from django.core.cache import cache
from django.core.management import call_command
from django.test import override_settings
from weblate.checks.models import CHECKS
from weblate.lang.models import Language
from weblate.machinery.models import MACHINERY, validate_service_configuration
from weblate.trans.models import Component, Project, Translation, Unit

SERVICES = "libretranslate", "apertium-apy"
STORED, GERMAN, CHINESE = "Open the seed list", "Die Saatliste öffnen", "打开种子列表"


def saved(name, url, key=""):
    """Validate and save a site-wide service, and return it as a project would get it."""
    settings = json.dumps({"url": url, "key": key})
    call_command(
        "install_machinery", service=name, configuration=settings, update=True, stdout=StringIO()
    )
    return MACHINERY[name](Project(id=1).get_machinery_settings()[name])


def unit(source, code="de", flags=""):
    english, language = (Language.objects.get(code=c) for c in ("en", code))
    project = Project(id=1, slug="garden")
    component = Component(
        id=1, slug="app", project=project, source_language=english, file_format="po"
    )
    translation = Translation(id=1, component=component, language=language, plural=language.plural)
    return Unit(translation=translation, source=source, flags=flags, id_hash=1, position=1)


def drafts(service, *arguments):
    return [found["text"] for form in service.translate(unit(*arguments)) for found in form]


@pytest.mark.parametrize("name", SERVICES)
@pytest.mark.parametrize("ending", ["/", ""])
def test_the_service_is_saved_and_translates(german, name, ending):
    service = saved(name, german.rstrip("/") + ending)
    assert drafts(service, STORED) == [GERMAN]
    assert "Kalender" in drafts(service, "Open the calendar")[0]


@pytest.mark.parametrize("name", SERVICES)
def test_another_language_passes_the_probe_and_is_never_offered_as_german(chinese, name):
    service = saved(name, chinese)
    assert drafts(service, STORED, "zh_Hans") == [CHINESE]
    assert drafts(service, STORED, "de") == drafts(service, "test", "de") == []


@pytest.mark.parametrize("name", SERVICES)
@pytest.mark.parametrize("code", ["zh_Hant", "zh_Hant_HK"])
def test_traditional_chinese_does_not_get_simplified(chinese, name, code):
    assert drafts(saved(name, chinese), STORED, code) == []


def test_the_editors_and_automatic_translations_ways_of_asking(german):
    service = saved("libretranslate", german)
    assert asyncio.run(service.atranslate(unit(STORED)))[0][0]["text"] == GERMAN
    units = [unit("Print the calendar"), unit("Close the calendar")]
    service.batch_translate(units)
    assert [u.machinery["translation"] for u in units] == [
        ["Den Kalender drucken"],
        ["Den Kalender schließen"],
    ]


@pytest.mark.parametrize("name", SERVICES)
@pytest.mark.parametrize(
    ("flags", "source", "slots"),
    [
        ("c-format", "Print %s, %d beds are ready.", ["%s", "%d"]),
        ("c-format", "Open the %1$s%2$s list (%3$d)", ["%1$s", "%2$s", "%3$d"]),
        ("python-format", "%(count)d beds: close %(name)s's plan", ["%(count)d", "%(name)s"]),
        ("python-brace-format", 'Cannot print "{name}" or {0}x{1}.', ["{name}", "{0}", "{1}"]),
        ("xml-text", "Open the <b>garden</b> calendar", ["<b>", "</b>"]),
    ],
)
def test_placeholders_come_back_whole(german, name, flags, source, slots):
    service, asked = saved(name, german), unit(source, "de", flags)
    sent, hidden = service.cleanup_text(source, asked)
    assert (list(hidden.values()), sent.count("[X")) == (slots, len(slots))
    (draft,) = drafts(service, source, "de", flags)
    assert [draft.count(slot) for slot in slots] == [1] * len(slots)
    assert "[X" not in draft != source
    check = CHECKS["xml-tags" if flags == "xml-text" else flags.replace("-", "_")]
    assert not check.check_target_unit([source], [draft], asked)
    assert check.check_target_unit(
        [source], [re.sub("|".join(map(re.escape, slots)), "", draft)], asked
    )


def test_a_stored_message_is_found_although_its_placeholders_are_hidden(german):
    service = saved("libretranslate", german)
    assert drafts(service, "Cannot water %s today.", "de", "c-format") == [
        "%s kann heute nicht gegossen werden."
    ]


def test_only_libretranslates_form_takes_a_key(keyed):
    assert drafts(saved("libretranslate", keyed, "sesame"), STORED) == [GERMAN]
    for name, key in ("libretranslate", "wrong"), ("apertium-apy", "sesame"):
        _, _, errors = validate_service_configuration(name, {"url": keyed, "key": key})
        assert "Invalid API key" in errors[0]


def test_a_project_may_use_a_private_address_only_if_the_site_allows_it(german):
    def errors():
        settings = {"url": german, "key": ""}
        return validate_service_configuration(SERVICES[0], settings, allow_private_targets=False)[2]

    assert "internal or non-public addresses" in errors()[0]
    with override_settings(ALLOWED_MACHINERY_DOMAINS=["127.0.0.1"]):
        assert errors() == []


def test_weblates_cache_hides_a_correction_of_what_it_has_asked_before(german):
    service, source, better = saved("libretranslate", german), "Shut the shed", "Schuppen zumachen"
    first = drafts(service, source)
    fields = {"q": source, "s": better, "source": "en", "target": "de"}
    httpx2.post(f"{german}suggest", json=fields).raise_for_status()
    assert drafts(service, source) == first != [better]
    assert service.cache_expiry == 30 * 24 * 3600
    cache.clear()
    assert drafts(service, source) == [better]

"""Just enough of a Weblate site for its machinery classes: SQLite, and no other service."""

import django
from django.apps import apps
from django.conf import settings
from django.db import connection

_WEBLATE_APPS = (
    "addons automation api auth checks formats glossary machinery workspaces trans lang memory "
    "screenshots fonts accounts configuration utils vcs wladmin metrics"
)
_OTHER_APPS = (
    "django.contrib.auth django.contrib.contenttypes django.contrib.sessions django.contrib.admin "
    "social_django rest_framework.authtoken django_celery_beat django_otp "
    "django_otp.plugins.otp_static django_otp.plugins.otp_totp django_otp_webauthn"
)
_STORED = "lang", "configuration"


def install(folder):
    settings.configure(
        INSTALLED_APPS=[*(f"weblate.{app}" for app in _WEBLATE_APPS.split()), *_OTHER_APPS.split()],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "db"}},
        AUTH_USER_MODEL="weblate_auth.User",
        DATA_DIR=str(folder),
        CACHE_DIR=str(folder / "cache"),
        SECRET_KEY="for tests",
        SITE_DOMAIN="localhost",
        SITE_URL="http://localhost",
        SITE_TITLE="Weblate",
        ENABLE_HTTPS=False,
        ANONYMOUS_USER_NAME="anonymous",
        CELERY_BROKER_URL="memory://",
        CELERY_TASK_ALWAYS_EAGER=True,
    )
    django.setup()
    with connection.schema_editor() as editor:  # its migrations and indexes need PostgreSQL
        for model in apps.get_models():
            if model._meta.app_label in _STORED:
                model._meta.indexes = []
                editor.create_model(model)
    apps.get_model("lang.Language").objects.setup(update=False)

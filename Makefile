# make demo-ui | demo | test | lint | test-adviser | test-weblate
# make build-examples | tune | eval | ablation  [CONFIG=configs/NAME.toml] [MODEL=DIR] [BACKGROUND="FILE..."]
# make build-examples SOURCE=FILE TARGET=FILE [ALIGNMENTS=FILE] [SOURCE_LANG=en] [TARGET_LANG=zh]
# make corpus [SOURCE_LANG=en] [TARGET_LANG=zh] [OPUS=URL]   (the one target that downloads data)
# make benchmark [TABLES="quality speed ..."] [MOSES2=COMMAND] [TRAVATAR=COMMAND] [ARGS=...]
# make parser [TREEBANK=DIR] [PARSER_DIR=DIR] [EPOCHS=N] [PARSER_TEXT=FILE] | make wordnet [WORDNET=DIR]
# make install [PYTHON=python3.13] [TORCH_INDEX=https://download.pytorch.org/whl/cpu]   (no CUDA)

PYTHON ?= python3
TORCH_INDEX ?=
SOURCE :=
TARGET :=
ALIGNMENTS :=
BACKGROUND :=
MODEL :=
SOURCE_LANG :=
TARGET_LANG :=
CONFIG ?= $(if $(SOURCE),,configs/demo.toml)
PRESET := default
TREEBANK := ../shared/data/treebank-en
PARSER_DIR := ebmt_tsc/data/parser
PARSER_TEXT := $(wildcard ../shared/data/tatoeba-en-de/train.en)
EPOCHS := 14
WORDNET := /usr/share/wordnet

BIN := .venv/bin
INSTALLED := .venv/installed
EBMT := $(BIN)/ebmt-tsc
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
RECIPE := $(BIN)/python -m ebmt_tsc.cli.recipes

quote = '$(subst ','\'',$(1))'
SEMICOLON := ;
define NEWLINE


endef

# Sets SETTINGS, MODEL_DIR, the held-out sets, and each stage's *_FILE and *_NEEDS; or FAULT.
$(eval $(subst ;;,$(NEWLINE),$(shell $(PYTHON) -B -m ebmt_tsc.cli.make_variables \
	config=$(call quote,$(CONFIG)) model=$(call quote,$(MODEL)) \
	source=$(call quote,$(SOURCE)) target=$(call quote,$(TARGET)) \
	alignments=$(call quote,$(ALIGNMENTS)) background=$(call quote,$(BACKGROUND)) \
	source_lang=$(call quote,$(SOURCE_LANG)) target_lang=$(call quote,$(TARGET_LANG)))))
ifndef STORE_FILE
$(error $(or $(FAULT),Python 3.11 or newer is needed; name it with PYTHON=))
endif

.PHONY: help install demo demo-ui corpus build-examples tune eval ablation benchmark test test-adviser test-weblate lint parser wordnet FORCE
.NOTPARALLEL:

help:
	@sed -n '1,/^$$/s/^# //p' Makefile

install: $(INSTALLED)

COMPILED := $(wildcard ebmt_tsc/*.pxd ebmt_tsc/*/*.h ebmt_tsc/*/*.p[xy][dx] ebmt_tsc/*/*/*.p[xy][dx])

$(INSTALLED): pyproject.toml setup.py constraints.txt $(COMPILED)
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(if $(TORCH_INDEX),$(PIP_INSTALL) --no-deps --index-url $(call quote,$(TORCH_INDEX)) torch)
	$(PIP_INSTALL) -e '.[dev]'
	touch $@

corpora/demo/train.zh: | $(INSTALLED)
	$(RECIPE) demo-corpus corpora/demo

corpus: $(INSTALLED)
	$(EBMT) download corpus $(call quote,$(or $(SOURCE_LANG),en)) $(call quote,$(or $(TARGET_LANG),zh)) \
		$(if $(OPUS),--url $(call quote,$(OPUS)))

$(TOKENS_FILE): $(TOKENS_NEEDS) | $(INSTALLED)
	$(EBMT) stage tokens $(SETTINGS)

ifdef BACKGROUND_FILE
$(BACKGROUND_FILE): $(BACKGROUND_NEEDS) | $(INSTALLED)
	$(EBMT) stage background $(SETTINGS)
endif

$(TREES_FILE): $(TREES_NEEDS)
	$(EBMT) stage trees $(SETTINGS)

$(LINKS_FILE): $(LINKS_NEEDS)
	$(EBMT) stage links $(SETTINGS)

$(WORDS_FILE): $(WORDS_NEEDS)
	$(EBMT) stage words $(SETTINGS)

$(LM_FILE): $(LM_NEEDS)
	$(EBMT) stage lm $(SETTINGS)

$(STORE_FILE): $(STORE_NEEDS)
	$(EBMT) stage store $(SETTINGS)

build-examples: $(STORE_FILE)

OUTPUT := $(MODEL_DIR)/test.$(PRESET).out
DECODE_TEST = $(EBMT) decode $(or $(TEST_SOURCE),$(error the config has no [test] set)) \
	--model $(MODEL_DIR) --preset $(PRESET) --output $(OUTPUT) $(ENCODING_OPTION) $(ADVISER_OPTION)
SCORE_TEST = $(EBMT) eval $(OUTPUT) $(TEST_REFERENCES) --target-lang $(OUTPUT_LANG)

tune: build-examples
	$(EBMT) tune $(or $(DEV_SOURCE),$(error the config has no [dev] set)) $(DEV_REFERENCES) \
		--model $(MODEL_DIR) $(ENCODING_OPTION)

eval: build-examples
	$(DECODE_TEST) --stats
	$(SCORE_TEST)

demo: build-examples
	$(DECODE_TEST)
	@$(RECIPE) demo-lines $(call quote,$(CONFIG)) $(MODEL_DIR) $(OUTPUT)
	$(SCORE_TEST)

# Django's wheels are only read, never installed.
UI := corpora/demo-ui
UI_WHEELS := $(UI)/Django-3.2-py3-none-any.whl $(UI)/Django-5.2-py3-none-any.whl

$(UI)/Django-%-py3-none-any.whl: | $(INSTALLED)
	$(BIN)/python -m pip download --quiet --disable-pip-version-check --no-deps \
		--only-binary :all: --dest $(UI) django==$*

$(UI)/messages.po: $(UI_WHEELS)
	@$(RECIPE) demo-catalogues $(UI_WHEELS) $(UI) de

demo-ui: $(INSTALLED) $(UI)/messages.po
	$(EBMT) build $(UI)/memory.po --model models/demo-ui --source-lang en --target-lang de
	$(EBMT) decode $(UI)/messages.po --model models/demo-ui --output $(UI)/filled.po
	@$(RECIPE) demo-messages models/demo-ui $(UI)/messages.po
	@echo "Each draft is in $(UI)/filled.po, with its match and warnings. To try the page:"
	@echo "  $(EBMT) serve --model models/demo-ui"

ablation: build-examples
	$(EBMT) ablation --config $(call quote,$(CONFIG)) --model $(MODEL_DIR)

benchmark: $(INSTALLED)
	$(PIP_INSTALL) matplotlib rapidfuzz
	$(BIN)/python -m benchmarks $(TABLES) $(ARGS) \
		$(if $(MOSES2),--moses2 $(call quote,$(MOSES2))) \
		$(if $(TRAVATAR),--travatar $(call quote,$(TRAVATAR)))

test: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

test-adviser: $(INSTALLED)
	$(PIP_INSTALL) 'transformers>=5,<6'
	$(BIN)/python -m pytest tests/adviser/online

WEBLATE_ENV := .venv/weblate

$(WEBLATE_ENV)/installed: tests/weblate/environment.py
	$(PYTHON) $< $(WEBLATE_ENV)
	touch $@

test-weblate: $(INSTALLED) $(WEBLATE_ENV)/installed
	EBMT_TSC=$(EBMT) $(WEBLATE_ENV)/bin/python -m pytest tests/weblate

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict ebmt_tsc
	$(BIN)/lint-imports

parser: $(INSTALLED)
	$(RECIPE) train-parser $(call quote,$(TREEBANK)) $(call quote,$(PARSER_DIR)) --epochs $(EPOCHS) \
		$(if $(PARSER_TEXT),--text $(call quote,$(PARSER_TEXT)))
	$(RECIPE) score-parser $(call quote,$(TREEBANK)/test.trees) $(call quote,$(PARSER_DIR))

wordnet: $(INSTALLED)
	$(RECIPE) wordnet $(call quote,$(WORDNET)) ebmt_tsc/data/wordnet/wordnet.npz

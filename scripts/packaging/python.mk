# The Python package: under BUILD/python, and installed under PYTHONDIR.

PYTHONDIR ?= $(shell $(PYTHON) scripts/packaging/python_folder.py "$(PREFIX)" 2>/dev/null || \
	echo "$(PREFIX)/lib/python3/dist-packages")
PACKAGE_FILES := $(notdir $(wildcard src/python/talik/*.py)) py.typed
INSTALLED_PACKAGE = $(DESTDIR)$(PYTHONDIR)/talik

# Tells the package in $(1) where the library, the command and the shared files are. The paths are
# relative, so the whole tree can be moved.
record_places = realpath -m --relative-to="$(1)" "$(2)" "$(3)" "$(4)" >"$(1)/places.txt"

.PHONY: install-python uninstall-python

programs: $(addprefix $(BUILD)/python/talik/,$(PACKAGE_FILES) places.txt)

$(BUILD)/python/talik/%: src/python/talik/%
	@install -D -m 644 $< $@

$(BUILD)/python/talik/places.txt: scripts/packaging/python.mk
	@mkdir -p $(@D)
	@$(call record_places,$(@D),$(BUILD)/libtalik.so,$(BUILD)/talik,.)

install-python: all
	install -D -m 644 -t "$(INSTALLED_PACKAGE)" $(addprefix src/python/talik/,$(PACKAGE_FILES))
	@$(call record_places,$(INSTALLED_PACKAGE),$(SHARED_LIBRARY).0,$(ROOT)/bin/talik,$(ROOT)/share/talik)
	@chmod 644 "$(INSTALLED_PACKAGE)/places.txt"

uninstall-python:
	@for file in $(PACKAGE_FILES) places.txt; do rm -f "$(INSTALLED_PACKAGE)/$$file"; done
	@rm -rf "$(INSTALLED_PACKAGE)/__pycache__"
	@[ ! -d "$(INSTALLED_PACKAGE)" ] || rmdir --ignore-fail-on-non-empty "$(INSTALLED_PACKAGE)"

# Installing, the source archive and the Debian package.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/warpc
BASH_COMPLETION_DIR ?= $(PREFIX)/share/bash-completion/completions
ZSH_COMPLETION_DIR ?= $(PREFIX)/share/zsh/site-functions

# Where `make dist` and `make deb` leave their files.
PACKAGE_DIR ?= $(BUILD)
# Debian requires a maintainer. It is whoever builds the package.
DEBFULLNAME ?= $(shell id -un)
DEBEMAIL ?= $(shell id -un)@localhost
MAINTAINER = $(DEBFULLNAME) <$(DEBEMAIL)>

.PHONY: install uninstall dist deb

$(BUILD)/warpc.1: src/package/warpc.1 Makefile
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< >$@

# $(call install_file,MODE,FILE,FOLDER,NAME)
install_file = (umask 022 && mkdir -p "$(DESTDIR)$(3)") && install -m $(1) $(2) "$(DESTDIR)$(3)/$(4)"
MANUAL = $(shell find docs -name node_modules -prune -o -name build -prune -o -type f -print)

install: $(WARPC) $(BUILD)/warpc.1
	$(call install_file,755,$(WARPC),$(BINDIR),warpc)
	$(call install_file,644,$(BUILD)/warpc.1,$(MANDIR)/man1,warpc.1)
	$(call install_file,644,src/package/warpc.bash,$(BASH_COMPLETION_DIR),warpc)
	$(call install_file,644,src/package/warpc.zsh,$(ZSH_COMPLETION_DIR),_warpc)
	@for file in $(MANUAL:docs/%=%); do \
	  $(call install_file,644,docs/$$file,$(DOCDIR)/$$(dirname $$file),$${file##*/}) || exit; \
	done

# DOCDIR may be shared with other files, so only the manual's own go, and then the emptied folders.
uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/warpc" "$(DESTDIR)$(MANDIR)/man1/warpc.1" \
	  "$(DESTDIR)$(BASH_COMPLETION_DIR)/warpc" "$(DESTDIR)$(ZSH_COMPLETION_DIR)/_warpc"
	@rm -f $(patsubst docs/%,"$(DESTDIR)$(DOCDIR)/%",$(MANUAL))
	@[ ! -d "$(DESTDIR)$(DOCDIR)" ] || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete

DIST_NAME = warpc-$(VERSION)
DIST_STAGE = $(BUILD)/dist/$(DIST_NAME)
DIST_FILES = Makefile README.md src grammar templates tests docs \
  $(wildcard .ci .clang-format .clang-tidy .gitignore)

# The archive carries the generated lexer and parser and the bundles, so that it builds without
# re2c, Lemon or esbuild.
dist: $(GENERATED_SOURCES) $(BUNDLES)
	rm -rf $(BUILD)/dist
	mkdir -p $(DIST_STAGE)/grammar/generated $(DIST_STAGE)/src/runtime/bundles "$(PACKAGE_DIR)"
	tar -cf $(DIST_STAGE).tar --exclude=node_modules --exclude=build $(DIST_FILES)
	tar -xf $(DIST_STAGE).tar -C $(DIST_STAGE)
	cp $(GENERATED_SOURCES) $(DIST_STAGE)/grammar/generated
	cp $(BUNDLES) $(DIST_STAGE)/src/runtime/bundles
	tar -czf "$(PACKAGE_DIR)/$(DIST_NAME).tar.gz" -C $(BUILD)/dist \
	  --sort=name --owner=0 --group=0 --numeric-owner --mode=u=rwX,go=rX $(DIST_NAME)

DEB_STAGE = $(BUILD)/deb
DEB_ROOT = $(DEB_STAGE)/debian/warpc

deb: $(WARPC) $(BUILD)/warpc.1
	@$(call require,dpkg-gencontrol,dpkg-dev)
	rm -rf $(DEB_STAGE)
	$(MAKE) install DESTDIR=$(DEB_ROOT) PREFIX=/usr \
	  ZSH_COMPLETION_DIR=/usr/share/zsh/vendor-completions
	strip $(DEB_ROOT)/usr/bin/warpc
	gzip -9n $(DEB_ROOT)/usr/share/man/man1/warpc.1
	echo "Maintainer: $(MAINTAINER)" | cat - src/package/control >$(DEB_STAGE)/debian/control
	printf 'warpc (%s) unstable; urgency=low\n\n  * Built from source.\n\n -- %s  %s\n' \
	  "$(VERSION)" "$(MAINTAINER)" "$$(date -R)" >$(DEB_STAGE)/debian/changelog
	install -d -m 755 $(DEB_ROOT)/DEBIAN
	cd $(DEB_STAGE) && dpkg-shlibdeps debian/warpc/usr/bin/warpc && dpkg-gencontrol -Pdebian/warpc
	mkdir -p "$(PACKAGE_DIR)"
	dpkg-deb --root-owner-group --build $(DEB_ROOT) "$(PACKAGE_DIR)"

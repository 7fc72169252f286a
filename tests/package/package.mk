# Building the source archive is slow, so `make test-package` does it and `make test` does not.

TEST_PACKAGES += dpkg-dev groff-base zsh

ARCHIVE_TEST := $(BUILD)/tests/package/archive/archive_test

$(ARCHIVE_TEST): $(ARCHIVE_TEST).o $(call test_objects,package) $(TEST_SUPPORT) $(LIBRARY)
	$(CC) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) $(TEST_LIBS) -o $@

test-package/archive: $(ARCHIVE_TEST) $(WARPC)
	@$(TEST_ENVIRONMENT) $<

test-package: test-package/archive
.PHONY: test-package/archive

-include $(ARCHIVE_TEST).d

TEST_PACKAGES += cmake ninja-build

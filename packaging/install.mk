# make install and make uninstall. The Makefile includes this.

headers := $(wildcard include/*)
cmake_dir := $(libdir)/cmake/cyclemean
fill_in := sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@PREFIX@|$(PREFIX)|g' -e 's|@LIBDIR@|$(libdir)|g' \
  -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' -e 's|@DATADIR@|$(DATADIR)|g' -e 's|@SHARED@|$(shared)|g' \
  -e 's|@SONAME@|$(soname)|g' -e 's|@SYSTEM_LIBS@|$(system_libs)|g'

# $(call install_template,NAME,FOLDER)
install_template = $(fill_in) packaging/$(1).in >"$(DESTDIR)$(2)/$(1)" && chmod 644 "$(DESTDIR)$(2)/$(1)"

install: $(libraries)
	umask 022 && mkdir -p "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(cmake_dir)" "$(DESTDIR)$(INCLUDEDIR)" \
	  "$(DESTDIR)$(DATADIR)/cyclemean" "$(DESTDIR)$(DATADIR)/man/man3"
	install -m 644 $(libraries) "$(DESTDIR)$(libdir)"
	ln -sf $(shared) "$(DESTDIR)$(libdir)/$(soname)"
	ln -sf $(soname) "$(DESTDIR)$(libdir)/$(link_name)"
	install -m 644 $(headers) "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 bindings/fortran/cyclemean.f90 "$(DESTDIR)$(DATADIR)/cyclemean"
	@$(call install_template,cyclemean.pc,$(libdir)/pkgconfig)
	@$(call install_template,cyclemeanConfig.cmake,$(cmake_dir))
	@$(call install_template,cyclemeanConfigVersion.cmake,$(cmake_dir))
	@$(call install_template,cyclemean.3,$(DATADIR)/man/man3)
	@echo "Installed. If $(libdir) is a system folder, run ldconfig."

uninstall:
	rm -f $(foreach name,$(shared) $(soname) $(link_name) libcyclemean.a pkgconfig/cyclemean.pc,"$(DESTDIR)$(libdir)/$(name)") \
	  "$(DESTDIR)$(cmake_dir)/cyclemeanConfig.cmake" "$(DESTDIR)$(cmake_dir)/cyclemeanConfigVersion.cmake" \
	  $(foreach name,$(notdir $(headers)),"$(DESTDIR)$(INCLUDEDIR)/$(name)") \
	  "$(DESTDIR)$(DATADIR)/cyclemean/cyclemean.f90" "$(DESTDIR)$(DATADIR)/man/man3/cyclemean.3"
	rmdir "$(DESTDIR)$(cmake_dir)" "$(DESTDIR)$(DATADIR)/cyclemean" 2>/dev/null || true

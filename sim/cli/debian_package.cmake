# What `cpack -G DEB` adds to the installed files.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Understudy maintainers <maintainers@users.noreply.understudy.example>")
set(CPACK_PACKAGE_DESCRIPTION
    "Understudy plans shared backups for virtual network functions, simulates\nfailures against them, and reports the results with confidence intervals.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Simulating never needs Python.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3 (>= 3.9), python3-pandas, python3-matplotlib")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, jupyter-notebook, slurm-client")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# The system's Python finds the package through a .pth file, and may leave bytecode in it that dpkg does not know.
set(extras ${PROJECT_BINARY_DIR}/debian)
file(WRITE ${extras}/site/understudy.pth "/usr/${UNDERSTUDY_PYTHON_DIR}\n")
set(CPACK_INSTALLED_DIRECTORIES ${extras}/site /usr/lib/python3/dist-packages)
file(WRITE ${extras}/prerm "#!/bin/sh\nset -e\nrm -rf /usr/${UNDERSTUDY_PYTHON_DIR}/understudy/__pycache__\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${extras}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)

"""Builds the optional kernel. All other metadata is in pyproject.toml."""

from glob import glob

from setuptools import Extension, setup

kernel = Extension(
    "sage_bms.kernel._kernel",
    ["sage_bms/kernel/_kernel.pyx"],
    depends=sorted(glob("sage_bms/kernel/*.pxi")),
    extra_compile_args=["-O3"],
    # Without a compiler the install goes on, and decoding runs on Sage's field elements.
    optional=True,
)

setup(ext_modules=[kernel])

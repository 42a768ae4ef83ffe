"""Runs slang, which PyPI has only as a library, with its usual command line."""

import shlex
import sys

from pyslang.driver import CommandLineOptions, Driver


def main(arguments: list[str]) -> int:
    driver = Driver()
    driver.addStandardArgs()
    passed: bool = (
        driver.parseCommandLine(shlex.join(["slang", *arguments]), CommandLineOptions())
        and driver.processOptions()
        and driver.parseAllSources()
        and driver.runFullCompilation(quiet=True)
    )
    return 0 if passed else 1


sys.exit(main(sys.argv[1:]))

# shellcheck shell=bash disable=SC2154,SC2153
# The Python package, as it is installed.

# Usage: python_environment REQUIREMENT...
python_environment() {
    need "$PYTHON" python3
    "$PYTHON" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 10))' ||
        skip "needs Python 3.10 or later with venv: apt-get install python3-venv"
    "$PYTHON" -m venv environment
    python=$PWD/environment/bin/python
    "$python" -m pip install --quiet --no-compile --retries 1 "$@" || skip "needs to reach PyPI: pip install $*"
}

test_python_wheel() {
    python_environment numpy
    "$MAKE" -C "$root" wheel PYTHON="$python"
    "$python" -m pip install --quiet --no-index "$root"/build/wheel/cyclemean-*-cp310-abi3-*.whl
    prints 2.5 "$python" -c 'import cyclemean; print(cyclemean.solve([[9, 2], [3, 9]]).value)'
    fails_with 'needs Matplotlib' "$python" -c 'import cyclemean as c; c.draw([[1]], c.solve([[1]]))'
    ls environment/lib/*/site-packages/cyclemean{/py.typed,-*.dist-info/licenses/NOTICES.txt}
    "$python" -m pip install --quiet --no-compile --requirement "$root/tests/python/requirements.txt"
    "$python" -m pytest --quiet -p no:cacheprovider "$root/tests/python"
}

test_python_source_distribution() {
    need_slow
    python_environment maturin numpy
    (cd "$root" && "$python" -m maturin sdist --out "$OLDPWD")
    unoptimized "$python" -m pip install --quiet cyclemean-*.tar.gz
    prints 2.5 "$python" -c 'import cyclemean; print(cyclemean.solve([[9, 2], [3, 9]]).value)'
}

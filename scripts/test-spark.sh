#!/usr/bin/env bash
# Lints and tests the Spark connector, as pip installs it. Arguments go to pytest, which starts and stops the cluster.
# SPARK_VENV names a virtual environment to keep from one run to the next.
set -euo pipefail
cd "$(dirname "$0")/../integrations/spark"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
venv=${SPARK_VENV:-$scratch/venv}

has_java() {
  local version
  version=$("${JAVA_HOME:+$JAVA_HOME/bin/}java" -version 2>&1 | sed -nE 's/.* version "([0-9]+).*/\1/p') &&
    [ "${version:-0}" -ge 17 ]
}

if ! has_java && command -v micromamba > /dev/null; then
  micromamba create --quiet --yes --prefix "$scratch/java" --override-channels --channel conda-forge openjdk=17
  export JAVA_HOME=$scratch/java/lib/jvm
fi
if ! has_java; then
  echo "Spark needs Java 17 or later. Install it (on Debian, openjdk-17-jre-headless), or set JAVA_HOME." >&2
  exit 1
fi

[ -x "$venv/bin/python" ] || python3 -m venv "$venv"
install=("$venv/bin/pip" install --quiet --disable-pip-version-check)
"${install[@]}" --requirement requirements-dev.txt
"${install[@]}" --force-reinstall --no-deps .

"$venv/bin/ruff" check --no-cache
"$venv/bin/ruff" format --no-cache --check
"$venv/bin/mypy" --cache-dir /dev/null
PYTHONDONTWRITEBYTECODE=1 "$venv/bin/pytest" --basetemp "$scratch/tests" "$@"

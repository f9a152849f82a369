#!/usr/bin/env bash
# The README's commands, then the benchmark from Python, in an empty folder and without root.
#
#   as_typed.sh [GIT_URL]
#
# With a URL, pip first installs talik from it. Otherwise talik must be on PATH already.
set -euo pipefail
if [ "$(id -u)" -eq 0 ]; then
  exec setpriv --reuid=65534 --regid=65534 --clear-groups bash -c "$(cat "$0")" "$0" "$@"
fi
HOME=$(mktemp -d)
trap 'rm -rf "$HOME"' EXIT
cd "$HOME"
unset TALIK_MATERIALS

if [ $# -gt 0 ]; then
  python3 -m venv --system-site-packages env
  PATH=$HOME/env/bin:$PATH
  pip install --quiet --no-index "git+$1"
fi

sed -n '/^...sh$/,/^...$/p' "$(talik --shared-folder)/README.md" | grep '^talik ' >commands.sh
bash -ex commands.sh
python3 - <<'END'
import talik

result = talik.run(talik.example("benchmark.yaml"))
print(talik.__file__, result, sep="\n")
assert abs(result["limit_load_factor"] / 4.1195 - 1) < 1e-3
assert result.array("/final/displacement").shape == (result["nodes"], 2)
assert result.plot().data.startswith(b"\x89PNG")
swept = talik.sweep(talik.example("frozen-slope.yaml"), {"temperature": [-2, -4]})
assert list(swept["outcome"]) == ["collapse", "collapse"]
END

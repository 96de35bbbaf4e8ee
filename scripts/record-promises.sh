#!/usr/bin/env bash
# Writes what the version in package.json promises to test/promises/releases/VERSION. It needs PostgreSQL installed.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(node -p 'require("./package.json").version')
if git rev-parse -q --verify "refs/tags/v$version" >/dev/null 2>&1; then
  echo "v$version is released, so its record stays as it is. Raise the version in package.json first." >&2
  exit 1
fi

npm run -s pretest
scripts/with-postgres.sh npm run -s jest -- --testMatch '**/test/promises/record.ts'
npx prettier --write --log-level warn "test/promises/releases/$version"

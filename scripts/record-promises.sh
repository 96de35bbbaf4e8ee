#!/usr/bin/env bash
# Writes what the version in package.json promises to test/promises/releases/VERSION. It needs PostgreSQL installed.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(node -p 'require("./package.json").version')
if [ -e "test/promises/releases/$version" ]; then
  echo "Version $version is already recorded, and a record is never replaced. Raise the version in package.json first." >&2
  exit 1
fi

npm run -s pretest
scripts/with-postgres.sh npm run -s jest -- --testMatch '**/test/promises/record.ts'
npx prettier --write --log-level warn "test/promises/releases/$version"

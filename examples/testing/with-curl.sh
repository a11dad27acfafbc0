#!/bin/sh
# A login, an expiry and an outage. Start "npx foyer mock" first, and give its URL if that is not the usual one.
set -eu
url=${1:-http://127.0.0.1:4000}

control() { curl -sS --fail-with-body "$url/_mock/$1" -d "$2"; }
field() { sed -n "s/.*\"$1\":\"\([^\"]*\)\".*/\1/p"; }
token() { curl -sS "$url/auth/o2/token" -u test-web:secret-for-tests-only "$@"; }
profile() { curl -sS "$url/user/profile" -H "Authorization: Bearer $access"; }

back=http://127.0.0.1:3000/callback
login="$url/ap/oa?client_id=test-web&scope=profile&response_type=code&redirect_uri=$back"
code=$(control sign-in "{\"url\": \"$login\"}" | sed 's/.*[?&]code=\([^&]*\).*/\1/')
tokens=$(token -d grant_type=authorization_code -d "code=$code" -d "redirect_uri=$back")
access=$(echo "$tokens" | field access_token)
refresh=$(echo "$tokens" | field refresh_token)
echo "Logged in as: $(profile | field name)"

control clock/advance '{"seconds": 3601}' >/dev/null
echo "An hour later: $(profile | field error)"

control fail-next '{"endpoint": "token", "status": 503}' >/dev/null
echo "In an outage: $(token -d grant_type=refresh_token -d "refresh_token=$refresh" | field error)"

access=$(token -d grant_type=refresh_token -d "refresh_token=$refresh" | field access_token)
echo "After it: $(profile | field name)"

# Runs in /sedex-data before every start of the client. A second initial configuration can cost the
# keystore and messages, so it happens only on a volume that holds nothing but a mount point.
set -eu
files=$(ls -A)
if echo "$files" | grep -q -v -x -e '' -e monitoring -e lost+found -e .snapshot; then
  echo "The volume is in use, and stays as it is."
elif [ -z "${SEDEX_ID:-}" ]; then
  echo "The volume is empty, and the client's init secret is missing or has no SEDEX_ID." >&2
  exit 1
elif [ -n "${SEDEX_OTP:-${OTP:-}}" ]; then
  exec init-container-new-cert.sh
else
  exec init-container-existing-cert.sh
fi

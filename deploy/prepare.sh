#!/bin/sh
# Makes the keys and the .env file that docker-compose.yml needs. It never replaces them.
set -eu
cd "$(dirname "$0")/.."
if [ -e .env ] || [ -e deploy/keys ]; then
  echo '.env or deploy/keys already exists. Remove both to start over.' >&2
  exit 1
fi

mkdir -m 755 deploy/keys
ssh-keygen -q -t ed25519 -N '' -C drop -f deploy/keys/host
ssh-keygen -q -t ed25519 -N '' -C worker -f deploy/keys/client
# The drop reads this one as its own user, whatever the umask was.
chmod 644 deploy/keys/client.pub
# The worker must be able to read its key, and must not be root.
worker_uid=$(id -u)
if [ "$worker_uid" = 0 ]; then worker_uid=1000 && chown 1000 deploy/keys/client; fi

umask 077
cat >.env <<END
POSTGRES_PASSWORD=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
FSA_SFTP_HOST_KEY=$(ssh-keygen -l -f deploy/keys/host.pub | cut -d ' ' -f 2)
WORKER_UID=$worker_uid
END
echo 'Wrote .env and deploy/keys. Next: docker compose up --build --wait'

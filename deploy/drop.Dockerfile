# OpenSSH, standing in for UCOP's drop in docker-compose.yml.
FROM alpine:3.22.1
RUN apk add --no-cache openssh-server \
  && adduser -D -H -s /sbin/nologin campus \
  && sed -i 's/^campus:!/campus:*/' /etc/shadow \
  && install -d -o campus /srv/drop/ftphome/ftpusr1/put/car
CMD ["/usr/sbin/sshd", "-D", "-e", "-h", "/keys/host", \
  "-o", "AuthorizedKeysFile=/keys/client.pub", "-o", "StrictModes=no", "-o", "AuthenticationMethods=publickey", \
  "-o", "ChrootDirectory=/srv/drop", "-o", "ForceCommand=internal-sftp", "-o", "DisableForwarding=yes"]

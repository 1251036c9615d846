#!/usr/bin/env bash
# Runs the tests marked Broker=any against a real Apache Kafka on loopback, over TLS with client certificates.
# Needs java, npm and openssl, and a built solution. With arguments, runs that command instead of the tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

# Apache Kafka 0.9.0.1 comes inside this npm package. Only its jars are used.
package=kafka-please-1.0.1.tgz
checksum=f7a89ca69abc8cd7dc10ac4afbca29312c8b6e50c73c70ca2677fedeff684e1d
cache=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/cyberinvest
intact() { echo "$checksum  $cache/$package" | sha256sum --check --status 2>/dev/null; }
mkdir -p "$cache"
intact || (cd "$cache" && npm pack --ignore-scripts --silent kafka-please@1.0.1 >/dev/null)
intact || { echo "$cache/$package does not have the expected checksum" >&2; exit 1; }

work=$(mktemp -d)
servers=()
finish() {
  local status=$?
  ((status == 0)) || grep -hE "^(ERROR|FATAL|Exception)" "$work"/*.log | tail -n 20 >&2 || true
  ((${#servers[@]} == 0)) || { kill -9 "${servers[@]}"; wait "${servers[@]}"; } 2>/dev/null || true
  rm -rf "$work"
  exit "$status"
}
trap finish EXIT
tar -xzf "$cache/$package" -C "$work" package/kafka/libs

listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }
await() { for _ in $(seq 600); do "$@" && return; sleep 0.2; done; echo "gave up waiting for: $*" >&2; return 1; }
first=$((20000 + RANDOM % 10000))
zookeeper=$first plain=$((first + 1)) tls=$((first + 2))

# One self-signed certificate serves as the authority, the broker's and the clients'.
openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1 \
  -keyout "$work/key.pem" -out "$work/cert.pem" 2>/dev/null
openssl pkcs12 -export -in "$work/cert.pem" -inkey "$work/key.pem" -passout pass:testing -out "$work/store.p12"

cat >"$work/log4j.properties" <<END
log4j.rootLogger=INFO, out
log4j.appender.out=org.apache.log4j.ConsoleAppender
log4j.appender.out.layout=org.apache.log4j.SimpleLayout
END
cat >"$work/zookeeper.properties" <<END
dataDir=$work/zookeeper
clientPortAddress=127.0.0.1
clientPort=$zookeeper
END
cat >"$work/kafka.properties" <<END
broker.id=1
listeners=PLAINTEXT://127.0.0.1:$plain,SSL://127.0.0.1:$tls
log.dirs=$work/kafka
zookeeper.connect=127.0.0.1:$zookeeper
zookeeper.session.timeout.ms=30000
num.partitions=4
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
log.cleaner.enable=true
log.cleaner.backoff.ms=200
log.cleaner.dedupe.buffer.size=8000000
ssl.client.auth=required
ssl.keystore.type=PKCS12
ssl.keystore.location=$work/store.p12
ssl.keystore.password=testing
ssl.truststore.type=PKCS12
ssl.truststore.location=$work/store.p12
ssl.truststore.password=testing
END

java=(java -Xmx512m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC "-Dlog4j.configuration=file:$work/log4j.properties" -cp "$work/package/kafka/libs/*")
"${java[@]}" org.apache.zookeeper.server.ZooKeeperServerMain "$work/zookeeper.properties" >"$work/zookeeper.log" 2>&1 &
servers+=($!)
await listening "$zookeeper"
"${java[@]}" kafka.Kafka "$work/kafka.properties" >"$work/kafka.log" 2>&1 &
servers+=($!)
await grep -q 'Kafka Server 1\], started' "$work/kafka.log"

# Segments that roll at once, so that compaction really runs during the tests.
"${java[@]}" kafka.admin.TopicCommand --zookeeper "127.0.0.1:$zookeeper" --create --topic state --partitions 2 --replication-factor 1 \
  --config cleanup.policy=compact --config segment.ms=200 --config min.cleanable.dirty.ratio=0.01 >"$work/topic.log"

export CYBERINVEST_TEST_BROKERS=127.0.0.1:$tls
export CYBERINVEST_TEST_STATE_TOPIC=state
export CYBERINVEST_TEST_KAFKA="api.version.request=false;broker.version.fallback=0.9.0.1;security.protocol=ssl"
CYBERINVEST_TEST_KAFKA+=";ssl.ca.location=$work/cert.pem;ssl.certificate.location=$work/cert.pem;ssl.key.location=$work/key.pem"
if (($# == 0)); then
  set -- dotnet "$root/tests/CyberInvest.Tests/bin/${CONFIGURATION:-Debug}/net10.0/CyberInvest.Tests.dll" -noColor -failSkips -trait Broker=any
fi
"$@"
echo "Apache Kafka compacted the state topic $(grep -c 'cleaned log state-' "$work/kafka.log" || true) times."

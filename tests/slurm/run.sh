#!/usr/bin/env bash
# Starts a one-node Slurm of its own on loopback, runs a sweep on it as three tasks, and compares the
# summary with that of a plain sweep. Needs root.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
TALIK=$(realpath "$1")
work=$(mktemp -d)
export TALIK SLURM_CONF=$work/slurm.conf
daemons=()
clean_up() {
  [ ${#daemons[@]} -eq 0 ] || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap clean_up EXIT
fail() {
  tail -n 20 "$work"/*.log "$work"/slurm-*.out 2>/dev/null || true
  echo "$1"
  echo "0 passed, 1 failed"
  exit 1
}
await() {
  for _ in $(seq 240); do
    "${@:2}" && return
    sleep 0.5
  done
  fail "timed out waiting for $1"
}
node_is_idle() { [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

cd "$work"
chmod 755 .
mkdir state spool
cat >slurm.conf <<END
ClusterName=talik
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=node Default=YES
END
mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >munge.log 2>&1 &
daemons+=($!)
await munge test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
await "the node" node_is_idle

# The title would run a command if any step took it for shell text.
# shellcheck disable=SC2016
sweep=("$root/examples/frozen-slope.yaml" --vary temperature=-1:-5:1
  --vary "materials.soil=beiyin-clay,canal-clay" --set 'title=$(touch ran); "a b"')
"$root/scripts/slurm-sweep.sh" 3 "${sweep[@]}" -o "on slurm" >/dev/null
await "the jobs" queue_is_empty
"$TALIK" sweep "${sweep[@]}" -o plain >/dev/null

[ "$(cat slurm-*_*.out | grep -c ' [34] computed')" -eq 3 ] || fail "three tasks did not share the work"
grep -q '0 computed, 10 kept' slurm-*.out || fail "the gathering job did not find all points"
cmp "on slurm/summary.csv" plain/summary.csv || fail "the summaries differ"
[ ! -e ran ] || fail "an argument was run as a command"
echo "Three Slurm tasks gave the same summary.csv as one plain sweep."
echo "1 passed, 0 failed"

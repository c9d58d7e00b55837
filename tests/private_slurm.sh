#!/bin/bash
# Runs a real SLURM of two nodes, n1 and n2, until standard input closes. For the tests; needs root.
#
#   tests/private_slurm.sh FOLDER
#
# The daemons live in new network, mount and process namespaces: they see only a loopback device of
# their own, and the kernel ends them and their jobs when this script ends. Once both nodes are idle
# it prints "ready"; clients then enter the namespaces with nsenter and set SLURM_CONF.
set -euo pipefail

if [[ ${2:-} != unshared ]]; then
    exec unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$0" "$1" unshared
fi

folder=$(realpath "$1")
nodes=(n1 n2)
export SLURM_CONF=$folder/slurm.conf

wait_for() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        if ((SECONDS > deadline)); then
            echo "SLURM did not start:" >&2
            tail "$folder"/*.log >&2
            exit 1
        fi
        sleep 0.1
    done
}

nodes_are_idle() {
    [[ $(sinfo --noheader --states=idle --format=%D 2>/dev/null) == "${#nodes[@]}" ]]
}

start_network() {
    hostname head
    ip link set lo up
    # The resolver believes in IPv4 only if it sees an address other than 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    echo "127.0.0.1 localhost head ${nodes[*]}" >"$folder/hosts"
    mount --bind "$folder/hosts" /etc/hosts
}

# Private folders at munge's usual places let it run with its defaults.
start_munge() {
    local place
    mkdir -p /run/munge
    for place in /etc/munge /run/munge /var/lib/munge /var/log/munge; do
        mount -t tmpfs -o mode=755 none "$place"
    done
    mungekey --create
    munged --foreground --origin=127.0.0.1 &>"$folder/munged.log" &
    wait_for test -S /run/munge/munge.socket.2
}

configure() {
    cat <<END
ClusterName=tests
SlurmctldHost=head
SlurmUser=root
# A requeued job waits until its credentials have expired.
AuthInfo=cred_expire=5
StateSaveLocation=$folder/state
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/%n/slurmd.pid
SlurmdSpoolDir=$folder/%n
TmpFS=$folder/%n
PlugStackConfig=/dev/null
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
SchedulerParameters=batch_sched_delay=0,sched_interval=1
# The nodes claim more processors than the machine may have.
SlurmdParameters=config_overrides
NodeName=n[1-2] NodeHostname=n[1-2] Port=[7001-7002] CPUs=4 RealMemory=4000
PartitionName=main Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
PartitionName=spare Nodes=ALL PriorityTier=0 GraceTime=100
END
}

start_network
start_munge
configure >"$SLURM_CONF"
slurmctld -D &>"$folder/slurmctld.log" &
for node in "${nodes[@]}"; do
    mkdir -p "$folder/$node"
    unshare --uts sh -c "hostname $node && exec slurmd -D -N $node" &>"$folder/$node.log" &
done
wait_for nodes_are_idle
echo ready
read -r || true

//go:build slurm && linux

package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The node claims more CPUs than the machine may have, so that the test can
// tell Slurm's grant from the machine's count.
const slurmConfig = `ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={controllerPort}
SlurmdPort={nodePort}
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={dir}/munge.socket,cred_expire=5
{binding}
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=5
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=9
PartitionName=other Nodes=node Default=YES State=DOWN
PartitionName=short Nodes=node
`

// startSlurm runs a cluster of one node on the loopback interface until the
// test ends, and points Slurm's commands at it and at no other.
func startSlurm(t *testing.T) {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Fatal("this test runs Slurm's daemons, which need root")
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "SLURM") || strings.HasPrefix(name, "SBATCH_") {
			t.Setenv(name, "")
			_ = os.Unsetenv(name)
		}
	}
	dir := t.TempDir()
	host, address, binding := loopbackHost(t)
	config := strings.NewReplacer("{host}", host, "{address}", address, "{binding}", binding, "{dir}", dir,
		"{controllerPort}", freePort(t), "{nodePort}", freePort(t)).Replace(slurmConfig)
	for name, content := range map[string]string{"slurm.conf": config, "munge.key": rand.Text() + rand.Text()} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("SLURM_CONF", filepath.Join(dir, "slurm.conf"))
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")

	// munged wants every user to be able to reach its socket.
	if err := errors.Join(os.Chmod(filepath.Dir(dir), 0o755), os.Chmod(dir, 0o755), os.Mkdir(dir+"/spool", 0o755)); err != nil {
		t.Fatal(err)
	}
	startDaemon(t, "munged", "--foreground", "--socket", dir+"/munge.socket", "--key-file", dir+"/munge.key",
		"--pid-file", dir+"/munged.pid", "--seed-file", dir+"/munged.seed")
	eventually(t, "munged listens", func() bool {
		_, err := os.Stat(dir + "/munge.socket")
		return err == nil
	})
	startDaemon(t, "slurmctld", "-D")
	startDaemon(t, "slurmd", "-D", "-N", "node")
	eventually(t, "the node is idle", func() bool { return strings.Contains(slurmCommand(t, "sinfo", "-h", "-o", "%T"), "idle") })
	t.Cleanup(func() {
		slurmCommand(t, "scancel", "--partition", "short")
		eventually(t, "no job is left", func() bool { return slurmCommand(t, "squeue", "-h", "-p", "short") == "" })
	})
}

// loopbackHost also says how to keep the daemons off other interfaces, which
// Slurm can do only where the machine's own name is a loopback address.
func loopbackHost(t *testing.T) (host, address, binding string) {
	t.Helper()
	name, err := os.Hostname()
	if err != nil {
		t.Fatal(err)
	}
	host, _, _ = strings.Cut(name, ".")
	hosts, _ := os.ReadFile("/etc/hosts")
	if match := regexp.MustCompile(`(?m)^(127\.[\d.]+)\s(.*\s)?` + regexp.QuoteMeta(name) + `(\s|$)`).FindSubmatch(hosts); match != nil {
		return host, string(match[1]), "CommunicationParameters=NoInAddrAny,NoCtldInAddrAny"
	}
	return host, "127.0.0.1", ""
}

func freePort(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close() //nolint:errcheck // never used
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

func startDaemon(t *testing.T, program string, arguments ...string) {
	t.Helper()
	daemon := launch(t, program, arguments...)
	t.Cleanup(func() {
		impatience := time.AfterFunc(10*time.Second, func() { _ = daemon.Process.Kill() })
		defer impatience.Stop()
		if daemon.stop(syscall.SIGTERM); t.Failed() {
			t.Logf("%s:\n%s%s", program, &daemon.stdout, &daemon.stderr)
		}
	})
}

func slurmCommand(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	output, err := exec.Command(program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(arguments, " "), err, output)
	}
	return string(output)
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

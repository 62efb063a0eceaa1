package slurm

import (
	"runtime"
	"strings"
	"testing"
)

func TestArrayLimitOfACluster(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nSchedulerParameters     = (null)\n":                        1000,
		"MaxArraySize            = 100001\nSchedulerParameters     = defer,max_array_tasks=250,x\n": 250,
		"MaxArraySize            = 0\n": 0,
		"":                              mostTasks,
	} {
		if got := mostTasksOf([]byte(config)); got != want {
			t.Errorf("%q: %d, want %d", config, got, want)
		}
	}
}

func TestTimeFormats(t *testing.T) {
	for _, good := range []string{"90", "90:30", "1:30:00", "2-0", "2-12:30", "2-12:30:00", "UNLIMITED"} {
		if err := (Request{Tasks: 1, Time: good}).Validate(); err != nil {
			t.Error(err)
		}
	}
	for _, bad := range []string{"2h", "1.5", "-5", "1:2:3:4", "1-", "5\n"} {
		if (Request{Tasks: 1, Time: bad}).Validate() == nil {
			t.Errorf("%q was taken as a time", bad)
		}
	}
}

func TestALineBreakCannotReachAScript(t *testing.T) {
	err := Request{Tasks: 1, Partition: "a\necho b", Account: "a\rb"}.Validate()
	if err == nil || !strings.Contains(err.Error(), "--partition") || !strings.Contains(err.Error(), "--account") {
		t.Errorf("error: %v", err)
	}
	if CheckFolder("a\necho b") == nil {
		t.Error("a folder with a line break was taken")
	}
}

func TestGrantedCPUs(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(16))
	for _, c := range []struct {
		perTask, onNode, stepTasks string
		want                       int
	}{
		{want: 0},
		{onNode: "12", want: 12},
		{perTask: "3", onNode: "12", stepTasks: "2", want: 3},
		{onNode: "128", want: 16},
		{perTask: "64", want: 16},
		{onNode: "12", stepTasks: "2(x3),4", want: 3},
		{onNode: "2", stepTasks: "8", want: 1},
		{perTask: "many", onNode: "-1", want: 0},
	} {
		t.Setenv("SLURM_CPUS_PER_TASK", c.perTask)
		t.Setenv("SLURM_CPUS_ON_NODE", c.onNode)
		t.Setenv("SLURM_STEP_TASKS_PER_NODE", c.stepTasks)
		if got := GrantedCPUs(); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

package main

import (
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func needsLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the benchmark runs only on Linux")
	}
	for _, name := range []string{"sh", "true", "false", "dd", "cp", "sync", "sha1sum"} {
		testkit.Tool(t, name)
	}
}

func TestEveryRowRuns(t *testing.T) {
	needsLinux(t)
	if testing.Short() {
		t.Skip("it builds the program")
	}
	testkit.Tool(t, "go")
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	t.Setenv("IMF_TEV_CORPUS", "")
	var table strings.Builder
	if err := run(t.Context(), &table, options{groups: groupNames(), runs: 1, shrink: 1000}); err != nil {
		t.Fatal(err)
	}
	if rows := strings.Count(table.String(), "\n| `"); rows != 53 || !strings.Contains(table.String(), "not run: IMF_TEV_CORPUS is not set") {
		t.Errorf("got %d rows:\n%s", rows, &table)
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestPeakIsTheChildsOwn(t *testing.T) {
	if testing.Short() {
		t.Skip("short runs include the race detector, which never gives its shadow memory back")
	}
	needsLinux(t)
	l := &lab{ctx: t.Context(), dir: t.TempDir()}
	runtime.KeepAlive(strings.Repeat("x", 200*mib))
	small, large := l.run(tool("true")), l.run(tool("dd if=/dev/zero of=/dev/null bs=300M count=1 iflag=fullblock"))
	if l.err != nil || small.rss > 100*mib || large.rss < 300*mib || large.rss > 320*mib {
		t.Errorf("got %s and %s, %v", mebibytes(small.rss), mebibytes(large.rss), l.err)
	}
}

func TestFailedCommandGivesNoRow(t *testing.T) {
	needsLinux(t)
	var table strings.Builder
	l := &lab{options: options{runs: 1}, ctx: t.Context(), table: &table, dir: t.TempDir()}
	if l.measure(row{ours: tool("false")}); l.err == nil || table.Len() > 0 {
		t.Errorf("got %v and %q", l.err, &table)
	}
}

func TestRow(t *testing.T) {
	const ms = time.Millisecond
	ours := summary([]sample{{9000 * ms, 10 * ms, 20 * mib}, {1500 * ms, 30 * ms, 30 * mib}, {100 * ms, 20 * ms, 10 * mib}})
	theirs := summary([]sample{{wall: 400 * ms}, {wall: 600 * ms}})
	for want, limits := range map[string]target{
		"3×, 2 s, 300 MB | met":                    {3, 2 * time.Second, 300 * mb},
		"2.9× | **missed**: ratio":                 {ratio: 2.9},
		"50 ms, 24 MiB | **missed**: time, memory": {wall: noWait, rss: 24 * mib},
	} {
		var table strings.Builder
		l := &lab{options: options{shrink: 1}, ctx: t.Context(), table: &table}
		l.printRow(row{work: "work", against: "dd", yardstick: tool("dd"), target: limits}, ours, theirs)
		if want = "| work | 1.5 s (20 ms) | dd | 500 ms (0 ms) | 3.00 | 30 MiB | " + want + " |\n"; table.String() != want {
			t.Errorf("got  %swant %s", &table, want)
		}
	}
}

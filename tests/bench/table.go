package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const (
	mb  = 1_000_000
	mib = 1 << 20
)

// A row is one piece of work, and what it is held against.
type row struct {
	work      string
	ours      command
	against   string // names the yardstick
	yardstick command
	target
}

// A target gives the most that work may take. Zero means any amount.
type target struct {
	ratio float64
	wall  time.Duration
	rss   int64
}

func (t target) String() string {
	var parts []string
	if t.ratio > 0 {
		parts = append(parts, fmt.Sprintf("%g×", t.ratio))
	}
	if t.wall > 0 {
		parts = append(parts, seconds(t.wall))
	}
	switch {
	case t.rss%mib != 0:
		parts = append(parts, fmt.Sprint(t.rss/mb, " MB"))
	case t.rss > 0:
		parts = append(parts, fmt.Sprint(t.rss/mib, " MiB"))
	}
	return strings.Join(parts, ", ")
}

func (t target) verdict(ours, theirs sample) string {
	var missed []string
	if t.ratio > 0 && ratio(ours, theirs) > t.ratio {
		missed = append(missed, "ratio")
	}
	if t.wall > 0 && ours.wall > t.wall {
		missed = append(missed, "time")
	}
	if t.rss > 0 && ours.rss > t.rss {
		missed = append(missed, "memory")
	}
	if missed == nil {
		return "met"
	}
	return "**missed**: " + strings.Join(missed, ", ")
}

func ratio(ours, theirs sample) float64 { return float64(ours.wall) / float64(theirs.wall) }

func (l *lab) printCells(cells ...string) {
	_, err := fmt.Fprintf(l.table, "| %s |\n", strings.Join(cells, " | "))
	l.keepError(err)
}

func (l *lab) printRow(r row, ours, theirs sample) {
	var theirTime, quotient string
	if r.yardstick != nil {
		theirTime = theirs.times()
		quotient = fmt.Sprintf("%.2f", ratio(ours, theirs))
	}
	verdict := "not judged"
	if l.shrink == 1 {
		verdict = r.verdict(ours, theirs)
	}
	l.printCells(r.work, ours.times(), r.against, theirTime, quotient, mebibytes(ours.rss), r.target.String(), verdict)
}

func (l *lab) printSkipped(r row, reason string) {
	l.printCells(r.work, "", r.against, "", "", "", r.target.String(), "not run: "+reason)
}

func (l *lab) printHeading() {
	processor := find(`model name\s*: (.*)`, fileText("/proc/cpuinfo"))
	memoryKiB, _ := strconv.ParseFloat(find(`MemTotal:\s*(\d+)`, fileText("/proc/meminfo")), 64)
	kernel := find(`(\d+\.\d+)`, fileText("/proc/sys/kernel/osrelease"))
	fileSystem := find(`\n(.+)`, output("df", "--output=fstype", l.dir))
	load := find(`(\S+)`, fileText("/proc/loadavg"))
	fmt.Fprintf(l.table, "- Machine: %s, %d cores, %.0f GiB, Linux %s on %s, files on %s, load %s at the start\n",
		processor, runtime.NumCPU(), memoryKiB/mib, kernel, runtime.GOARCH, fileSystem, load)

	ours := find(`(.+)`, output(l.program, "--version"))
	libxml2 := find(`version (\d+)`, output("xmllint", "--version"))
	coreutils := find(`(\S+)\n`, output("dd", "--version"))
	fmt.Fprintf(l.table, "- Versions: %s, %s, libxml2 %s, coreutils %s\n", ours, runtime.Version(), libxml2, coreutils)

	leastPeak := mebibytes(l.run(tool("true")).rss)
	fmt.Fprintf(l.table, "- Runs of each command: %d. The least peak that can be measured: %s\n\n", l.runs, leastPeak)
	l.printCells("Work", "Time (CPU)", "Yardstick", "Its time (CPU)", "Ratio", "Peak RSS", "At most", "Result")
	l.printCells("---", "--:", "---", "--:", "--:", "--:", "---", "---")
}

// find returns a pattern's first group. The heading does without what it lacks.
func find(pattern, text string) string {
	if m := regexp.MustCompile(pattern).FindStringSubmatch(text); m != nil {
		return m[1]
	}
	return "unknown"
}

func fileText(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func output(program string, args ...string) string {
	out, _ := exec.Command(program, args...).CombinedOutput()
	return string(out)
}

func (s sample) times() string { return fmt.Sprintf("%s (%s)", seconds(s.wall), seconds(s.cpu)) }

func seconds(d time.Duration) string {
	d = d.Round(time.Millisecond)
	if d < time.Second {
		return fmt.Sprint(d.Milliseconds(), " ms")
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}

func mebibytes(n int64) string { return fmt.Sprintf("%.0f MiB", float64(n)/mib) }

func size(bytes int64) string {
	if bytes >= 999.5*mb {
		return fmt.Sprintf("%.3g GB", float64(bytes)/(1000*mb))
	}
	return fmt.Sprintf("%.3g MB", float64(bytes)/mb)
}

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const product = "imf-tev"

// A lab makes inputs in a folder and times commands there. After a failure it
// does nothing more.
type lab struct {
	options
	ctx     context.Context
	table   io.Writer
	program string
	dir     string
	env     []string // of the commands; nil for our own
	err     error
}

// keepError keeps the first error. It does nothing with nil.
func (l *lab) keepError(err error) { l.err = cmp.Or(l.err, l.ctx.Err(), err) }

// scaled applies -shrink to a size or a count.
func (l *lab) scaled(n int) int { return max(n/l.shrink, 1) }

// A command is a program and its arguments. What it writes is called "out".
type command []string

// tev returns the command that runs imf-tev. No argument may hold a space.
func (l *lab) tev(args string) command { return append(command{l.program}, strings.Fields(args)...) }

// tool returns the command that runs another program. No argument may hold a space.
func tool(line string) command { return strings.Fields(line) }

// after returns a command that runs a line of shell first, such as a ulimit, and then c.
func (c command) after(line string) command {
	return append(command{"sh", "-c", line + ` && exec "$@"`, "sh"}, c...)
}

// A sample is what a run took.
type sample struct {
	wall, cpu time.Duration
	rss       int64 // the peak, in bytes
}

func (l *lab) run(c command) sample {
	l.keepError(resetOwnPeak())
	if l.err != nil {
		return sample{}
	}
	var out strings.Builder
	cmd := exec.CommandContext(l.ctx, c[0], c[1:]...)
	cmd.Dir = l.dir
	cmd.Env = l.env
	cmd.Stdout = &out
	cmd.Stderr = &out
	start := time.Now()
	err := cmd.Run()
	wall := time.Since(start)
	if err != nil {
		l.keepError(fmt.Errorf("%s: %w\n%.2000s", strings.Join(c, " "), err, &out))
		return sample{}
	}
	state := cmd.ProcessState
	return sample{wall: wall, cpu: state.UserTime() + state.SystemTime(), rss: peak(state)}
}

// timed runs a command once the disk has finished with the run before.
func (l *lab) timed(c command) sample {
	l.keepError(os.RemoveAll(filepath.Join(l.dir, "out")))
	l.run(tool("sync -f ."))
	return l.run(c)
}

// measure runs a row's two commands in turn, so that both meet the same
// machine, and prints the row.
func (l *lab) measure(r row) {
	if r.yardstick != nil {
		if _, err := exec.LookPath(r.yardstick[0]); err != nil {
			l.printSkipped(r, r.yardstick[0]+" is not installed")
			return
		}
	}
	ours := make([]sample, l.runs)
	theirs := make([]sample, l.runs)
	for i := range l.runs {
		if r.yardstick != nil {
			theirs[i] = l.timed(r.yardstick)
		}
		ours[i] = l.timed(r.ours)
	}
	if l.err == nil {
		l.printRow(r, summary(ours), summary(theirs))
	}
}

// summary gives the median times and the highest peak.
func summary(samples []sample) (s sample) {
	var walls, cpus []time.Duration
	for _, one := range samples {
		walls = append(walls, one.wall)
		cpus = append(cpus, one.cpu)
		s.rss = max(s.rss, one.rss)
	}
	s.wall = median(walls)
	s.cpu = median(cpus)
	return s
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	lower := times[(len(times)-1)/2]
	upper := times[len(times)/2]
	return (lower + upper) / 2
}

// Bench builds imf-tev, generates inputs, and prints the table of
// docs/performance.md. Run it from the repository, on an idle machine:
//
//	go run ./tests/bench
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

type options struct {
	groups   []string
	runs     int
	shrink   int
	released string
	built    string // a program to measure in place of this tree's
}

func main() {
	var opt options
	rows := flag.String("rows", strings.Join(groupNames(), ","), "the groups of rows to measure")
	flag.IntVar(&opt.runs, "runs", 5, "how many times each command is run")
	flag.IntVar(&opt.shrink, "shrink", 1, "divide the size of every input by this; the targets are then not judged")
	flag.StringVar(&opt.released, "released", "", "the program of an earlier release, to compare starting with")
	flag.StringVar(&opt.built, "program", "", "measure this program, such as an earlier release, and build none")
	flag.Parse()
	opt.groups = strings.Split(*rows, ",")

	// With SIGPIPE caught, a closed pipe too leaves time to remove the inputs.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	err := run(ctx, os.Stdout, opt)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (opt options) check() error {
	for _, name := range opt.groups {
		if !slices.Contains(groupNames(), name) {
			return fmt.Errorf("there are no rows called %q; choose from %s", name, strings.Join(groupNames(), ", "))
		}
	}
	switch {
	case opt.runs < 1 || opt.shrink < 1:
		return errors.New("-runs and -shrink must be 1 or more")
	case runtime.GOOS != "linux":
		return errors.New("the yardsticks and the measure of memory need Linux")
	}
	return nil
}

func run(ctx context.Context, w io.Writer, opt options) error {
	if err := opt.check(); err != nil {
		return err
	}
	temp, err := os.MkdirTemp("", "imf-tev-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(temp)
	if temp, err = filepath.Abs(temp); err != nil {
		return err
	}
	l := &lab{options: opt, ctx: ctx, table: w, program: filepath.Join(temp, product), dir: temp}
	if err := l.build(); err != nil {
		return err
	}
	l.printHeading()
	for _, g := range groups {
		if slices.Contains(opt.groups, g.name) && l.err == nil {
			l.dir = filepath.Join(temp, g.name)
			l.keepError(os.Mkdir(l.dir, 0o777))
			g.measure(l)
			l.keepError(os.RemoveAll(l.dir))
		}
	}
	return l.err
}

// build builds the program without cgo, as a release is, unless one is given.
func (l *lab) build() (err error) {
	if l.built != "" {
		l.program, err = filepath.Abs(l.built)
		return err
	}
	cmd := exec.CommandContext(l.ctx, "go", "build", "-o", l.program, "github.com/imf-tev/imf-tev/cmd/imf-tev")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	return nil
}

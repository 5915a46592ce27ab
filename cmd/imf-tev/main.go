// Command imf-tev puts Timed Events (SMPTE ST 2067-206) into IMF packages,
// keeps them right through re-edits, validates them and gets them back out.
// Run "imf-tev --help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	_ "github.com/imf-tev/imf-tev/cmd/imf-tev/internal/startup"
	"github.com/imf-tev/imf-tev/internal/text"
)

const (
	exitDone  = 0
	exitInput = 1 // bad input, failed validation, or work that could not be finished
	exitUsage = 2
)

func main() {
	// Dying of a signal would leave staged files, so each becomes an error.
	// A second Ctrl-C does kill.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := newApp(ctx, stdin, stdout, stderr)
	root := a.root()
	root.SetArgs(args)
	cmd, err := root.ExecuteC()
	a.close()
	if cause := a.remoteErr(); err != nil && cause != nil {
		err = cause // whatever else failed followed from it
	}
	_, misuse := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return exitDone
	case !a.started || misuse:
		lines := strings.Split(strings.TrimSpace(a.explain(err)), "\n") // cobra's suggestions take several
		for i, line := range lines {
			lines[i] = text.Printable(strings.ReplaceAll(line, "\t", "  "))
		}
		fmt.Fprintf(stderr, "imf-tev: %s\nRun '%s --help' for usage.\n", strings.Join(lines, "\n"), cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "imf-tev: interrupted")
	case !errors.Is(err, errReported) && !errors.Is(err, syscall.EPIPE):
		fmt.Fprintln(stderr, "imf-tev:", text.Printable(a.explain(err)))
	}
	return exitInput
}

// errReported fails a command whose output has already said why.
var errReported = errors.New("failed")

// A usageError is a fault in the command line that cobra cannot see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

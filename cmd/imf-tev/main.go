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

	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/s3fs"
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
	wrapHelp(root, stdout)
	root.SetArgs(args)
	cmd, err := root.ExecuteC()
	a.close()
	if err == nil {
		return exitDone
	}
	isLeftBehind := errors.Is(err, s3fs.ErrNotCleared) // the user must hear of this, whatever else happened
	if cause := a.remoteErr(); cause != nil && !isLeftBehind {
		err = cause // whatever else failed followed from it
	}
	_, isMisuse := errors.AsType[usageError](err)
	switch {
	case !a.started || isMisuse:
		fmt.Fprintln(stderr, "imf-tev:", printableLines(a.explain(err)))
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	case ctx.Err() != nil && !isLeftBehind:
		fmt.Fprintln(stderr, "imf-tev: interrupted")
	case !errors.Is(err, errReported) && !errors.Is(err, syscall.EPIPE):
		fmt.Fprintln(stderr, "imf-tev:", text.Printable(a.explain(err)))
	}
	return exitInput
}

// printableLines keeps the line breaks of a message, which cobra's suggestions have.
func printableLines(message string) string {
	lines := strings.Split(strings.TrimSpace(message), "\n")
	for i, line := range lines {
		lines[i] = text.Printable(strings.ReplaceAll(line, "\t", "  "))
	}
	return strings.Join(lines, "\n")
}

// errReported fails a command whose output has already said why.
var errReported = errors.New("failed")

// A usageError is a fault in the command line that cobra cannot see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

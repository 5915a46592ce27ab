package main

import (
	"context"
	"crypto/sha256"
	"io"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/s3fs"
)

// An app is one run of the program.
type app struct {
	ctx      context.Context
	stdin    io.Reader
	stdout   io.Writer
	messages *messages
	env      imf.Env

	started  bool // the command line was accepted
	open     []io.Closer
	s3       *s3fs.Client  // nil until an argument needs it
	readings []imf.Reading // of the lists that new files were made from

	// Flags that many commands have.
	json, reproducible, strict bool
}

func newApp(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) *app {
	m := newMessages(stderr)
	a := &app{ctx: ctx, stdin: stdin, stdout: resultWriter{stdout, m}, messages: m, env: m.env()}
	a.env.BeforeCommit = a.approve
	return a
}

func (a *app) close() {
	for _, c := range slices.Backward(a.open) {
		c.Close()
	}
	a.messages.close()
}

// writingEnv returns the environment for work that makes new files. Under
// --reproducible it first rehearses the work with fixed ids and seeds the real
// ids with a digest of the outcome, so that they follow from everything that
// shapes the output, down to a picture that a list names.
func (a *app) writingEnv(rehearse func(outcome io.Writer, env imf.Env) error) (imf.Env, error) {
	env := a.env
	env.OnReading = a.keepReading
	if !a.reproducible {
		return env, nil
	}
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	seconds, err := strconv.ParseUint(epoch, 10, 37) // up to a four-digit year
	if err != nil && epoch != "" {
		return env, usagef("SOURCE_DATE_EPOCH is %.40q; set it to seconds since 1970", epoch)
	}
	date := time.Unix(int64(seconds), 0)
	env.Clock = func() time.Time {
		if epoch == "" {
			const message = "SOURCE_DATE_EPOCH is not set, so new files are dated 1970-01-01"
			a.env.Report(rule.EpochUnset.At(imf.Place{}, message))
		}
		return date
	}
	// A rehearsal that fails is followed by the same failure with its findings.
	digest := sha256.New()
	rehearsal := imf.Env{Clock: func() time.Time { return date }, IDs: imf.SeededIDs(nil), OnProgress: env.OnProgress}
	if err := rehearse(digest, rehearsal); err == nil {
		env.IDs = imf.SeededIDs(digest.Sum(nil))
	}
	return env, nil
}

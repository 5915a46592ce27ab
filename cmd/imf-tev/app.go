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

	isGiven func(flag string) bool // whether a flag is on the command line

	started  bool          // the command line was accepted
	toClose  []io.Closer   // when the command ends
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
	for _, c := range slices.Backward(a.toClose) {
		c.Close()
	}
	a.messages.close()
}

// writingEnv returns the environment for work that makes new files. Under
// --reproducible it first rehearses the work with fixed ids, and seeds the real ids
// with a digest of that output. So the ids depend on everything that shapes the
// output, even an image that a list names.
func (a *app) writingEnv(rehearse func(output io.Writer, env imf.Env) error) (imf.Env, error) {
	env := a.env
	env.OnReading = a.keepReading
	if !a.reproducible {
		return env, nil
	}
	date, isSet, err := sourceDate()
	if err != nil {
		return env, err
	}
	env.Clock = func() time.Time {
		if !isSet { // said only if the output has a date
			const message = "SOURCE_DATE_EPOCH is not set, so new files are dated 1970-01-01"
			a.env.Report(rule.EpochUnset.At(imf.Place{}, message))
		}
		return date
	}
	rehearsal := imf.Env{
		Clock:      func() time.Time { return date },
		IDs:        imf.SeededIDs(nil),
		OnProgress: env.OnProgress,
	}
	digest := sha256.New()
	// If the rehearsal fails, so will the real run, which also prints the findings.
	if err := rehearse(digest, rehearsal); err == nil {
		env.IDs = imf.SeededIDs(digest.Sum(nil))
	}
	return env, nil
}

// sourceDate returns the time in SOURCE_DATE_EPOCH, or else the start of 1970.
func sourceDate() (date time.Time, isSet bool, err error) {
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		return time.Unix(0, 0), false, nil
	}
	const maxBits = 37 // so that the year has four digits
	seconds, err := strconv.ParseUint(epoch, 10, maxBits)
	if err != nil {
		return time.Time{}, true, usagef("SOURCE_DATE_EPOCH is %.40q; set it to seconds since 1970", epoch)
	}
	return time.Unix(int64(seconds), 0), true, nil
}

package imf

import (
	"strconv"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
)

// An Env gives the library its clock and its new ids, and receives its reports.
// The zero Env uses the system clock and random ids, and discards findings and
// progress. One call into the library runs an Env's functions one at a time,
// except for OnProgress.
type Env struct {
	Clock func() time.Time // the time to write into new files
	IDs   func() ID        // a new id at each call; see [SeededIDs]

	// OnFinding receives the faults that a check found or a reader tolerated,
	// and notes on anything that was repaired, rounded or dropped.
	OnFinding func(Finding)

	// OnProgress is told how many bytes of a long task are done. It may be
	// called from any goroutine, at any time during the work.
	OnProgress func(task string, done, total int64)

	// OnDownload is told, before a check hashes files in a remote store, how many
	// they are and how large in all.
	OnDownload func(files int, bytes int64)

	// OnReading is told how the times of each marker list were understood.
	OnReading func(Reading)

	// OptionName gives the name by which the program's users know an option,
	// such as a flag or a menu item. Advice then uses that name.
	OptionName func(Option) string

	// BeforeCommit is called when the output is complete but not yet in place, also
	// in a dry run. If it returns an error, the output is discarded and the call
	// fails with that error. A program can use it to refuse work that had warnings.
	BeforeCommit func() error
}

// Now returns the time to write into new files: UTC, in whole seconds.
func (e Env) Now() time.Time {
	now := time.Now
	if e.Clock != nil {
		now = e.Clock
	}
	return now().UTC().Truncate(time.Second)
}

// NewID returns an id for something new.
func (e Env) NewID() ID {
	if e.IDs != nil {
		return e.IDs()
	}
	return ID(uuid.New())
}

// Report passes f to OnFinding, if that is set.
func (e Env) Report(f Finding) {
	if e.OnFinding != nil {
		f.Advice = e.Spell(f.Advice)
		e.OnFinding(f)
	}
}

// Approve calls BeforeCommit, if that is set.
func (e Env) Approve() error {
	if e.BeforeCommit == nil {
		return nil
	}
	return e.BeforeCommit()
}

// Progress calls OnProgress, if that is set.
func (e Env) Progress(task string, done, total int64) {
	if e.OnProgress != nil {
		e.OnProgress(task, done, total)
	}
}

// SeededIDs returns a value for [Env.IDs] that gives the same run of ids for
// the same seed. Seed it with a digest of everything that shapes the output,
// or different files will share an id.
func SeededIDs(seed []byte) func() ID {
	space := uuid.NewSHA1(uuid.NameSpaceURL, append([]byte("urn:imf-tev:ids:"), seed...))
	var n atomic.Int64
	return func() ID {
		return ID(uuid.NewSHA1(space, strconv.AppendInt(nil, n.Add(1), 10)))
	}
}

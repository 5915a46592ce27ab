package stage

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// An Output wraps any [imf.Sink] in the rules that hold wherever files go: no file
// of a package is replaced, files that stay beside the output draw a warning, and
// [imf.Env.Approve] is called before anything appears. The zero Output is a dry
// run with no destination.
type Output struct {
	// Existing is what the destination holds. It has no FS if that is not known.
	Existing imf.Folder

	sink     imf.Sink // nil in a dry run, and once it is committed or aborted
	guard    guard
	staying  map[string]bool // the entries of Existing that nothing replaces or retires
	numFound int             // how many entries Existing has

	leftovers []imf.Finding
}

// NewOutput returns an Output to sink or, if that is nil, to the folder dir on disk. A dry
// run only looks at the destination, and needs none.
func NewOutput(sink imf.Sink, dir string, dryRun bool) (*Output, error) {
	o := &Output{staying: map[string]bool{}}
	hasDestination := dir != "" || !dryRun
	if sink == nil && hasDestination {
		onDisk, err := NewDir(dir)
		if err != nil {
			return nil, err
		}
		sink = onDisk
	}
	if !dryRun {
		o.sink = sink
	}
	folder, ok := sink.(imf.FolderSink)
	if !ok {
		return o, nil
	}
	o.Existing = folder.Existing()
	entries, err := o.Existing.ReadDir(".")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		o.Abort()
		return nil, source.Explain(o.Existing.Label("."), err)
	}
	for _, e := range entries {
		o.staying[e.Name()] = true
	}
	o.numFound = len(entries)
	if o.numFound > 0 {
		o.guard = newGuard(o.Existing)
	}
	return o, nil
}

// RequireEmpty refuses a destination that holds anything, unless force is set.
func (o *Output) RequireEmpty(force bool) error {
	if force || o.numFound == 0 {
		return nil
	}
	at := imf.Place{File: o.Existing.Label(".")}
	return at.Failf("%w", Exists("the folder already exists and is not empty")).
		Advise("choose another or give %s", imf.OptionForce)
}

// Unshared returns those files of the destination's package that no other
// package lists.
func (o *Output) Unshared(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), o.guard.isShared)
}

// Supersede gives up the package in the destination, whose files then lose their
// protection. The names are retired as by [imf.FolderSink].
func (o *Output) Supersede(names []string, backup string) {
	o.guard.maps = slices.DeleteFunc(o.guard.maps, isOfFolder)
	for _, name := range names {
		o.Expect(name)
	}
	if folder, ok := o.sink.(imf.FolderSink); ok {
		folder.Retire(names, backup)
	}
}

// Expect says that a path belongs to the output, so that its first part is not
// counted in the warning about files that stay.
func (o *Output) Expect(name string) {
	first, _, _ := strings.Cut(name, "/")
	delete(o.staying, first)
}

// Write implements [imf.Sink].
func (o *Output) Write(name string, content func(io.Writer) error) error {
	if err := o.guard.check(name); err != nil {
		return err
	}
	o.Expect(name)
	if o.sink == nil {
		return content(io.Discard)
	}
	return o.sink.Write(name, content)
}

// Commit implements [imf.Sink].
func (o *Output) Commit(env imf.Env) error {
	if n := len(o.staying); n > 0 {
		env.Report(o.sharedFolder(n))
	}
	if err := env.Approve(); err != nil {
		return err
	}
	if o.sink == nil {
		return nil
	}
	if err := o.sink.Commit(env); err != nil {
		return err
	}
	o.sink = nil
	return nil
}

// sharedFolder warns of n files that stay. Those of a package must not be called
// leftovers, or the user would be advised to remove a master.
func (o *Output) sharedFolder(n int) imf.Finding {
	at := imf.Place{File: o.Existing.Label(".")}
	if !slices.ContainsFunc(o.guard.maps, isOfFolder) {
		return rule.OutputShared.At(at, "files already in the folder stay there: %d", n)
	}
	f := rule.OutputShared.At(at, "the folder holds a package, whose ASSETMAP does not list the new files")
	f.Advice = "move the new files out before you deliver the package"
	return f
}

// Abort discards what was not committed.
func (o *Output) Abort() {
	if o.sink != nil {
		o.sink.Abort()
		o.leftovers = leftoversOf(o.sink)
		o.sink = nil
	}
}

// Leftovers returns a warning for each thing that Abort could not discard.
func (o *Output) Leftovers() []imf.Finding { return o.leftovers }

// Abort aborts a sink, and reports whatever it could not discard. It is meant to be deferred.
func Abort(sink imf.Sink, env imf.Env) {
	sink.Abort()
	for _, leftover := range leftoversOf(sink) {
		env.Report(leftover)
	}
}

// leftoversOf calls the optional method that [imf.Sink] describes.
func leftoversOf(sink imf.Sink) []imf.Finding {
	if fallible, ok := sink.(interface{ Leftovers() []imf.Finding }); ok {
		return fallible.Leftovers()
	}
	return nil
}

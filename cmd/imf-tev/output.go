package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

var errFolderToStdout = usagef("a folder cannot go to standard output; give -o DIR")

// write sends a result to a file, all or nothing, or else to standard output.
func (a *app) write(d destination, content func(io.Writer) error) error {
	buffered := func(w io.Writer) error {
		b := bufio.NewWriterSize(w, 64<<10)
		err := content(b)
		flushErr := b.Flush() // also after a failure, since dump prints what it can
		if err := cmp.Or(err, flushErr); err != nil {
			return err
		}
		return a.approve()
	}
	switch {
	case d.isStdout() && a.strict:
		return a.writeHeldBack(buffered)
	case d.isStdout():
		return buffered(a.stdout)
	case d.path == os.DevNull:
		return buffered(io.Discard)
	}
	return a.writeFile(d, buffered)
}

// writeNew writes new content to d, after a rehearsal under --reproducible.
func (a *app) writeNew(d destination, write func(io.Writer, imf.Env) error) error {
	env, err := a.writingEnv(write)
	if err != nil {
		return err
	}
	err = a.write(d, func(w io.Writer) error { return write(w, env) })
	if err == nil && d.isStdout() {
		a.printReadingsToStderr()
	}
	return err
}

// findings is part of every result in JSON.
type findings struct {
	Findings []imf.Finding `json:"findings"`
	Readings []imf.Reading `json:"readings,omitempty"`
}

func (a *app) findings() findings { return findings{a.messages.shown, a.readings} }

// report prints a result: as JSON under --json, else as the page that show fills.
func (a *app) report(result any, show func(*page)) error {
	a.strict = false // the work is done by now, so its result must be printed
	return a.write(destination{}, func(w io.Writer) error {
		if a.json {
			return writeJSON(w, result)
		}
		p := newPage(w)
		show(p)
		for _, r := range a.readings {
			p.line("%s", r.String())
		}
		return p.flush()
	})
}

func writeJSON(w io.Writer, v any) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc.Encode(v)
}

// A page is text for people. Control characters in its values are escaped, so that
// no input can steer the terminal.
type page struct {
	tab *tabwriter.Writer
}

func newPage(w io.Writer) *page { return &page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)} }

// line prints one line. Tabs in the format, but not in the values, align columns.
func (p *page) line(format string, args ...any) {
	for i, arg := range args {
		if s, ok := arg.(string); ok {
			args[i] = text.Printable(s)
		}
	}
	fmt.Fprintf(p.tab, format+"\n", args...)
}

func (p *page) flush() error { return p.tab.Flush() }

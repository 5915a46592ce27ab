package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/vbauerster/mpb/v8/decor"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// messages is standard error: findings, and progress if it is a terminal.
type messages struct {
	w        io.Writer
	progress *progress // nil unless w is a terminal
	tally    rule.Tally
	shown    []imf.Finding
	warned   bool // some finding was more than a note
}

func newMessages(w io.Writer) *messages {
	return &messages{w: w, progress: newProgress(w), shown: []imf.Finding{}}
}

func (m *messages) env() imf.Env {
	env := imf.Env{OnFinding: m.report, OnDownload: m.announceDownload, OptionName: flagOf}
	if m.progress != nil {
		env.OnProgress = m.progress.update
	}
	return env
}

func (m *messages) Write(p []byte) (int, error) {
	m.progress.clear()
	return m.w.Write(p)
}

func (m *messages) report(f imf.Finding) {
	m.warned = m.warned || f.Severity != imf.SeverityInfo
	if slices.Contains(m.shown, f) {
		return
	}
	if m.tally.Admit(f) { // else it is only counted, for close to sum up
		m.shown = append(m.shown, f)
		fmt.Fprintln(m, text.Printable(f.String()))
	}
}

func (m *messages) announceDownload(files int, bytes int64) {
	size := fmt.Sprintf("% .1f", decor.SizeB1000(bytes))
	fmt.Fprintf(m, "Hashing will download %s in %s; --no-hashes skips it.\n", size, text.Count(files, "file"))
}

func (m *messages) close() {
	m.progress.clear()
	unlisted := m.tally.Unlisted()
	for _, code := range slices.Sorted(maps.Keys(unlisted)) {
		fmt.Fprintf(m, "and %d more of the same kind [%s]\n", unlisted[code], code)
	}
}

// resultWriter is standard output, which may share a terminal with the bar.
type resultWriter struct {
	w io.Writer
	m *messages
}

func (r resultWriter) Write(p []byte) (int, error) {
	if r.m.progress != nil && isTerminal(r.w) {
		r.m.progress.clear()
	}
	return r.w.Write(p)
}

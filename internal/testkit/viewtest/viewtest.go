// Package viewtest makes the inputs of pages, for the tests of package view and
// those in a browser.
package viewtest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Event makes an event from counts, "" for none, and names and values in turn.
func Event(id, start, end string, fields ...string) simplescheme.Event {
	e := simplescheme.Event{ID: id}
	if start != "" {
		e.Start = testkit.Must(simplescheme.ParseCount(start))
	}
	if end != "" {
		e.End = testkit.Must(simplescheme.ParseCount(end))
	}
	for i := 0; i < len(fields); i += 2 {
		field := simplescheme.Field{Namespace: "urn:example:test", Name: fields[i], Value: fields[i+1]}
		e.Fields = append(e.Fields, field)
	}
	return e
}

// Document gives events as a Simple Scheme JSON file.
func Document(rate string, events ...simplescheme.Event) imf.Source {
	doc := &simplescheme.Document{
		ID:       "urn:example:document",
		EditRate: testkit.Must(imf.ParseRate(rate)),
		Events:   simplescheme.EventsOf(events...),
	}
	var b bytes.Buffer
	if err := simplescheme.Write(&b, doc, simplescheme.JSON); err != nil {
		panic(err)
	}
	return imf.NewSource("events.json", b.Bytes())
}

// Sample reads a file of the samples folder.
func Sample(t testing.TB, name string) imf.Source {
	return testkit.Source(t, testkit.Repo("samples", name))
}

// PackageWith adds a track for each input to a copy of the sample package.
func PackageWith(t testing.TB, opt imp.AddOptions, inputs ...imf.Source) string {
	dir := filepath.Join(t.TempDir(), "package")
	if err := os.CopyFS(dir, os.DirFS(testkit.Repo("samples", "package"))); err != nil {
		t.Fatal(err)
	}
	opt.Wrap.Options = format.Options{Dir: testkit.Repo("samples")}
	for _, input := range inputs {
		p := testkit.Must(imp.Open(dir, imp.Options{}, imf.Env{}))
		_, err := p.Add(t.Context(), input, opt, imp.Output{InPlace: true}, imf.Env{})
		p.Close()
		testkit.NoError(t, err)
	}
	return dir
}

// Numbered makes n short events, of five kinds in turn.
func Numbered(n int) []simplescheme.Event {
	kinds := []string{"face", "logo", "speech", "flash", "music"}
	events := make([]simplescheme.Event, n)
	for i := range events {
		events[i] = Event(fmt.Sprint("e", i), fmt.Sprint(2*i), fmt.Sprint(2*i+i%7),
			"name", fmt.Sprint("Shot ", i), "kind", kinds[i%len(kinds)],
			"comment", fmt.Sprintf("confidence 0.%03d", i*7919%1000))
	}
	return events
}

package main

import (
	"bytes"
	"os"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/trackfile"
)

func TestInfoParsesAHeaderOnce(t *testing.T) {
	var wrapped bytes.Buffer
	content := trackfile.Content{Document: testkit.Source(t, testkit.Repo("samples", "chapters.xml"))}
	testkit.Must(trackfile.Wrap(t.Context(), &wrapped, content, trackfile.WrapOptions{}, imf.Env{}))
	files := fstest.MapFS{
		"events.mxf": {Data: wrapped.Bytes()},
		"camera.mxf": {Data: testkit.Must(os.ReadFile(testkit.Repo("samples", "camera.mxf")))},
	}
	for name := range files {
		log := &testkit.ReadLog{FS: files}
		a := &app{ctx: t.Context(), isGiven: func(string) bool { return false }}
		testkit.NoError(t, a.summariseInput(new(summary), log.Source(t, name), format.Options{}))
		if n := log.HeaderParses(name); n != 1 {
			t.Errorf("the header of %s was parsed %d times", name, n)
		}
	}
}

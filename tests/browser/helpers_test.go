package browser

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"regexp"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/view"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func packagePage(t testing.TB, path string, opt view.Options, env imf.Env) []byte {
	t.Helper()
	p := must(imp.Open(path, imp.Options{}, imf.Env{}))
	defer p.Close()
	var b bytes.Buffer
	noError(t, view.Package(t.Context(), &b, p, opt, env))
	return b.Bytes()
}

func inputPage(t testing.TB, src imf.Source, opt view.Options, env imf.Env) []byte {
	t.Helper()
	var b bytes.Buffer
	noError(t, view.Input(t.Context(), &b, src, opt, env))
	return b.Bytes()
}

// clockOf returns what a page gives its clock. It is in the last block of data.
func clockOf(t testing.TB, html []byte) json.RawMessage {
	blocks := regexp.MustCompile(`class="block">([^<]*)<`).FindAllSubmatch(html, -1)
	packed := must(base64.StdEncoding.DecodeString(string(blocks[len(blocks)-1][1])))
	var page struct{ Clock json.RawMessage }
	noError(t, json.NewDecoder(must(gzip.NewReader(bytes.NewReader(packed)))).Decode(&page))
	return page.Clock
}

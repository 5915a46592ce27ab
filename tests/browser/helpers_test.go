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
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/view"
)

func packagePage(t testing.TB, path string, opt view.Options, env imf.Env) []byte {
	t.Helper()
	p := testkit.Must(imp.Open(path, imp.Options{}, imf.Env{}))
	defer p.Close()
	var b bytes.Buffer
	testkit.NoError(t, view.Package(t.Context(), &b, p, opt, env))
	return b.Bytes()
}

func inputPage(t testing.TB, src imf.Source, opt view.Options, env imf.Env) []byte {
	t.Helper()
	var b bytes.Buffer
	testkit.NoError(t, view.Input(t.Context(), &b, src, opt, env))
	return b.Bytes()
}

// clockOf returns what a page gives its clock. It is in the last block of data.
func clockOf(t testing.TB, html []byte) json.RawMessage {
	blocks := regexp.MustCompile(`class="block">([^<]*)<`).FindAllSubmatch(html, -1)
	packed := testkit.Must(base64.StdEncoding.DecodeString(string(blocks[len(blocks)-1][1])))
	var page struct{ Clock json.RawMessage }
	testkit.NoError(t, json.NewDecoder(testkit.Must(gzip.NewReader(bytes.NewReader(packed)))).Decode(&page))
	return page.Clock
}

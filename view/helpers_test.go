package view

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"io"
	"regexp"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func packagePage(t testing.TB, path string, opt Options, env imf.Env) []byte {
	t.Helper()
	p := testkit.Must(imp.Open(path, imp.Options{}, imf.Env{}))
	defer p.Close()
	var b bytes.Buffer
	testkit.NoError(t, Package(t.Context(), &b, p, opt, env))
	return b.Bytes()
}

func inputPage(t testing.TB, src imf.Source, opt Options, env imf.Env) []byte {
	t.Helper()
	var b bytes.Buffer
	testkit.NoError(t, Input(t.Context(), &b, src, opt, env))
	return b.Bytes()
}

// A parsed page is read back as its script reads it.
type parsed struct {
	page
	data [][]byte
}

func parse(html []byte) *parsed {
	p := &parsed{}
	for _, m := range regexp.MustCompile(`class="block">([^<]*)<`).FindAllSubmatch(html, -1) {
		p.data = append(p.data, testkit.Must(base64.StdEncoding.DecodeString(string(m[1]))))
	}
	p.page = unpack[page](p, len(p.data)-1)
	return p
}

func unpack[T any](p *parsed, block int) (v T) {
	err := json.Unmarshal(testkit.Must(io.ReadAll(testkit.Must(gzip.NewReader(bytes.NewReader(p.data[block]))))), &v)
	if err != nil {
		panic(err)
	}
	return v
}

func (p *parsed) events(lane int) (rows []row, details []detail) {
	for _, c := range p.Lanes[lane].Chunks {
		rows, details = append(rows, unpack[[]row](p, c.Rows)...), append(details, unpack[[]detail](p, c.Details)...)
	}
	return rows, details
}
